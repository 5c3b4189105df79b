#pragma once

#include <set>
#include <vector>

#include "plot/canvas/figure.hpp"
#include "plot/layout/arrangement.hpp"

namespace mnm::plot {

/// The number of groups of nodes that get colours of their own.
constexpr std::size_t group_colours = 9;

/// Width of an effect of size 0; widths grow in a straight line from there.
constexpr double thinnest = 0.7;

/// The size that gets the thickest line: the largest shown, but never so small that a faint effect looks strong.
[[nodiscard]] double width_scale(const std::vector<Effect>& effects, NetworkKind kind);

/// The graph's nodes with those of `effects` that have a place. Each effect is a group of the class "effect", whose
/// `data-variables` has its variables' numbers; one of weight 0 is there but hidden, for the report to reveal.
[[nodiscard]] Drawing draw_network(const Graph& graph, const std::vector<Effect>& effects,
                                   const Arrangement& arrangement, double scale);

/// The signs of the lines that these effects are drawn with.
[[nodiscard]] std::set<int> signs_in(const std::vector<Effect>& effects, NetworkKind kind);

/// Keys for these signs, and for the widths, shapes, groups and rings that occur in the graph.
[[nodiscard]] std::vector<std::vector<Key>> network_legend(const Graph& graph, const Arrangement& arrangement,
                                                           double scale, const std::set<int>& signs);

}  // namespace mnm::plot
