#include "respelling.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "../base/spanning_tree.hpp"

namespace molgen::text {
namespace {

Port back(Port port) { return {port.second, port.first}; }

// The least of the four orders that show one plane.
UnitPorts normal(const UnitPorts& p) {
    return std::min({p, UnitPorts{p[1], p[0], p[3], p[2]}, UnitPorts{p[2], p[3], p[0], p[1]},
                     UnitPorts{p[3], p[2], p[1], p[0]}});
}

// One bond at each end of a plane. A slash beside another double bond might mark that too, so such
// a bond is the last choice.
std::set<Port> bonds_to_slash(const Line& line, const std::vector<UnitPorts>& planes) {
    std::set<int> ends;
    for (const UnitPorts& plane : planes) ends.insert({plane[0].first, plane[2].first});
    const auto cost = [&](Port port) {
        const int w = port.second;
        return std::tuple(w < 0, w >= 0 && !ends.contains(w) && line.doubles(w) > 0, w);
    };
    std::set<Port> chosen;
    for (const UnitPorts& plane : planes) {
        for (int i : {0, 2}) {
            if (chosen.contains(plane[i]) || chosen.contains(plane[i + 1])) continue;
            const Port port = std::ranges::min(plane[i], plane[i + 1], {}, cost);
            chosen.insert({port, back(port)});
        }
    }
    return chosen;
}

bool put_slashes(Line& line, std::vector<UnitPorts> planes) {
    for (UnitPorts& plane : planes) plane = normal(plane);
    std::ranges::sort(planes);
    const std::set<Port> chosen = bonds_to_slash(line, planes);
    std::map<Port, bool> up;
    const auto settled = [&](Port port) { return up.contains(port); };
    while (!planes.empty()) {
        auto next = std::ranges::find_if(
            planes, [&](const UnitPorts& plane) { return std::ranges::any_of(plane, settled); });
        if (next == planes.end()) next = planes.begin();
        const UnitPorts plane = *next;
        planes.erase(next);
        // Ports 0 and 2 lie on one side. `top` says which side is drawn as the upper one.
        const auto known = std::ranges::find_if(plane, settled);
        const bool top = known == plane.end() ? !chosen.contains(plane[0])
                                              : up[*known] == ((known - plane.begin()) % 2 == 0);
        for (int i = 0; i < 4; ++i) {
            if (!chosen.contains(plane[i])) continue;
            const bool rises = top == (i % 2 == 0);
            if (up.emplace(plane[i], rises).first->second != rises) return false;
            up[back(plane[i])] = !rises;
        }
    }
    for (const auto& [port, rises] : up)
        for (Link& link : line.around.at(port.first))
            if (link.to == port.second) link.symbol = rises ? "/" : "\\";
    return true;
}

struct Piece {
    bool ends_branch = false, starts_branch = false;
    bool is_first = false;  // in the line, or after a dot
    std::string_view bond;
    std::string labels;
    int latest_child = -1;
};

// The way that the text is to take. Left empty, it is a plain depth-first search.
struct Route {
    std::vector<std::vector<int>> tree;  // for each atom, the neighbours that it may go on to
    std::vector<int> starts;             // every atom, in order of preference

