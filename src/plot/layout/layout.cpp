#include "plot/layout/layout.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <span>

#include "plot/layout/untangle.hpp"

namespace mnm::plot {
namespace {

/// For each node, the strength of its spring to each neighbour.
using Neighbours = std::vector<std::map<int, double>>;

/// The weight that nine in ten edges stay below. Springs are measured by it, so that one outlier cannot slacken all.
double strong_weight(const Graph& graph) {
    std::vector<double> weights = {0};
    for (const Effect& effect : graph.effects) {
        if (effect.variables.size() == 2 && !graph.is_loop(effect)) weights.push_back(std::abs(effect.weight));
    }
    std::ranges::sort(weights);
    return std::max(1e-9, weights[weights.size() * 9 / 10]);
}

Neighbours neighbours_of(const Graph& graph) {
    Neighbours neighbours(graph.nodes.size());
    const double strong = strong_weight(graph);
    for (const Effect& effect : graph.effects) {
        // Triangles need room between their variables, so their springs are weak.
        const double strength =
            effect.variables.size() == 2 ? std::clamp(std::abs(effect.weight) / strong, 0.1, 1.0) : 0.4;
        for (const int a : effect.variables) {
            for (const int b : effect.variables) {
                if (graph.node_of(a) == graph.node_of(b)) continue;
                double& spring = neighbours[graph.node_of(a)][graph.node_of(b)];
                spring = std::max(spring, strength);
            }
        }
    }
    return neighbours;
}

/// The least distance between two nodes: some of their edge must show, even between rings.
double least_distance(const Proportions& sizes) {
    return sizes.radius + sizes.spacing / 2 + sizes.loop / 2 + 2;
}

/// Largest first.
std::vector<Component> components_of(const Graph& graph, const Proportions& sizes) {
    const Neighbours neighbours = neighbours_of(graph);
    std::vector<int> place(graph.nodes.size(), -1);
    std::vector<Component> components;
    for (int root = 0; root < static_cast<int>(graph.nodes.size()); ++root) {
        if (place[root] >= 0 || !graph.nodes[root].shown) continue;
        Component part{.nodes = {root}, .apart = least_distance(sizes)};
        place[root] = 0;
        for (int next = 0; next < static_cast<int>(part.nodes.size()); ++next) {
            const int node = part.nodes[next];
            for (const auto& [other, strength] : neighbours[node]) {
                if (place[other] < 0) {
                    place[other] = static_cast<int>(part.nodes.size());
                    part.nodes.push_back(other);
                }
                if (place[other] > next) part.springs.push_back({next, place[other], strength});
            }
        }
        components.push_back(std::move(part));
    }
    std::stable_sort(components.begin(), components.end(),
                     [](const Component& a, const Component& b) { return a.nodes.size() > b.nodes.size(); });
    return components;
}

/// A few small parts take less room at the rim of the largest than in a row of their own. Each is tied to one of its
/// loosest nodes.
void gather_strays(std::vector<Component>& parts) {
    std::size_t nodes = 0;
    for (const Component& part : parts) nodes += part.nodes.size();
    if (parts.empty() || 5 * parts.front().nodes.size() < 4 * nodes) return;
    Component& largest = parts.front();
    std::vector<double> pull(largest.nodes.size());
    for (const auto [a, b, strength] : largest.springs) {
        pull[a] += strength;
        pull[b] += strength;
    }
    for (const Component& part : std::span(parts).subspan(1)) {
        const int offset = static_cast<int>(largest.nodes.size());
        const auto loosest = std::ranges::min_element(pull);
        largest.springs.push_back({static_cast<int>(loosest - pull.begin()), offset, 0.5});
        *loosest += 1;
        for (const auto [a, b, strength] : part.springs) largest.springs.push_back({a + offset, b + offset, strength});
        largest.nodes.insert(largest.nodes.end(), part.nodes.begin(), part.nodes.end());
    }
    parts.resize(1);
}

/// Turns the drawing so that it is widest from left to right, and scales it so that its nodes have that spacing.
void normalise(Component& part, double spacing) {
    const auto count = static_cast<double>(part.nodes.size());
    Point centre;
    for (const Point position : part.positions) centre = centre + (1 / count) * position;
    double xx = 0;
    double yy = 0;
    double xy = 0;
    for (Point& position : part.positions) {
        position = position - centre;
        xx += position.x * position.x / count;
        yy += position.y * position.y / count;
        xy += position.x * position.y / count;
    }
    // As many nodes, spread evenly over a disc, would have this spacing.
    const double scale = spacing / std::sqrt(6 * (xx + yy) / count);
    const double angle = std::atan2(2 * xy, xx - yy) / 2;
    const Point across = {std::cos(angle), std::sin(angle)};
    for (Point& position : part.positions) {
        position = scale * Point{dot(position, across), dot(position, {-across.y, across.x})};
    }
}

void lay_out_part(Component& part, const Proportions& sizes) {
    const std::size_t nodes = part.nodes.size();
    part.positions.resize(nodes);
    if (nodes == 1) return;
    const double clearance = sizes.radius + 10;
    // Both budgets count operations, not time, so that the layout is the same on every machine.
    const auto edges = static_cast<double>(part.springs.size());
    const double work = 250.0 * nodes * nodes + edges * edges;
    const auto starts = static_cast<unsigned>(std::clamp(1e7 / work, 1.0, std::min(2.0 * nodes, 24.0)));
    double least = std::numeric_limits<double>::infinity();
    Component trial = part;
    for (unsigned seed = 1; seed <= starts; ++seed) {
        trial.positions = relax_springs(nodes, part.springs, seed);
        normalise(trial, sizes.spacing);
        remove_overlaps(trial);
        if (const double cost = starts > 1 ? tangle(trial, clearance) : 0; cost < least) {
            least = cost;
            part.positions = trial.positions;
        }
    }
    if (edges * nodes < 3e5) clear_edges(part, clearance);
}

Box extent_of(const Component& part) {
    Box box;
    for (const Point position : part.positions) box.include(position);
    return box.grown(part.apart / 2);
}

/// Centred rows of about the width of the whole, so that unconnected nodes end up in line at the bottom.
std::vector<Point> pack_rows(const std::vector<Component>& parts, std::size_t nodes) {
    std::vector<Box> extents;
    double area = 0;
    double width = 0;
    for (const Component& part : parts) {
        extents.push_back(extent_of(part));
        area += extents.back().area();
        width = std::max(width, extents.back().width());
    }
    width = std::max(width, 1.25 * std::sqrt(area));

    std::vector<Point> positions(nodes);
    double top = 0;
    for (std::size_t first = 0, end = 0; first < parts.size(); first = end) {
        Point row;
        for (; end < parts.size() && (end == first || row.x + extents[end].width() <= width); ++end) {
            row = {row.x + extents[end].width(), std::max(row.y, extents[end].height())};
        }
        double left = (width - row.x) / 2;
        for (std::size_t k = first; k < end; ++k) {
            const Point shift = Point{left, top + (row.y - extents[k].height()) / 2} - extents[k].corner();
            for (std::size_t i = 0; i < parts[k].nodes.size(); ++i) {
                positions[parts[k].nodes[i]] = rounded(parts[k].positions[i] + shift);
            }
            left += extents[k].width();
        }
        top += row.y;
    }
    return positions;
}

/// The median distance from a position to the nearest other one; infinite if all are the same.
double usual_gap(const std::vector<Point>& positions) {
    std::vector<double> gaps(positions.size(), std::numeric_limits<double>::infinity());
    for (std::size_t i = 0; i < positions.size(); ++i) {
        for (const Point other : positions) {
            if (const double gap = length(other - positions[i]); gap > 0) gaps[i] = std::min(gaps[i], gap);
        }
    }
    std::sort(gaps.begin(), gaps.end());
    return gaps[gaps.size() / 2];
}

}  // namespace

Layout sized_for(const Graph& graph) {
    const auto count = std::ranges::count(graph.nodes, true, &Node::shown);
    struct Sizes {
        double radius;  ///< The largest that a node may grow to in order to hold its name.
        double font;
        double gap;  ///< Between the rims of neighbours.
        double mark;
        double thickest;
    };
    const auto [radius, font, gap, mark, thickest] = count <= 8     ? Sizes{38, 16, 130, 10, 10}
                                                     : count <= 20  ? Sizes{29, 15, 62, 9, 9}
                                                     : count <= 100 ? Sizes{25, 15, 50, 9, 9}
                                                                    : Sizes{21, 13, 38, 8, 8};
    NodeNames fitted = fit_names(graph, radius, font);
    const double loop = !graph.directed() ? 0 : count <= 8 ? 19 : 14;
    return {{fitted.radius, mark, 2 * fitted.radius + gap + loop, loop > 0 ? 0.7 * thickest : thickest, loop},
            std::move(fitted.names),
            std::vector<Point>(graph.nodes.size())};
}

std::vector<Point> lay_out(const Graph& graph, const Proportions& sizes) {
    std::vector<Component> parts = components_of(graph, sizes);
    gather_strays(parts);
    for (Component& part : parts) lay_out_part(part, sizes);
    return pack_rows(parts, graph.nodes.size());
}

std::vector<Point> on_circle(const Graph& graph, const Proportions& sizes) {
    std::vector<int> order;
    for (int v = 0; v < std::ssize(graph.nodes); ++v) {
        if (graph.nodes[v].shown) order.push_back(v);
    }
    std::ranges::stable_sort(order, {},
                             [&](int v) { return std::pair(graph.nodes[v].group < 0, graph.nodes[v].group); });
    const auto count = static_cast<double>(order.size());
    const double radius = std::max(sizes.spacing * std::sqrt(count / std::numbers::pi),
                                   (2 * sizes.radius + 2 * ring_width + 8) * count / (2 * std::numbers::pi));
    std::vector<Point> positions(graph.nodes.size());
    for (std::size_t k = 0; k < order.size(); ++k) positions[order[k]] = rounded(radius * direction(k / count));
    return positions;
}

std::vector<Point> with_room(const Graph& graph, const Proportions& sizes, std::vector<Point> positions) {
    Component all{.apart = 2 * (sizes.radius + ring_width) + 2};
    for (int v = 0; v < std::ssize(graph.nodes); ++v) {
        if (!graph.nodes[v].shown) continue;
        all.nodes.push_back(v);
        all.positions.push_back(positions[v]);
    }
    if (all.nodes.empty()) return positions;
    if (const double gap = usual_gap(all.positions); gap < all.apart) {
        const Box extent = extent_of(graph, positions);
        const double widest = 4 * sizes.spacing * std::sqrt(all.nodes.size());
        const double most = std::max(1.0, widest / std::max(extent.width(), extent.height()));
        const double scale = std::min(0.85 * sizes.spacing / gap, most);
        for (Point& position : all.positions) position = scale * (position - extent.corner());
    }
    remove_overlaps(all);
    for (std::size_t i = 0; i < all.nodes.size(); ++i) positions[all.nodes[i]] = all.positions[i];
    return positions;
}

Box extent_of(const Graph& graph, const std::vector<Point>& positions) {
    Box extent;
    for (std::size_t v = 0; v < positions.size(); ++v) {
        if (graph.nodes[v].shown) extent.include(positions[v]);
    }
    return extent;
}

}  // namespace mnm::plot
