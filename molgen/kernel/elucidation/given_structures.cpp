#include "given_structures.hpp"

#include <algorithm>

#include "../base/require.hpp"

namespace molgen::spectra {
namespace {

// Single changes to a sorted assignment hardly ever gain more than this.
constexpr double kMostGainedByDescent = 6;

// Only as much of SMILES as the kernel's own writer uses, and so far quicker than text::Line.
class LineReader {
  public:
    explicit LineReader(const std::vector<Kind>& kinds) : kinds_(kinds) {
        for (int k = 0; k < std::ssize(kinds); ++k) {
            for (int hydrogens = 0; hydrogens <= kinds[k].valence; ++hydrogens) {
                const std::string& text = kinds[k].smiles.at(hydrogens);
                auto& alike = words_[text.at(0) & 127];
                auto word = std::ranges::find(alike, text, &Word::text);
                if (word == alike.end()) word = alike.insert(word, {text, {}});
                const std::size_t bonds = kinds[k].valence - hydrogens;
                word->kinds.resize(std::max(word->kinds.size(), bonds + 1), -1);
                word->kinds[bonds] = k;
            }
        }
        for (auto& alike : words_)
            std::ranges::sort(alike, std::greater(), &Word::text);  // Cl before C
    }

    void read(std::string_view line, Graph& graph) {
        graph.clear(), branches_.clear(), rings_.fill({-1, 1});
        int last = -1, order = 1;
        const auto join = [&](int a, int b, int bond) {
            require(a >= 0 && a != b);
            for (int end : {a, b})
                require((bonds_[end] += bond) < std::ssize(written_[end]->kinds));
            graph.join(a, b, bond);
        };
        for (std::size_t at = 0; at < line.size();) {
            const char c = line[at];
            if (c == '=' || c == '#') {
                order = c == '=' ? 2 : 3, ++at;
            } else if (c == '(') {
                branches_.push_back(last), ++at;
            } else if (c == ')') {
                require(!branches_.empty());
                last = branches_.back(), branches_.pop_back(), ++at;
            } else if (c == '%' || (c >= '0' && c <= '9')) {
                const int label =
                    c == '%' ? 10 * (line.at(at + 1) - '0') + line.at(at + 2) - '0' : c - '0';
                at += c == '%' ? 3 : 1;
                Graph::Link& opened = rings_.at(label);
                if (opened.atom >= 0) join(opened.atom, last, std::max(order, opened.order));
                opened = {opened.atom >= 0 ? -1 : last, std::exchange(order, 1)};
            } else {
                const auto& alike = words_[c & 127];
                const auto word = std::ranges::find_if(
                    alike, [&](const Word& w) { return line.substr(at).starts_with(w.text); });
                require(word != alike.end() && graph.size() < kMaxAtoms);
                written_[graph.size()] = &*word, bonds_[graph.size()] = 0;
                graph.atoms.push_back({0, 0});
                if (last >= 0) join(last, graph.size() - 1, std::exchange(order, 1));
                last = graph.size() - 1, at += word->text.size();
            }
        }
        for (int a = 0; a < graph.size(); ++a) {
            const int kind = written_[a]->kinds[bonds_[a]];
            require(kind >= 0);
            graph.atoms[a].kind = kind, graph.atoms[a].hydrogens = kinds_[kind].valence - bonds_[a];
        }
    }

  private:
    struct Word {
        std::string text;
        std::vector<int> kinds;  // by the sum of the bond orders, since S may have 2, 4 or 6; or -1
    };

    const std::vector<Kind>& kinds_;
    std::array<std::vector<Word>, 128> words_;  // by first character
    std::array<const Word*, kMaxAtoms> written_;
    std::array<int, kMaxAtoms> bonds_;
    std::vector<int> branches_;
    std::array<Graph::Link, 100> rings_;
};

}  // namespace

void fit_structure(Workbench& bench, bool within_ranges) {
    Assigned& assigned = bench.assigned;
    bench.scorer.look_at(bench.graph);
    if (!bench.assigner.find_any(assigned.assignment, true) &&
        (within_ranges || !bench.assigner.find_any(assigned.assignment, false)))
        return;
    if (bench.tables.signals.empty()) {
        bench.scorer.predict_spectra(bench.findings.ceiling(0));
        if (!bench.findings.is_promising(assigned.fit = bench.scorer.fit(assigned.assignment)))
            return;
        bench.scorer.colour_atoms();
        bench.offer();
        return;
    }
    bench.predict();
    bench.assigner.sort(assigned, bench.most_concessions);
    if (!bench.tables.correlations.empty()) {
        bench.assigner.start_afresh(assigned, bench.most_concessions);
    } else if (bench.findings.is_promising(assigned.fit, kMostGainedByDescent)) {
        bench.assigner.descend(assigned, bench.most_concessions);
    }
    bench.offer();
}

void fit_lines(Workbench& bench, std::string_view lines) {
    LineReader reader(bench.tables.formula.kinds);
    for (std::size_t end;
         (end = lines.find('\n')) != lines.npos && bench.budget.spend(0.1 * bench.tables.size);) {
        reader.read(lines.substr(0, end), bench.graph);
        fit_structure(bench, true);
        lines.remove_prefix(end + 1);
    }
}

}  // namespace molgen::spectra