    bool follows(int from, int to) const {
        return tree.empty() || std::ranges::count(tree[from], to);
    }
};

// Kruskal's method, with the bonds of the disputable atoms first.
Route careful_route(const Line& line, const Disputable& disputable) {
    const auto is_disputable = [&](int v) {
        return std::ranges::count(disputable.not_first, v) > 0;
    };
    Route route{std::vector<std::vector<int>>(line.size()), {}};
    std::vector<std::tuple<int, int, int>> bonds;
    for (int v = 0; v < line.size(); ++v) {
        for (const Link& link : line.around[v]) {
            const bool urgent = is_disputable(v) || is_disputable(link.to);
            if (link.to < v)
                bonds.emplace_back(SpanningTree::rank(link.symbol == "=", urgent), v, link.to);
        }
    }
    std::ranges::sort(bonds);
    SpanningTree spanning;
    spanning.start(line.size());
    for (const auto& [rank, a, b] : bonds) {
        if (!spanning.offer(a, b)) continue;
        route.tree[a].push_back(b);
        route.tree[b].push_back(a);
    }
    route.starts = root_lone_pairs(route.tree, disputable.saturated);
    for (bool last_resort : {false, true}) {
        for (int v = 0; v < line.size(); ++v) {
            if (is_disputable(v) == last_resort) route.starts.push_back(v);
        }
    }
    return route;
}

// Whether toolkits might read these pieces in different ways.
bool is_disputed(const std::vector<Piece>& pieces, const Disputable& disputable) {
    const auto has_label = [&](int v) { return !pieces.at(v).labels.empty(); };
    return std::ranges::any_of(disputable.not_first,
                               [&](int v) { return pieces.at(v).is_first; }) ||
           std::ranges::any_of(disputable.no_label, has_label) ||
           std::ranges::any_of(disputable.saturated, has_label);
}

// Sets the line's places to those of the new text, which `ports_of` then goes by.
std::vector<Piece> walk(Line& line, const Route& route, std::vector<int>& order) {
    order.clear();
    std::vector<Piece> pieces(line.size());
    std::vector<int> place(line.size(), -1);
    std::vector<int> free_after;  // for each ring label, the place at which it was last closed
    std::vector<Port> stack;
    const auto link = [&](int v, int w) -> Link& {
        return *std::ranges::find(line.around[v], w, &Link::to);
    };
    // An atom's parent comes first, then its hydrogen, its ring labels, and its children.
    int labels = 0;
    constexpr int kParent = -1, kChildren = 1 << 24;
    for (int v = line.size() - 1; v >= 0; --v) stack.emplace_back(v, -1);
    for (auto i = route.starts.size(); i-- > 0;) stack.emplace_back(route.starts[i], -1);
    while (!stack.empty()) {
        const auto [v, parent] = stack.back();
        stack.pop_back();
        if (place[v] >= 0) continue;
        const int here = place[v] = order.size();
        order.push_back(v);
        line.starts[v] = 0;
        pieces[v].bond = parent >= 0 ? link(parent, v).symbol : here > 0 ? "." : "";
        pieces[v].is_first = parent < 0;
        if (parent >= 0) {
            link(v, parent).place = kParent;
            link(parent, v).place = kChildren + here;
            // A child is known to be a branch only when another follows it.
            if (const int sibling = std::exchange(pieces[parent].latest_child, v); sibling >= 0)
                pieces[sibling].starts_branch = pieces[v].ends_branch = true;
        }
        std::ranges::sort(line.around[v], std::greater{}, &Link::to);
        for (Link& out : line.around[v]) {
            if (place[out.to] < 0) {
                if (route.follows(v, out.to)) stack.emplace_back(out.to, v);
            } else if (out.to != parent) {
                const auto is_free = [&](int closed) { return closed < place[out.to]; };
                const std::size_t label =
                    std::ranges::find_if(free_after, is_free) - free_after.begin();
                free_after.resize(std::max(free_after.size(), label + 1));
                free_after[label] = here;
                Link& in = link(out.to, v);
                in.place = out.place = ++labels;
                pieces[out.to].labels.append(in.symbol).append(label_text(label + 1));
                pieces[v].labels += label_text(label + 1);
            }
        }
    }
    return pieces;
}

void put_symbol(Line& line, const UnitPorts& centre) {
    const int v = centre[0].first;
    const char* symbol = is_odd(centre) != is_odd(ports_of(line, v)) ? "@@" : "@";
    std::string& word = line.words[v];
    if (word[0] != '[') {
        word = '[' + word + symbol + (line.around[v].size() < 4 ? "H]" : "]");
    } else {
        word.insert(word.find_first_of("H+-:]", word.find_first_not_of("[0123456789") + 1), symbol);
    }
}

}  // namespace

Marks renumbered(Marks marks, const std::vector<int>& numbers) {
    for (auto* units : {&marks.centres, &marks.planes})
        for (UnitPorts& unit : *units)
            for (auto& [v, w] : unit) v = numbers.at(v), w = w < 0 ? w : numbers.at(w);
    return marks;
}

Line renumbered(const Line& line, const std::vector<int>& numbers) {
    Line result = line;
    for (int v = 0; v < line.size(); ++v) {
        result.words.at(numbers.at(v)) = line.words[v];
        for (Link& link : result.around[numbers[v]] = line.around[v]) link.to = numbers.at(link.to);
    }
    return result;
}

Spelling spell(Line line, Marks marks, const Disputable& disputable) {
    Spelling spelling;
    if (!put_slashes(line, std::move(marks.planes))) return spelling;
    std::vector<Piece> pieces = walk(line, {}, spelling.order);
    if (is_disputed(pieces, disputable))
        pieces = walk(line, careful_route(line, disputable), spelling.order);
    for (const UnitPorts& centre : marks.centres) put_symbol(line, centre);
    for (int v : spelling.order) {
        spelling.text.append(pieces[v].ends_branch, ')').append(pieces[v].starts_branch, '(');
        spelling.text.append(pieces[v].bond).append(line.words[v]).append(pieces[v].labels);
    }
    return spelling;
}

}  // namespace molgen::text
