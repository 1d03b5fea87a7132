#include "findings.hpp"

#include <algorithm>

namespace molgen::spectra {
namespace {

using Bonds = std::vector<Finding::Bond>;

Bonds bonds_of(const Graph& graph) {
    Bonds bonds;
    for (int a = 0; a < graph.size(); ++a) {
        for (const auto [b, order] : graph.atoms[a].links()) {
            if (b < a) bonds.push_back({std::uint8_t(b), std::uint8_t(a), std::uint8_t(order)});
        }
    }
    return bonds;
}

// By backtracking. The colours leave so little choice that it hardly ever has to.
class Isomorphism {
  public:
    Isomorphism(const Finding& from, const Bonds& from_bonds, const Finding& to,
                const Bonds& to_bonds, bool with_orders)
        : atoms_{&from.atoms, &to.atoms} {
        for (int side = 0; const Bonds* bonds : {&from_bonds, &to_bonds}) {
            std::fill_n(near_[side].begin(), atoms_[side]->size(), AtomSet{});
            for (const auto [a, b, order] : *bonds) {
                near_[side][a] |= b, near_[side][b] |= a;
                if (with_orders && order > 1) raised_[side].push_back({a, b, order});
            }
            ++side;
        }
        exists = from.atoms.size() == to.atoms.size() && from_bonds.size() == to_bonds.size() &&
                 extend({}, {}, {});
    }

    bool exists;
    std::array<int, kMaxAtoms> image;

  private:
    bool extend(AtomSet mapped, AtomSet taken, AtomSet rim) {
        const AtomSet all = AtomSet::first(atoms_[0]->size());
        if (mapped == all)
            return std::ranges::all_of(raised_[0], [&](auto bond) { return has_image(bond); });
        const int a = lowest(rim ? rim : all - mapped);
        AtomSet choices = all - taken;
        for (int b : members(near_[0][a] & mapped)) choices &= near_[1][image[b]];
        for (int x : members(choices)) {
            const Finding::Atom &one = (*atoms_[0])[a], &other = (*atoms_[1])[x];
            if (one.colour != other.colour || one.kind != other.kind ||
                one.hydrogens != other.hydrogens)
                continue;
            image[a] = x;
            if (extend(mapped | a, taken | x, (rim | near_[0][a]) - mapped - a)) return true;
        }
        return false;
    }

    bool has_image(const Finding::Bond& bond) const {
        const auto [a, b] = std::minmax(image[bond.a], image[bond.b]);
        return std::ranges::any_of(
            raised_[1], [&](auto x) { return x.a == a && x.b == b && x.order == bond.order; });
    }

