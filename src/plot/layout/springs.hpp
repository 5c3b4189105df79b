#pragma once

#include <cstddef>
#include <vector>

#include "plot/canvas/geometry.hpp"

namespace mnm::plot {

struct Spring {
    int first = 0;
    int second = 0;
    double strength = 1;  ///< From 0 to 1; stronger springs end up shorter.
};

/// Positions for the nodes of a connected graph by the method of Fruchterman and Reingold (Boost.Graph), with a
/// pull to the middle that spreads them evenly over a disc. The same seed gives the same positions. Time is O(nodes^2).
[[nodiscard]] std::vector<Point> relax_springs(std::size_t nodes, const std::vector<Spring>& springs, unsigned seed);

}  // namespace mnm::plot
