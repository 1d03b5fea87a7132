#include "isomeric_smiles_writer.hpp"

#include <algorithm>
#include <cstring>

namespace molgen::stereo {
namespace {

constexpr int kBlock = 16;

}  // namespace

void IsomericSmilesWriter::begin(const Graph& graph, const Units& units, Mask blanks) {
    blanks_ = blanks;
    graph_ = &graph;
    units_ = &units;
    layout_.arrange(graph, units);
    has_form_ = false;
}

char* IsomericSmilesWriter::write(char* out, Mask configuration, Mask marked) {
    if (!has_form_ || marked != form_marks_) make_form(marked, true);
    const bool extended = slashes_.fail_for(configuration);
    if (extended) make_form(marked, false);
    int from = 0;
    for (const Slot& slot : slots_) {
        for (int i = 0; i == 0 || from + i < slot.end; i += kBlock)
            std::memcpy(out + i, text_.data() + from + i, kBlock);
        out += slot.end - from;
        from = slot.end;
        *out = slot.choice[slot.set(configuration)];
        out += *out != 0;
    }
    if (extended) out = write_extension(out, configuration, marked & ~units_->mirror());
    *out = '\n';
    return out + 1;
}

void IsomericSmilesWriter::make_form(Mask marked, bool with_slashes) {
    has_form_ = with_slashes;
    form_marks_ = marked;
    text_.clear();
    slots_.clear();
    first_up_.reset();
    slashes_.assign(*units_, with_slashes ? marked & ~units_->mirror() : 0);
    const auto& items = layout_.items();
    Parity hydrogen_up;
    bool hydrogen_due = false;  // written as a branch, after any ring labels
    for (std::size_t i = 0; i < items.size(); ++i) {
        const Layout::Item& item = items[i];
        if (item.from < 0 && i > 0) text_ += '.';
        if (item.opens_branch) text_ += '(';
        if (item.from >= 0 && !item.closes) add_bond(item);
        if (item.label == 0) {
            hydrogen_due = slashes_.find(item.to, kHydrogen, hydrogen_up);
            add_atom(item.to, graph_->atoms[item.to].hydrogens - hydrogen_due, marked);
        } else {
            text_ += label_text(item.label);
        }
        if (hydrogen_due && (i + 1 == items.size() || items[i + 1].label == 0)) {
            text_ += '(';
            add_slash(hydrogen_up);
            text_ += "[H])";
        }
        for (int k = 0; k < item.ends_branches; ++k) text_ += ')';
    }
    slots_.push_back({static_cast<int>(text_.size()), {}, {}});
    text_.append(kBlock, ' ');
}

// Turning all slashes over changes nothing, so the first is made a /.
void IsomericSmilesWriter::add_slash(Parity up) {
    if (!first_up_) first_up_ = up;
    slots_.push_back({static_cast<int>(text_.size()), up ^ *first_up_, {'/', '\\'}});
}

void IsomericSmilesWriter::add_bond(const Layout::Item& item) {
    if (Parity up; slashes_.find(item.from, item.to, up)) return add_slash(up);
    const bool between_aromatic =
        graph_->atoms[item.from].aromatic && graph_->atoms[item.to].aromatic;
    if (item.order != kAromatic && (item.order > 1 || between_aromatic))
        text_ += "-=#"[item.order - 1];
}

void IsomericSmilesWriter::add_atom(int v, int hydrogens, Mask marked) {
    if (v < 64 && has(blanks_, v)) return text_.push_back(char(kBlank + v));
    const Graph::Atom& atom = graph_->atoms[v];
    const Kind& kind = kinds_[atom.kind];
    int i = units_->unit_at(v);
    if (i < 0 && (atom.geometry & kLinear) && atom.degree == 2 && atom.link[0].order == 2) {
        i = std::ranges::find(units_->all(), v, &Unit::middle) - units_->all().begin();
    }
    const Unit* unit =
        i >= 0 && i < std::ssize(units_->all()) && has(marked, i) ? &units_->all()[i] : nullptr;
    if (!unit || unit->shape == Unit::Shape::kPlane || unit->middle != v) {
        text_ += (atom.aromatic ? kind.traits.aromatic_smiles : kind.smiles).at(hydrogens);
        return;
    }
    std::array<int, 4> ranks;
    for (int p = 0; p < 4; ++p) ranks[p] = layout_.rank(unit->ends[p / 2], unit->ports[p]);
    text_ += kind.traits.bracket_head;
    text_ += '@';
    slots_.push_back({static_cast<int>(text_.size()), {bit(i), is_odd(ranks)}, {0, '@'}});
    if (hydrogens) text_ += 'H';
    text_ += kind.traits.bracket_tail;
}

// CXSMILES: the bonds, by their numbers, at which the first neighbours of the ends are cis or
// trans.
char* IsomericSmilesWriter::write_extension(char* out, Mask configuration, Mask planes) const {
    std::array<std::string, 2> lists;
    int bond = -1;
    for (const Layout::Item& item : layout_.items()) {
        if (item.from < 0 || (item.label && !item.closes)) continue;
        ++bond;
        const int i = std::max(units_->unit_at(item.from), units_->unit_at(item.to));
        if (item.order != 2 || i < 0 || !has(planes, i)) continue;
        planes ^= bit(i);
        const auto first = [&](int port) { return port < 0 ? int{1} << 30 : layout_.place(port); };
        const auto& ports = units_->all()[i].ports;
        const bool trans = has(configuration, i) ^ (first(ports[1]) < first(ports[0])) ^
                           (first(ports[3]) < first(ports[2]));
        lists[trans] += (lists[trans].empty() ? trans ? "t:" : "c:" : ",") + std::to_string(bond);
    }
    const std::string text =
        " |" + lists[0] + (lists[0].empty() || lists[1].empty() ? "" : ",") + lists[1] + '|';
    return out + text.copy(out, text.size());
}

}  // namespace molgen::stereo
