#pragma once

#include <vector>

#include "base/block.hpp"
#include "solver/design.hpp"

namespace mnm {

/// A regression's candidates as cells of a ragged table that a scan fills 16 at a time. A row stands for one column
/// (the first row for none), and its cells for that column times each node column from `begin` on.
struct TermGrid {
    struct Row {
        int column;
        int begin;     ///< A multiple of 16 that never falls from row to row.
        int first;     ///< No candidate lies before this column. It never falls either.
        Index offset;  ///< The cell of column b is offset + b.
        float penalty;
    };

    /// With `all_products`, the terms of columns before `first_column` can be left out.
    TermGrid(const Design& design, const TermSet& terms, double product_penalty, int first_column = 0);

    [[nodiscard]] Term term(Index cell) const;

    int width;  ///< The node columns, rounded up to a multiple of 16.
    std::vector<Row> rows;
    /// Per cell, 1 / (sd * penalty), which turns a weighted sum into a gradient on the scale of lambda. It is 0 for
    /// a cell that is no candidate.
    Block<float> factors;
};

}  // namespace mnm
