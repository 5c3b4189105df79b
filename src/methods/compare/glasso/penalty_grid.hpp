#pragma once

#include <cstddef>

#include "methods/compare/glasso/square.hpp"

namespace mnm {

/// Both methods choose a penalty from 100 values that fall geometrically from a largest one to a hundredth of it.
inline constexpr int grid_steps = 100;

/// The penalty at a step of the grid; step 0 gives exactly `largest`.
[[nodiscard]] double grid_penalty(double largest, int step);

/// What the extended BIC charges for an edge: log n + 4 gamma log p.
[[nodiscard]] double ebic_edge_cost(std::size_t rows, std::size_t variables, double gamma);

/// The pairs i < j whose entry is not zero.
[[nodiscard]] std::size_t count_edges(const Square& precision);

/// How a grid is searched for the least criterion.
enum class GridSearch {
    exhaustive,  ///< Every value is solved.
    bounded,     ///< Values are passed over where a lower bound on the criterion rules them out: see `is_firm`.
};

/// Whether an entry of the precision matrix keeps its sign and grows from a larger penalty to a smaller one. The
/// bounded search takes such an edge to be present at the penalties between. That is its one assumption: paths that
/// return to zero and out again on the same side exist, but one changes the choice only if the rest of the bound is
/// tight as well.
[[nodiscard]] inline bool is_firm(double sparser, double denser) {
    return (sparser != 0) & (sparser * (denser - sparser) >= 0);
}

/// The pairs i < j that are firm.
[[nodiscard]] std::size_t count_firm_edges(const Square& sparser, const Square& denser);

}  // namespace mnm
