#pragma once

#include "methods/study/power_result.hpp"
#include "methods/study/study_result.hpp"
#include "plot/canvas/figure.hpp"
#include "plot/network/graph.hpp"

namespace mnm::plot {

/// Measures against the sample size: a row of panels for each type of effect, a column for each measure and a curve
/// for each method. With one method the types of effect are the curves. `cells` is a study's `recovery` or `errors`.
[[nodiscard]] Figure study_figure(const std::vector<StudyCell>& cells, std::string description);

/// Each effect's chance of being found, and the precision, against the sample size. Without `top`, the 8 strongest
/// pairwise and the 8 strongest moderation effects.
[[nodiscard]] Figure power_figure(const PowerResult& power, const Excerpt& excerpt);

}  // namespace mnm::plot
