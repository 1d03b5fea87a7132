#include "line.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>
#include <tuple>

namespace molgen::text {
namespace {

// Each is followed or preceded by its reverse.
constexpr std::array<std::string_view, 10> kSymbols = {"/", "\\", "->", "<-", "",
                                                       "-", "=",  "#",  "$",  ":"};

int index_of(std::string_view symbol) {
    const auto found = std::ranges::find(kSymbols, symbol);
    if (found == kSymbols.end()) throw std::invalid_argument("a bond is of an unknown kind");
    return found - kSymbols.begin();
}

std::string_view reversed(std::string_view symbol) {
    const int index = index_of(symbol);
    return kSymbols[index < 4 ? index ^ 1 : index];
}

std::string_view word_at(std::string_view rest) {
    if (rest[0] == '[') return rest.substr(0, std::max<std::size_t>(rest.find(']') + 1, 1));
    if (rest.starts_with("%(")) return rest.substr(0, std::max<std::size_t>(rest.find(')') + 1, 1));
    if (rest[0] == '%') return rest.substr(0, 3);
    for (std::string_view pair : {"Br", "Cl", "->", "<-"})
        if (rest.starts_with(pair)) return pair;
    return rest.substr(0, 1);
}

bool is_slash(std::string_view symbol) { return symbol == "/" || symbol == "\\"; }

bool in_small_ring(const Line& line, int a, int b) {
    std::vector<int> reached{a}, distance(line.size(), -1);
    distance[a] = 0;
    for (std::size_t i = 0; i < reached.size(); ++i) {
        const int v = reached[i];
        if (distance[v] + 2 >= kLeastRingForTrans) break;
        for (const Link& link : line.around[v]) {
            if (link.to == b && v != a) return true;
            if (link.to == b || distance[link.to] >= 0) continue;
            distance[link.to] = distance[v] + 1;
            reached.push_back(link.to);
        }
    }
    return false;
}

// The two ports of one end of a double bond, with the upper one first.
std::optional<std::array<Port, 2>> side_of(const Line& line, int v, int partner) {
    const bool carbon = line.words[v] == "C";
    if ((!carbon && line.words[v] != "N") || std::ssize(line.around[v]) > 2 + carbon) return {};
    std::array<Port, 2> side;
    side.fill({v, carbon ? kHydrogen : kLonePair});
    int plain = -1;
    for (const Link& link : line.around[v]) {
        if (link.to == partner) continue;
        if (is_slash(link.symbol)) {
            int& neighbour = side[link.symbol == "\\"].second;
            if (neighbour >= 0) return {};
            neighbour = link.to;
        } else if (link.symbol.empty() || link.symbol == "-") {
            plain = link.to;
        } else {
            return {};
        }
    }
    if (plain >= 0) side[side[0].second >= 0].second = plain;
    return side;
}

}  // namespace

Line::Line(std::string_view text) {
    std::vector<int> branches;
    // For each open ring number: its atom, its place in the text, and its bond symbol.
    std::map<int, std::tuple<int, int, std::string_view>> waiting;
    std::string_view symbol;
    int last = -1;
    for (std::size_t place = 0; place < text.size();) {
        const std::string_view word = word_at(text.substr(place));
        const char first = word[0];
        if (std::string_view("[*BCNOPSFIbcnops").find(first) != std::string_view::npos) {
            add_atom(std::string(word), place);
            if (last >= 0) join(last, size() - 1, symbol, place, starts[last]);
            last = size() - 1;
            symbol = {};
        } else if (first == '(') {
            branches.push_back(last);
        } else if (first == ')' && !branches.empty()) {
            last = branches.back();
            branches.pop_back();
        } else if (first == '%' || (first >= '0' && first <= '9')) {
            int label = 0;
            for (char c : word.substr(0, 8))
                if (c >= '0' && c <= '9') label = 10 * label + c - '0';
            if (auto opened = waiting.extract(label)) {
                // A ring closes. A slash that stands at this end is read in the other direction.
                const auto [other, there, given] = opened.mapped();
                join(other, last, given.empty() ? reversed(symbol) : given, there, place);
            } else {
                waiting[label] = {last, place, symbol};
            }
            symbol = {};
        } else if (first == '.') {
            last = -1;
        } else {
            symbol = word;
        }
        place += word.size();
    }
}

void Line::add_atom(std::string word, int place) {
    words.push_back(std::move(word));
    starts.push_back(place);
    around.emplace_back().reserve(4);
}

void Line::join(int a, int b, std::string_view symbol, int place_at_a, int place_at_b) {
    around.at(a).push_back({b, kSymbols[index_of(symbol)], place_at_a});
    around.at(b).push_back({a, reversed(symbol), place_at_b});
}

std::string_view Line::symbol(int a, int b) const {
    const auto found = std::ranges::find(around.at(a), b, &Link::to);
    return found == around[a].end() ? "." : found->symbol;
}

int Line::doubles(int v) const { return std::ranges::count(around.at(v), "=", &Link::symbol); }

std::optional<Marks> Line::read_marks() const {
    Marks marks;
    const auto slashed = [&](int v) {
        return std::ranges::any_of(around[v], is_slash, &Link::symbol);
    };
    for (int v = 0; v < size(); ++v) {
        if (const std::size_t at = words[v].find('@'); at != std::string::npos) {
            std::string_view rest = std::string_view(words[v]).substr(at + 1);
            const bool clockwise = rest.starts_with('@');
            rest.remove_prefix(clockwise);
            const bool hydrogen = rest.starts_with('H');
            rest.remove_prefix(hydrogen);
            if (rest.find_first_of("]+-:") != 0 || around[v].size() + hydrogen != 4) return {};
            UnitPorts& unit = marks.centres.emplace_back(ports_of(*this, v));
            if (clockwise) std::swap(unit[0], unit[1]);
        }
        if (!slashed(v)) continue;
        for (const Link& link : around[v]) {
            if (link.symbol != "=") continue;
            if (doubles(link.to) > 1) return {};
            if (link.to < v || !slashed(link.to)) continue;
            const auto near = side_of(*this, v, link.to), far = side_of(*this, link.to, v);
            if (!near || !far) return {};
            if (!in_small_ring(*this, v, link.to))
                marks.planes.push_back({(*near)[0], (*near)[1], (*far)[0], (*far)[1]});
        }
    }
    return marks;
}

UnitPorts ports_of(const Line& line, int v) {
    std::array<std::pair<int, int>, 4> placed;
    placed.fill({line.starts.at(v), kHydrogen});
    for (int i = 0; const Link& link : line.around[v]) placed.at(i++) = {link.place, link.to};
    std::ranges::sort(placed);
    UnitPorts unit;
    for (int i = 0; i < 4; ++i) unit[i] = {v, placed[i].second};
    return unit;
}

}  // namespace molgen::text
