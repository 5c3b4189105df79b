#pragma once

#include <vector>

#include "plot/canvas/geometry.hpp"
#include "plot/network/graph.hpp"

namespace mnm::plot {

/// The sizes that suit a graph's number of nodes and the length of their names.
struct Proportions {
    double radius = 16;  ///< Of a node, with its ring.
    double font = 13;
    bool names_inside = true;  ///< Otherwise beside their nodes.
    double mark = 8;           ///< Radius of a square or triangle.
    double edge = 110;         ///< Usual length of an edge.
    double span = 620;         ///< Beyond this width a drawing is curled and its edges are shortened.
    double thickest = 7;       ///< Width of the strongest edge.
    double loop = 0;           ///< Radius of an arrow from a node to itself; 0 if the graph has no arrows.
};

/// Width of the predictability ring.
constexpr double ring_width = 5;

/// A `panel` stands beside others, and has shorter edges so that its text stays legible when all are scaled to a page.
[[nodiscard]] Proportions proportions_of(const Graph& graph, bool panel);

/// The room for a node's name, about the origin.
[[nodiscard]] Box name_box(const Node& node, const Proportions& sizes);

/// A position for each shown node, at which neither nodes nor their names overlap. Each connected part is laid out by
/// springs, the least tangled of several starts is kept, and the parts are packed in rows. A moderation effect pulls
/// its three variables together. The result depends on the arguments alone.
[[nodiscard]] std::vector<Point> lay_out(const Graph& graph, const Proportions& sizes);

/// A user's positions, made fit to draw: enlarged if the usual node has no room, as in the units of other programs,
/// and with the nodes that still touch pushed apart. Positions from `lay_out` stay as they are.
[[nodiscard]] std::vector<Point> with_room(const Graph& graph, const Proportions& sizes, std::vector<Point> positions);

/// The smallest box round the positions of the shown nodes.
[[nodiscard]] Box extent_of(const Graph& graph, const std::vector<Point>& positions);

}  // namespace mnm::plot
