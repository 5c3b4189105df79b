#pragma once

#include <vector>

#include "plot/layout/springs.hpp"

namespace mnm::plot {

/// Connected nodes on their way to a layout.
struct Component {
    std::vector<int> nodes;       ///< Their numbers in the graph; the other fields count from 0 in this order.
    std::vector<Box> footprints;  ///< The room that each needs, about its position.
    std::vector<Spring> springs;
    std::vector<Point> positions;
};

/// How hard the drawing is to read: the crossings of edges, and the edges that pass a node within `clearance`.
[[nodiscard]] double tangle(const Component& component, double clearance);

/// Pushes nodes apart until no footprints overlap.
void remove_overlaps(Component& component);

/// Nudges nodes off the edges of others, where they would seem to be joined, without making footprints overlap.
void clear_edges(Component& component, double clearance);

}  // namespace mnm::plot
