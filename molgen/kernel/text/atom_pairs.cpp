#include "atom_pairs.hpp"

#include <algorithm>

namespace molgen::text {
namespace {

struct Atom {
    int type = -1;  // stays so for hydrogen
    int charge = 0, electrons = 0, neighbours = 0;

    int code() const { return 64 * type + 16 * std::min(electrons, 3) + std::min(neighbours, 15); }
};

Atom read_atom(std::string_view word, const std::vector<std::string>& elements) {
    Atom atom;
    word.remove_prefix(std::min(word.find_first_not_of("[0123456789"), word.size() - 1));
    const std::string_view element = word.substr(0, 1 + (word.size() > 1 && word[1] >= 'a'));
    if (element != "H")
        atom.type = std::find(elements.begin(), elements.end() - 1, element) - elements.begin();
    if (const std::size_t at = word.find_first_of("+-"); at < word.size() - 1) {
        const int digit = word[at + 1] - '0';
        const int size = digit >= 0 && digit <= 9 ? digit : std::ranges::count(word, word[at]);
        atom.charge = word[at] == '+' ? size : -size;
    }
    return atom;
}

// A dative bond counts as a double one. It is an arrow, or a bond between opposite charges.
void count_electrons(const Line& line, std::vector<Atom>& atoms) {
    for (int v = 0; v < line.size(); ++v) {
        for (const Link& link : line.around[v]) {
            if (atoms[link.to].type < 0) continue;
            const std::string_view s = link.symbol;
            ++atoms[v].neighbours;
            atoms[v].electrons += (s == "=" || s.size() == 2) + 2 * (s == "#") + 3 * (s == "$");
        }
    }
    // Where two cations want one anion, their places in the text must not decide.
    std::vector<std::pair<int, int>> cations;
    for (int v = 0; v < line.size(); ++v)
        if (atoms[v].charge > 0) cations.emplace_back(atoms[v].code(), v);
    std::ranges::sort(cations);
    for (const auto& [_, v] : cations) {
        while (atoms[v].charge > 0) {
            Atom* partner = nullptr;
            for (const Link& link : line.around[v]) {
                Atom& other = atoms[link.to];
                if (other.charge >= 0 || other.type < 0 || link.symbol == "#") continue;
                if (!partner || other.code() > partner->code()) partner = &other;
            }
            if (!partner) break;
            ++partner->charge, ++partner->electrons;
            --atoms[v].charge, ++atoms[v].electrons;
        }
    }
}

}  // namespace

std::vector<std::int64_t> atom_pairs(const Line& line, const std::vector<std::string>& elements) {
    std::vector<Atom> atoms;
    for (const std::string& word : line.words) atoms.push_back(read_atom(word, elements));
    count_electrons(line, atoms);

    std::vector<std::int64_t> keys, separation;
    std::vector<int> reached;
    for (int start = 0; start < line.size(); ++start) {
        if (atoms[start].type < 0) continue;
        separation.assign(line.size(), 0);
        separation[start] = 1;
        reached = {start};
        for (std::size_t i = 0; i < reached.size(); ++i) {
            const int v = reached[i];
            for (const Link& link : line.around[v]) {
                if (separation[link.to] || atoms[link.to].type < 0) continue;
                separation[link.to] = separation[v] + 1;
                reached.push_back(link.to);
            }
            const int one = atoms[start].code(), other = atoms[v].code();
            if (v < start)
                keys.push_back(std::min(one, other) +
                               1024 * (std::max(one, other) + 1024 * separation[v]));
        }
    }
    std::ranges::sort(keys);
    return keys;
}

}  // namespace molgen::text
