#pragma once

#include <span>

#include "base/executor.hpp"
#include "methods/compare/comparison.hpp"
#include "methods/compare/groups.hpp"

namespace mnm {

/// Compares the Gaussian networks over `columns` between the two groups of each of `splits`.
/// Precondition: every split passes `find_obstacle`, and with paired rows its groups are of one size.
///
/// The splits are tasks, and so are blocks of permutations. Splits whose groups have the same sizes have the same
/// permutations, so these are estimated once for all of them, and each split gets the result it would get alone.
[[nodiscard]] Comparison compare_groups(std::span<const Column> columns, const std::vector<Groups>& splits,
                                        const CompareOptions& options, Executor& executor);

}  // namespace mnm
