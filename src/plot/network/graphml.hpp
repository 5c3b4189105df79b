#pragma once

#include <string>

#include "plot/layout/arrangement.hpp"

namespace mnm::plot {

/// The graph as GraphML, with its layout, for Gephi, Cytoscape, igraph or NetworkX. An effect that is drawn as a square
/// or triangle is a node with an edge to each of its variables. For `NetworkKind::nodewise` those edges are directed
/// and carry the nodewise estimates. So are those of a lagged model, which run from predictors to responses and have a
/// `lag`.
[[nodiscard]] std::string to_graphml(const Graph& graph, const Arrangement& arrangement);

}  // namespace mnm::plot
