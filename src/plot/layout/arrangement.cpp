#include "plot/layout/arrangement.hpp"

#include <algorithm>
#include <set>
#include "plot/canvas/lettering.hpp"
#include "plot/layout/obstacles.hpp"

namespace mnm::plot {
namespace {

/// Beyond this a label is so far from its owner that it could be taken for another's.
constexpr double far_cost = 10;
/// A mark is tied to its variables by its legs, so any free place will do.
constexpr double any_cost = std::numeric_limits<double>::infinity();

/// Nothing would make more lines than this legible, so less time is spent on them.
constexpr std::size_t most_lines = 1000;

/// The room for a number as large as this, of either sign.
Box number_box(double value, const Proportions& sizes) {
    return Box::around({}, text_width("−" + decimal_text(std::abs(value), 2), sizes.number) + 2, 1.25 * sizes.number);
}

/// The room for a square or triangle.
Box mark_box(const Effect& effect, const Proportions& sizes) {
    const double side = 2 * sizes.mark + (effect.variables.size() == 3 ? 10 : 4);
    return Box::around({}, side, side);
}

/// Places for a box (given about the origin) all round a circle, and at a growing cost further out.
std::vector<Candidate> round_about(Point centre, double radius, const Box& box) {
    constexpr int directions = 16;
    std::vector<Candidate> candidates;
    for (int ring = 0; ring < 8; ++ring) {
        for (int i = 0; i < directions; ++i) {
            const Point way = direction(0.5 + 1.0 * i / directions);
            // The box touches the square round the circle, and slides along it.
            const Point slide = (1 / std::max(std::abs(way.x), std::abs(way.y))) * way;
            const double gap = radius + 2 + 11 * ring;
            const Point at = centre + Point{slide.x * (gap + box.right), slide.y * (gap + box.bottom)};
            const double askew = i % 4 == 0 ? 0 : i % 2 == 0 ? 0.5 : 0.3;
            candidates.push_back({box.moved(at), 2.5 * ring + askew + 0.001 * i});
        }
    }
    return candidates;
}

/// Places for a box on a line, from its middle outwards.
std::vector<Candidate> on_path(const std::vector<Point>& path, const Box& box) {
    std::vector<Candidate> candidates;
    for (int step = 0; step <= 16; ++step) {
        const double offset = (step % 2 == 0 ? -step : step + 1) / 40.0;
        candidates.push_back({box.moved(point_along(path, 0.5 + offset)), 2 * std::abs(offset)});
    }
    return candidates;
}

/// A number goes on its line, and failing that beside it; but always beside a line that would vanish under it.
Number number_along(const Segment& line, const Box& box, Obstacles& obstacles) {
    const Point way = unit(line.to - line.from);
    const double hidden = 1 / std::max(std::abs(way.x) / box.width(), std::abs(way.y) / box.height());
    const bool is_short = length(line.to - line.from) < hidden + 36;
    std::vector<Candidate> candidates = is_short ? std::vector<Candidate>{} : on_path({line.from, line.to}, box);
    for (const auto& [place, cost] : round_about(0.5 * (line.from + line.to), is_short ? 5 : 0, box)) {
        candidates.push_back({place, cost + (is_short ? 0 : 3)});
    }
    const Box room = obstacles.take_best(candidates, far_cost);
    return {room, nearest_on(line, room.centre())};
}

/// On a curved line or a loop, or else outside its bend, where no arrow of the other direction runs.
Number number_along(const std::vector<Point>& curve, const Box& box, Obstacles& obstacles) {
    const Point outwards = unit(point_along(curve, 0.5) - 0.5 * (curve.front() + curve.back()));
    std::vector<Candidate> candidates;
    for (int out = 0; out < 4; ++out) {
        for (int step = -6; step <= 6; ++step) {
            const Point at = point_along(curve, 0.5 + 0.05 * step) + 8.0 * out * outwards;
            candidates.push_back({box.moved(at), 1.2 * out + 0.1 * std::abs(step)});
        }
    }
    const Box room = obstacles.take_best(candidates, far_cost);
    return {room, std::ranges::min(curve, {}, [&](Point point) { return length(point - room.centre()); })};
}

std::vector<int> nodes_of(const Effect& effect, const Graph& graph) {
    std::vector<int> nodes = effect.variables;
    for (int& node : nodes) node = graph.node_of(node);
    return nodes;
}

/// Places for a square or triangle near the middle of its variables, where none of its legs runs through a node or
/// another mark.
std::vector<Candidate> between(const Effect& effect, const Arrangement& arrangement, const Graph& graph) {
    const Proportions& sizes = arrangement.sizes;
    Point middle;
    Box span;
    const std::vector<int> nodes = nodes_of(effect, graph);
    for (const int v : nodes) {
        middle = middle + (1.0 / effect.variables.size()) * arrangement.positions[v];
        span.include(arrangement.positions[v]);
    }
    const int rings = effect.variables.size() == 3 && graph.effects.size() <= most_lines ? 14 : 8;
    constexpr int directions = 12;
    std::vector<Point> others;
    const Box near = span.grown(rings * sizes.mark + sizes.radius);
    for (int v = 0; v < static_cast<int>(graph.nodes.size()); ++v) {
        const bool own = std::ranges::count(nodes, v) > 0;
        const Point position = arrangement.positions[v];
        if (!own && graph.nodes[v].shown && near.meets(Box::around(position, 1, 1))) others.push_back(position);
    }
    std::vector<Point> marks;
    for (const auto& [variables, place] : arrangement.effects) {
        const bool drawn = variables.size() == 3 || arrangement.kind != NetworkKind::edges;
        if (drawn && marks.size() < 30 && near.meets(Box::around(place.mark, 1, 1))) marks.push_back(place.mark);
    }
    std::vector<Candidate> candidates;
    for (int ring = 0; ring <= rings; ++ring) {
        for (int i = 0; i < (ring == 0 ? 1 : directions); ++i) {
            const Point at = middle + ring * sizes.mark * direction((i + 0.5 * (ring % 2)) / directions);
            double cost = (effect.variables.size() == 3 ? 0.2 : 0.6) * ring;
            for (const int v : nodes) {
                const Segment leg = {at, arrangement.positions[v]};
                cost += 3 * std::max(0.0, 1 - (length(leg.to - at) - sizes.radius) / (4 * sizes.mark));
                for (const Point other : others)
                    cost += std::clamp((sizes.radius + 8 - distance(leg, other)) / 3, 0.0, 4.0);
                for (const Point mark : marks) cost += distance(leg, mark) < 2 * sizes.mark ? 2 : 0;
            }
            for (const Point mark : marks) cost += 2 * std::max(0.0, 1 - length(mark - at) / (6 * sizes.mark));
            candidates.push_back({mark_box(effect, sizes).moved(at), cost});
        }
    }
    return candidates;
}

/// The line without so much of either end.
Segment trimmed(const Segment& line, double from, double to) {
    const Point way = unit(line.to - line.from);
    const double fits = std::min(1.0, length(line.to - line.from) / (from + to));
    return {line.from + fits * from * way, line.to - fits * to * way};
}

/// The part of a straight edge that shows between its nodes.
Segment edge_of(const Effect& effect, const Arrangement& arrangement) {
    const auto& [path, head] = arrangement.effects.at(effect.variables).strokes.front();
    const double radius = arrangement.sizes.radius;
    return trimmed({path.front(), path.back()}, radius, head ? 12 : radius);
}

void add_strokes(const std::vector<Stroke>& strokes, Obstacles& obstacles, double weight = 1) {
    for (const Stroke& stroke : strokes) {
        const std::vector<Point>& path = stroke.path;
        const std::size_t step = std::max<std::size_t>(1, path.size() / 3);
        for (std::size_t i = 0; i + 1 < path.size(); i += step)
            obstacles.add(Segment{path[i], path[std::min(i + step, path.size() - 1)]}, weight);
    }
}

Stroke arrow_to(int node, Point from, double bend, const Arrangement& arrangement) {
    const Point to = arrangement.positions[node];
    return {stopped_short(bent_path(from, to, bend), to, arrangement.sizes.radius + 1), true};
}

/// The bend that takes a line round the nodes, and round the triangles so far.
double bend_round_nodes(const Segment& line, double least, bool keeps_left, const Graph& graph,
                        const Arrangement& arrangement) {
    if (graph.effects.size() > most_lines) return least;
    std::vector<Point> things;
    for (std::size_t v = 0; v < graph.nodes.size(); ++v) {
        if (graph.nodes[v].shown) things.push_back(arrangement.positions[v]);
    }
    for (const auto& [variables, place] : arrangement.effects) {
        if (variables.size() == 3 && !place.strokes.empty()) things.push_back(place.mark);
    }
    return bend_round(things, arrangement.sizes.radius + 6, line, least, keeps_left);
}

Stroke line_between(Point from, Point to, const Graph& graph, const Arrangement& arrangement) {
    return {bent_path(from, to, bend_round_nodes({from, to}, 0, false, graph, arrangement))};
}

/// Arrows between the same two nodes bend apart, and further with each lag.
void place_arrows(const Graph& graph, Arrangement& arrangement, Obstacles& obstacles) {
    std::map<std::pair<int, int>, std::set<std::vector<int>>> between_nodes;
    for (const Effect& effect : graph.effects) {
        if (effect.variables.size() != 2 || graph.is_loop(effect)) continue;
        const Arrow arrow = arrow_of(graph.lagged, effect.variables);
        between_nodes[{arrow.predictors.front(), arrow.response}].insert(effect.variables);
    }
    for (const auto& [ends, arrows] : between_nodes) {
        const auto [from, to] = ends;
        const Point start = arrangement.positions[from];
        const double gap = std::clamp(0.12 * length(arrangement.positions[to] - start), 14.0, 26.0);
        const bool mutual = between_nodes.contains({to, from});
        double bend =
            bend_round_nodes({start, arrangement.positions[to]}, mutual ? 0.7 * gap : 0, mutual, graph, arrangement);
        for (const std::vector<int>& variables : arrows) {
            add_strokes(arrangement.effects[variables].strokes = {arrow_to(to, start, bend, arrangement)}, obstacles);
            bend += gap;
        }
    }
}

/// A node's loop, where it keeps furthest from the lines so far and from other nodes, and otherwise away from the
/// middle of the network. At a hub it shrinks to fit between the arrows.
std::vector<Point> loop_at(int variable, Point middle, const Graph& graph, const Arrangement& arrangement) {
    const Proportions& sizes = arrangement.sizes;
    const Point node = arrangement.positions[variable];
    std::vector<std::pair<Segment, double>> near;  // With half the width of what is drawn there.
    const auto consider = [&](const Segment& line, double half) {
        if (distance(line, node) < sizes.radius + 3 * sizes.loop + half) near.emplace_back(line, half);
    };
    for (const auto& [variables, place] : arrangement.effects) {
        for (const auto& [path, head] : place.strokes) {
            for (std::size_t i = 1; i < path.size(); ++i) consider({path[i - 1], path[i]}, 1);
            if (head) consider({path.back(), path.back() + 9 * unit(path[path.size() - 2] - path.back())}, 4);
        }
        if (variables.size() == 3) consider({place.mark, place.mark}, 1.4 * sizes.mark);
    }
    for (int v = 0; v < std::ssize(graph.nodes); ++v) {
        if (v != variable && graph.nodes[v].shown)
            consider({arrangement.positions[v], arrangement.positions[v]}, sizes.radius);
    }
    constexpr int directions = 48;
    std::vector<Point> best;
    double most = -std::numeric_limits<double>::infinity();
    for (const double size : {sizes.loop, 0.85 * sizes.loop, 0.7 * sizes.loop}) {
        for (int i = 0; i < directions; ++i) {
            const Point way = direction(1.0 * i / directions);
            double gap = 1.5 * size;
            for (const auto& [line, half] : near)
                gap = std::min(gap, distance(line, node + (sizes.radius + 0.7 * size) * way) - size - half);
            // Once the thickest loop would be clear, size and direction count for more than further room.
            const double merit =
                std::min(gap, sizes.thickest / 2 + 1) + 0.1 * gap + 0.3 * size + 0.3 * dot(way, unit(node - middle));
            if (merit <= most) continue;
            most = merit;
            best = loop_path(node, sizes.radius + 1, way, size);
        }
    }
    return best;
}

void place_loops(const Graph& graph, Arrangement& arrangement, Obstacles& obstacles) {
    const Point middle = extent_of(graph, arrangement.positions).centre();
    for (const Effect& effect : graph.effects) {
        if (!graph.is_loop(effect)) continue;
        std::vector<Point> path = loop_at(effect.variables[0], middle, graph, arrangement);
        Box room;
        for (const Point point : path) room.include(point);
        obstacles.add(room);
        arrangement.effects[effect.variables] = {.mark = room.centre(), .strokes = {{std::move(path), true}}};
    }
}

/// Keeps numbers off the heads of arrows, and off the lags that are written on them.
void reserve_heads_and_lags(const Graph& graph, Arrangement& arrangement, Obstacles& obstacles) {
    const int shortest = graph.lagged[measured_count(graph.lagged)].lag;
    for (auto& [variables, place] : arrangement.effects) {
        const std::vector<Point>& path = place.strokes.back().path;
        obstacles.add(Box::around(path.back() + 5 * unit(path[path.size() - 2] - path.back()), 6, 6));
        const int lag = arrow_of(graph.lagged, variables).lag;
        if (lag == shortest) continue;
        place.lag = lag;
        obstacles.add(Box::around(point_along(path, 0.5), 2 * lag_radius, 2 * lag_radius));
    }
}

/// In a lagged model the predictors' legs lead to the triangle, and an arrow from there to the response. The two lines
/// of a variable that is both bend apart.
std::vector<Stroke> legs_of(const Effect& effect, Point mark, const Graph& graph, const Arrangement& arrangement) {
    std::vector<Stroke> legs;
    if (!graph.directed()) {
        for (const int v : effect.variables) {
            const Point node = arrangement.positions[v];
            legs.push_back(arrangement.kind == NetworkKind::nodewise ? Stroke{{mark, node}}
                                                                     : line_between(mark, node, graph, arrangement));
        }
        return legs;
    }
    const Arrow arrow = arrow_of(graph.lagged, effect.variables);
    const bool both = std::ranges::count(arrow.predictors, arrow.response) > 0;
    const auto bend = [&](const Segment& line, int v) {
        const bool apart = both && v == arrow.response;
        return bend_round_nodes(line, apart ? 11 : 0, apart, graph, arrangement);
    };
    for (const int v : arrow.predictors)
        legs.push_back({bent_path(arrangement.positions[v], mark, bend({arrangement.positions[v], mark}, v))});
    legs.push_back(arrow_to(arrow.response, mark, bend({mark, arrangement.positions[arrow.response]}, arrow.response),
                            arrangement));
    return legs;
}

void place_marks(const Graph& graph, Arrangement& arrangement, Obstacles& obstacles) {
    if (graph.directed()) place_arrows(graph, arrangement, obstacles);
    const std::set changing(graph.changing.begin(), graph.changing.end());
    const double largest = std::max(0.2, largest_link(graph));
    for (const Effect& effect : graph.effects) {
        if (graph.directed() || !is_plain_edge(effect, arrangement.kind)) continue;
        const Stroke edge = line_between(arrangement.positions[effect.variables[0]],
                                         arrangement.positions[effect.variables[1]], graph, arrangement);
        double weight = std::min(4.0, 0.2 + 20 * std::pow(effect.weight / largest, 2));
        if (!changing.empty()) weight = changing.contains(effect.variables) ? 1 : weight / 8;
        add_strokes(arrangement.effects[effect.variables].strokes = {edge}, obstacles, weight);
    }
    for (const std::size_t order : {2, 3}) {
        for (const Effect& effect : graph.effects) {
            if (effect.variables.size() != order || graph.is_loop(effect)) continue;
            Point mark;
            if (is_plain_edge(effect, arrangement.kind)) {
                const double side = 1.6 * arrangement.sizes.mark;
                const auto places =
                    on_path(arrangement.effects[effect.variables].strokes.front().path, Box::around({}, side, side));
                mark = (effect.conflict ? obstacles.take_best(places, any_cost) : places.front().box).centre();
            } else {
                mark = obstacles.take_best(between(effect, arrangement, graph), any_cost).centre();
                add_strokes(arrangement.effects[effect.variables].strokes = legs_of(effect, mark, graph, arrangement),
                            obstacles, effect.variables.size() == 3 ? 4 : 1);
            }
            arrangement.effects[effect.variables].mark = mark;
        }
    }
}

/// Keeps numbers off the heads of the arrows round each node.
void reserve_arrow_heads(const Graph& graph, const Arrangement& arrangement, Obstacles& obstacles) {
    for (const Effect& effect : graph.effects) {
        for (const int v : effect.variables) {
            const Point node = arrangement.positions[v];
            const Point way = unit(arrangement.effects.at(effect.variables).mark - node);
            obstacles.add(Box::around(node + (arrangement.sizes.radius + 8) * way, 11, 11));
        }
    }
}

std::vector<Number> place_numbers(const Effect& effect, const Arrangement& arrangement, Obstacles& obstacles) {
    const Proportions& sizes = arrangement.sizes;
    if (is_plain_edge(effect, arrangement.kind)) {
        const std::vector<Point>& path = arrangement.effects.at(effect.variables).strokes.front().path;
        if (path.size() > 2) return {number_along(path, number_box(effect.weight, sizes), obstacles)};
        return {number_along(edge_of(effect, arrangement), number_box(effect.weight, sizes), obstacles)};
    }
    const Point mark = arrangement.effects.at(effect.variables).mark;
    if (arrangement.kind != NetworkKind::nodewise) {
        return {{obstacles.take_best(round_about(mark, sizes.mark + 3.5, number_box(effect.weight, sizes)), far_cost),
                 mark}};
    }
    std::vector<Number> numbers(effect.variables.size());
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (!(std::abs(effect.nodewise[i]) > 0)) continue;
        const Segment shaft =
            trimmed({mark, arrangement.positions[effect.variables[i]]}, sizes.mark, sizes.radius + 12);
        numbers[i] = number_along(shaft, number_box(effect.nodewise[i], sizes), obstacles);
    }
    return numbers;
}

}  // namespace

