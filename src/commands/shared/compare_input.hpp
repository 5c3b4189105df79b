#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "methods/compare/groups.hpp"
#include "options/command.hpp"

namespace mnm {

/// The nodes and the groups that `mnm compare` was asked to compare.
struct CompareInput {
    std::vector<Column> nodes;
    std::vector<Groups> splits;  ///< At least one, and none with an obstacle.
    std::vector<SkippedSplit> skipped;
    std::string source;
    std::size_t rows_dropped = 0;
};

/// Reads the data and divides its rows as --split, --group and --paired ask. Of several splits, those that cannot be
/// used are skipped with a warning; an InputError explains why there is none.
[[nodiscard]] CompareInput read_compare_input(const Arguments& arguments, Context& context);

}  // namespace mnm
