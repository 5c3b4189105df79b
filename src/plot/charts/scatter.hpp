#pragma once

#include <vector>

#include "data/dataset.hpp"
#include "plot/canvas/figure.hpp"

namespace mnm::plot {

/// Shows why the regressions of three variables disagree about a moderation effect (Haslbeck, Borsboom and Waldorp's
/// appendix). Each row has one of them against a second, in a panel for each value or quarter of the third, with the
/// least-squares line of the rows in that panel. Values that repeat are jittered in the picture, but not for the line.
/// If `directed`, there is only one row: the first against the third, by the second.
[[nodiscard]] Figure scatter_figure(const Dataset& data, const std::vector<int>& triple, bool directed = false);

}  // namespace mnm::plot