    std::array<const std::vector<Finding::Atom>*, 2> atoms_;
    std::array<Neighbours, 2> near_;
    std::array<Bonds, 2> raised_;
};

// One accepted form from each set of Kekulé forms, unless symmetry makes it that of an earlier set.
std::vector<Bonds> distinct_forms(const Finding& finding, const Graph& graph, Judge& judge) {
    std::vector<Bonds> forms;
    for (const std::vector<Graph>& set : kekule_sets(graph)) {
        const auto is_repeat = [&](const Graph& form) {
            return std::ranges::any_of(forms, [&](const Bonds& earlier) {
                return Isomorphism(finding, bonds_of(form), finding, earlier, true).exists;
            });
        };
        if (std::ranges::any_of(set, is_repeat)) continue;
        const auto accepted =
            std::ranges::find_if(set, [&](const Graph& form) { return judge.accepts(form); });
        if (accepted != set.end()) forms.push_back(bonds_of(*accepted));
    }
    return forms;
}

// Sums in another order differ in their last bits, which must not decide.
auto rank_of(const Finding& finding) {
    return std::pair(std::llround(finding.assigned.fit.cost() * 1e3), finding.invariant);
}

}  // namespace

Graph Finding::graph(int form) const {
    Graph graph;
    for (const Atom& atom : atoms) graph.atoms.push_back({atom.kind, atom.hydrogens});
    for (const auto [a, b, order] : forms.at(form)) graph.join(a, b, order);
    return graph;
}

bool Findings::List::absorb(const Finding& finding) {
    for (auto [place, end] = places.equal_range(finding.invariant); place != end; ++place) {
        Finding& known = found[place->second];
        const Isomorphism match(finding, finding.forms[0], known, known.forms[0], false);
        if (!match.exists) continue;
        if (rank_of(finding) >= rank_of(known)) return true;
        const auto& [signal, bearer] = finding.assigned.assignment;
        known.assigned.fit = finding.assigned.fit;
        for (std::size_t a = 0; a < signal.size(); ++a)
            known.assigned.assignment.signal[match.image[a]] = signal[a];
        for (std::size_t p = 0; p < bearer.size(); ++p)
            known.assigned.assignment.bearer[p] = match.image[bearer[p]];
        return true;
    }
    return false;
}

void Findings::List::add(Finding finding, std::size_t top) {
    places.emplace(finding.invariant, found.size());
    found.push_back(std::move(finding));
    if (found.size() >= 2 * top) keep_best(top);
}

void Findings::List::keep_best(std::size_t top) {
    std::ranges::stable_sort(found, {}, rank_of);
    if (found.size() >= top) found.resize(top), threshold = found.back().assigned.fit.cost() + 2e-3;
    places.clear();
    for (int i = 0; i < std::ssize(found); ++i) places.emplace(found[i].invariant, i);
}

double Findings::ceiling(int concessions) const {
    // Whatever admits a structure also admits a better one with fewer concessions.
    double least = ceiling_;
    for (const auto& [own, list] : lists_)
        least = own <= concessions ? std::min(least, list.threshold) : least;
    return least;
}

bool Findings::is_promising(const Fit& fit, double slack) const {
    return fit.cost() - slack <= ceiling(fit.concessions());
}

bool Findings::offer(const Scorer& scorer, const Assigned& assigned, Judge& judge) {
    if (!is_promising(assigned.fit)) return true;
    const Graph& graph = scorer.graph();
    Finding finding{{}, {bonds_of(graph)}, 0, assigned};
    for (int a = 0; a < graph.size(); ++a) {
        finding.atoms.push_back({std::uint8_t(graph.atoms[a].kind),
                                 std::uint8_t(graph.atoms[a].hydrogens), scorer.colour(a)});
        finding.invariant += mix(scorer.colour(a));
    }
    List& list = lists_[assigned.fit.concessions()];
    if (list.absorb(finding)) return true;
    if ((finding.forms = distinct_forms(finding, graph, judge)).empty()) return false;
    if (scorer.tables.statements) finding.forms.resize(1);  // as LSD does
    list.add(std::move(finding), top_);
    return true;
}

void Findings::merge(const Findings& other) {
    for (const auto& [concessions, list] : other.lists_) {
        List& own = lists_[concessions];
        for (const Finding& finding : list.found) {
            if (is_promising(finding.assigned.fit) && !own.absorb(finding)) own.add(finding, top_);
        }
    }
}

const Finding* Findings::best() const {
    const Finding* best = nullptr;
    for (const auto& [concessions, list] : lists_) {
        for (const Finding& finding : list.found) {
            if (!best || rank_of(finding) < rank_of(*best)) best = &finding;
        }
    }
    return best;
}

std::size_t Findings::size() const {
    std::size_t total = 0;
    for (const auto& [concessions, list] : lists_) total += list.found.size();
    return total;
}

std::vector<Finding> Findings::ranked(int most_concessions, double margin) const {
    const Finding* first = best();
    List all;
    for (const auto& [concessions, list] : lists_) {
        for (const Finding& finding : list.found) {
            const bool is_rival =
                finding.assigned.fit.cost() <= first->assigned.fit.cost() + margin;
            if ((concessions <= most_concessions || is_rival) && !all.absorb(finding))
                all.add(finding, top_);
        }
    }
    all.keep_best(top_);
    return std::move(all.found);
}

}  // namespace molgen::spectra
