#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "methods/study/estimate.hpp"
#include "report/table.hpp"

namespace mnm {

/// An empty table for reading, with a column for each sample size after the `leading` ones.
[[nodiscard]] inline Table size_table(std::vector<Heading> leading, const std::vector<std::size_t>& sizes) {
    for (const std::size_t size : sizes) leading.emplace_back(std::to_string(size), 2);
    return {std::move(leading)};
}

/// Blank if the figure is defined in too few of the `replications`.
[[nodiscard]] inline Cell shown_cell(const MeanShare& estimate, std::size_t replications) {
    return estimate.replications >= std::min(fewest_shown_replications, replications) ? Cell(estimate.value) : Cell();
}

}  // namespace mnm
