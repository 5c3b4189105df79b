#pragma once

#include <string>
#include <vector>

#include "input/table/raw_table.hpp"

/// Warnings about numbers that probably stand for missing values, with the --missing to give.
namespace mnm::input {

/// By their size: a usual code, such as 99 or -77, far outside the column's other values.
void suspect_codes(const RawTable& table, const std::vector<int>& columns, std::vector<std::string>& warnings);
/// By their value label: 6 = "don't know" beside 5 = "always".
void suspect_value_labels(const RawTable& table, const std::vector<int>& numeric, std::vector<std::string>& warnings);

}  // namespace mnm::input
