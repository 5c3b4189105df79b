#pragma once

#include <vector>

#include "plot/canvas/geometry.hpp"
#include "plot/layout/layout_file.hpp"
#include "plot/layout/names.hpp"
#include "plot/network/graph.hpp"

namespace mnm::plot {

/// The sizes that suit a graph's number of nodes and the length of their names.
struct Proportions {
    double radius = 16;   ///< Of a node; with its ring, once a picture has rings.
    double mark = 8;      ///< Radius of a square or triangle.
    double spacing = 90;  ///< Usual distance between neighbouring nodes.
    double thickest = 8;  ///< Width of the strongest edge.
    double loop = 0;      ///< Radius of an arrow from a node to itself; 0 if the graph has no arrows.
    double number = 11;   ///< The font of weights.
};

/// Width of the predictability ring.
constexpr double ring_width = 5;

/// What all pictures of a model share.
struct Layout {
    Proportions sizes;
    std::vector<NodeName> names;   ///< By node.
    std::vector<Point> positions;  ///< By node.
    Places places;                 ///< For saving; also of the model's nodes that this picture does not show.
};

/// The sizes and names, with every node at the origin.
[[nodiscard]] Layout sized_for(const Graph& graph);

/// A position for each shown node, at which no two touch. Each connected part is laid out by springs that pull as
/// strongly as their effects, the least tangled of several starts is kept, and the parts are packed in rows. A
/// moderation effect pulls its three variables together. The result depends on the arguments alone.
[[nodiscard]] std::vector<Point> lay_out(const Graph& graph, const Proportions& sizes);

/// The shown nodes on a circle, clockwise from the top and group by group.
[[nodiscard]] std::vector<Point> on_circle(const Graph& graph, const Proportions& sizes);

/// A user's positions, made fit to draw: enlarged if the usual node has no room, as in the units of other programs,
/// and with the nodes that still touch pushed apart. Positions from `lay_out` stay as they are.
[[nodiscard]] std::vector<Point> with_room(const Graph& graph, const Proportions& sizes, std::vector<Point> positions);

/// The smallest box round the positions of the shown nodes.
[[nodiscard]] Box extent_of(const Graph& graph, const std::vector<Point>& positions);

}  // namespace mnm::plot
