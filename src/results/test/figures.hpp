#pragma once

#include "methods/test/result.hpp"
#include "plot/canvas/figure.hpp"

namespace mnm::plot {

/// The p-values of the `top` moderators with most evidence.
[[nodiscard]] Figure moderators_figure(const TestResult& result, std::size_t top);
/// The `count` edges that contribute most to one test, each at the moderator's levels.
[[nodiscard]] Figure changes_figure(const TestResult& result, const ModeratorTest& test, std::size_t count);

}  // namespace mnm::plot