double area_needed(const Graph& graph, NetworkKind kind, const Proportions& sizes, const std::vector<bool>& labelled) {
    double area = 0;
    for (std::size_t i = 0; i < graph.effects.size(); ++i) {
        const Effect& effect = graph.effects[i];
        const std::size_t numbers = kind == NetworkKind::nodewise ? effect.variables.size() : 1;
        if (labelled[i]) area += numbers * number_box(effect.weight, sizes).area();
        if (!is_plain_edge(effect, kind)) area += mark_box(effect, sizes).area();
    }
    return area;
}

Arrangement arrange(const Graph& graph, NetworkKind kind, Layout layout, const std::vector<bool>& labelled) {
    Arrangement arrangement{std::move(layout), kind};
    const Proportions& sizes = arrangement.sizes;
    Obstacles obstacles;
    for (std::size_t v = 0; v < graph.nodes.size(); ++v) {
        if (!graph.nodes[v].shown) continue;
        obstacles.add(Box::around(arrangement.positions[v], 2 * sizes.radius, 2 * sizes.radius));
    }
    place_marks(graph, arrangement, obstacles);
    if (graph.directed()) {
        place_loops(graph, arrangement, obstacles);
        reserve_heads_and_lags(graph, arrangement, obstacles);
    }
    if (kind == NetworkKind::nodewise) reserve_arrow_heads(graph, arrangement, obstacles);
    for (std::size_t i = 0; i < graph.effects.size(); ++i) {
        if (!labelled[i]) continue;
        const Effect& effect = graph.effects[i];
        arrangement.effects[effect.variables].numbers = place_numbers(effect, arrangement, obstacles);
    }
    arrangement.bounds = obstacles.bounds();
    for (const auto& [variables, place] : arrangement.effects) {
        for (const Stroke& stroke : place.strokes) {
            for (const Point point : stroke.path) arrangement.bounds.include(point);
        }
    }
    arrangement.crowded = obstacles.crowded();
    return arrangement;
}

}  // namespace mnm::plot
