#pragma once

#include <string>
#include <vector>

#include "input/table/raw_table.hpp"

namespace mnm::input {

/// Warnings about columns that can be fitted but are probably not what the user means: undeclared codes for missing
/// values, an ID, dates as numbers, a correlation matrix, a row of totals, Likert items as words, labels that differ
/// only in case. `numeric` and `categorical` are the columns in use. Linear time, apart from a column that may be an
/// ID.
[[nodiscard]] std::vector<std::string> find_suspicions(const RawTable& table, const std::vector<int>& numeric,
                                                       const std::vector<int>& categorical);

}  // namespace mnm::input
