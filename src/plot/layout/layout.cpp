#include "plot/layout/layout.hpp"

#include <map>
#include <numbers>

#include "plot/canvas/lettering.hpp"
#include "plot/layout/untangle.hpp"

namespace mnm::plot {
namespace {

/// For each node, the strength of its spring to each neighbour.
using Neighbours = std::vector<std::map<int, double>>;

Neighbours neighbours_of(const Graph& graph) {
    Neighbours neighbours(graph.nodes.size());
    const double largest = largest_weight(graph.effects);
    for (const Effect& effect : graph.effects) {
        // Triangles need room between their variables, so their springs are the weakest.
        const double strength = effect.variables.size() == 2 && largest > 0 ? std::abs(effect.weight) / largest : 0;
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

/// The node, its name beneath it unless that is inside, and a margin.
Box footprint_of(const Node& node, const Proportions& sizes) {
    Box box = Box::around({}, 2 * sizes.radius, 2 * sizes.radius).grown(1.4 * sizes.loop);
    if (sizes.names_inside) return box.grown(sizes.mark + 1);
    const Box name = name_box(node, sizes);
    box.include(name.moved({0, sizes.radius + 2 - name.top}));
    return box.grown(4);
}

/// Largest first.
std::vector<Component> components_of(const Graph& graph, const Proportions& sizes) {
    const Neighbours neighbours = neighbours_of(graph);
    std::vector<int> place(graph.nodes.size(), -1);
    std::vector<Component> components;
    for (int root = 0; root < static_cast<int>(graph.nodes.size()); ++root) {
        if (place[root] >= 0 || !graph.nodes[root].shown) continue;
        Component part{.nodes = {root}};
        place[root] = 0;
        for (int next = 0; next < static_cast<int>(part.nodes.size()); ++next) {
            const int node = part.nodes[next];
            part.footprints.push_back(footprint_of(graph.nodes[node], sizes));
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

/// Turns the drawing so that it is widest from left to right, and scales it so that its edges have the usual length
/// and, in a dense graph, so that each node has some room to itself.
void normalise(Component& part, double edge) {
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
    double mean_length = 0;
    for (const Spring& spring : part.springs) {
        mean_length += length(part.positions[spring.first] - part.positions[spring.second]) / part.springs.size();
    }
    const double spacing = std::sqrt(6 * (xx + yy) / count);  // Of as many nodes spread evenly over a disc.
    const double scale = edge * std::max(1 / mean_length, 0.75 / spacing);
    const double angle = std::atan2(2 * xy, xx - yy) / 2;
    const Point across = {std::cos(angle), std::sin(angle)};
    for (Point& position : part.positions) {
        position = scale * Point{dot(position, across), dot(position, {-across.y, across.x})};
    }
}

/// Springs stretch a sparse graph until its text is too small on a page. This bends a long thin drawing into an arch,
/// and shrinks one that is still too wide as far as its edges stay visible.
void compact(Component& part, const Proportions& sizes) {
    const auto extent = [&] {
        Box box;
        for (const Point position : part.positions) box.include(position);
        return box;
    };
    if (const Box box = extent(); box.width() > sizes.span && box.width() > 2.6 * box.height()) {
        constexpr double turn = 0.45;
        const double radius = box.width() / (2 * std::numbers::pi * turn);
        for (Point& position : part.positions) {
            const Point offset = position - box.centre();
            position = (radius - offset.y) * direction(turn * offset.x / box.width());
        }
    }
    const double least = std::min(1.0, (2 * sizes.radius + 50) / sizes.edge);
    const double scale = std::clamp(sizes.span / extent().width(), least, 1.0);
    for (Point& position : part.positions) position = scale * position;
}

void lay_out_part(Component& part, const Proportions& sizes) {
    const std::size_t nodes = part.nodes.size();
    part.positions.resize(nodes);
    if (nodes == 1) return;
    const double clearance = 1.3 * sizes.radius + 10;
    // Both budgets count operations, not time, so that the layout is the same on every machine.
    const auto edges = static_cast<double>(part.springs.size());
    const double work = 250.0 * nodes * nodes + edges * edges;
    const auto starts = static_cast<unsigned>(std::clamp(1e7 / work, 1.0, std::min(2.0 * nodes, 24.0)));
    double least = std::numeric_limits<double>::infinity();
    Component trial = part;
    for (unsigned seed = 1; seed <= starts; ++seed) {
        trial.positions = relax_springs(nodes, part.springs, seed);
        normalise(trial, sizes.edge);
        compact(trial, sizes);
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
    for (std::size_t i = 0; i < part.nodes.size(); ++i) box.include(part.footprints[i].moved(part.positions[i]));
    return box.grown(part.nodes.size() > 1 ? 8 : 2);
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
                const Point at = parts[k].positions[i] + shift;
                positions[parts[k].nodes[i]] = {std::round(at.x), std::round(at.y)};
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

Proportions proportions_of(const Graph& graph, bool panel) {
    std::size_t count = 0;
    double widest = 0;
    bool rings = false;
    for (const Node& node : graph.nodes) {
        if (!node.shown) continue;
        ++count;
        widest = std::max(widest, text_width(node.name, 1));
        rings |= node.ring.has_value();
    }
    // The radius here is the largest that a node may grow to in order to hold its name.
    Proportions sizes = count <= 8    ? Proportions{42, 14, true, 10, 280, 480, 9}
                        : count <= 20 ? Proportions{27, 13, true, 8, 130, 600, 7}
                        : count <= 100
                            ? Proportions{21, 13, true, 7, 105, 850, 6}
                            : Proportions{19, 11, true, 6, 75, 110 * std::sqrt(static_cast<double>(count)), 5};
    if (panel) {
        sizes.edge *= count <= 8 ? 0.6 : 0.75;
        sizes.span *= 0.5;
        sizes.radius = std::min(sizes.radius, 27.0);
    }
    const double needed = std::max(widest * sizes.font / 2 + 3, 0.55 * sizes.radius);
    sizes.names_inside = needed <= sizes.radius;
    sizes.radius = (sizes.names_inside ? needed : sizes.mark + 2) + (rings ? ring_width : 0);
    if (graph.directed()) sizes.loop = count <= 8 ? 19 : 14;
    return sizes;
}

Box name_box(const Node& node, const Proportions& sizes) {
    return Box::around({}, text_width(node.name, sizes.font) + 2, 1.25 * sizes.font);
}

std::vector<Point> lay_out(const Graph& graph, const Proportions& sizes) {
    std::vector<Component> parts = components_of(graph, sizes);
    for (Component& part : parts) lay_out_part(part, sizes);
    return pack_rows(parts, graph.nodes.size());
}

std::vector<Point> with_room(const Graph& graph, const Proportions& sizes, std::vector<Point> positions) {
    Component all;
    for (int v = 0; v < std::ssize(graph.nodes); ++v) {
        if (!graph.nodes[v].shown) continue;
        all.nodes.push_back(v);
        all.footprints.push_back(Box::around({}, 2 * sizes.radius + 2, 2 * sizes.radius + 2));
        all.positions.push_back(positions[v]);
    }
    if (all.nodes.empty()) return positions;
    if (const double gap = usual_gap(all.positions); gap < 2 * sizes.radius + 6) {
        const Box extent = extent_of(graph, positions);
        const double most = std::max(1.0, 5 * sizes.span / std::max(extent.width(), extent.height()));
        const double scale = std::min(std::max(0.7 * sizes.edge, 2 * sizes.radius + 50) / gap, most);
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
