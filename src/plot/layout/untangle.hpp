#pragma once

#include <vector>

#include "plot/layout/springs.hpp"

namespace mnm::plot {

/// Connected nodes on their way to a layout.
struct Component {
    std::vector<int> nodes;  ///< Their numbers in the graph; the other fields count from 0 in this order.
    double apart = 0;        ///< The least distance between two of them.
    std::vector<Spring> springs;
    std::vector<Point> positions;
};

/// How hard the drawing is to read: long edges, crossings, and the edges that pass a node within `clearance`.
/// Strong edges count most.
[[nodiscard]] double tangle(const Component& component, double clearance);

/// Pushes nodes apart until none is too near another.
void remove_overlaps(Component& component);

/// Nudges nodes off the edges of others, where they would seem to be joined, but not too near another node.
void clear_edges(Component& component, double clearance);

}  // namespace mnm::plot
