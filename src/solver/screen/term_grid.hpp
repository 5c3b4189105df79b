#pragma once

#include <vector>

#include "base/block.hpp"
#include "solver/design.hpp"

namespace mnm {

/// A regression's candidates as the entries of a ragged table, which a scan (see screen.hpp) fills 16 at a time. The
/// first row holds the node columns themselves; each other row holds one column times every node column from `begin`
/// on.
struct TermGrid {
    struct Row {
        int column;
        int begin;     ///< A multiple of 16 that never decreases from row to row.
        int first;     ///< No candidate lies before this column. It never decreases either.
        Index offset;  ///< The entry of column b is offset + b.
        float penalty;
    };

    /// With `all_products`, the terms of columns before `first_column` can be left out.
    TermGrid(const Design& design, const TermSet& terms, double product_penalty, int first_column = 0);

    [[nodiscard]] Term term(Index entry) const;

    int width;  ///< The node columns, rounded up to a multiple of 16.
    std::vector<Row> rows;
    /// Per entry, 1 / (sd * penalty), which turns a weighted sum into a gradient on the scale of lambda. It is 0 for
    /// an entry that is no candidate.
    Block<float> factors;
};

}  // namespace mnm
