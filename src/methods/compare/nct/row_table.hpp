#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "data/dataset.hpp"
#include "methods/compare/glasso/square.hpp"

namespace mnm {

using RowList = std::span<const std::uint32_t>;

/// The values behind a RowTable: row by row, the columns (transformed and centred), a 1, and zeros up to a multiple
/// of four.
[[nodiscard]] std::vector<double> pack_rows(std::span<const Column> columns);

/// Pearson correlations within subsets of rows. A column that is constant in a subset correlates with nothing there.
class RowTable {
public:
    /// `packed` comes from `pack_rows` and must outlive the table.
    RowTable(std::span<const double> packed, std::size_t variables);

    [[nodiscard]] std::size_t rows() const { return packed_.size() / stride_; }
    [[nodiscard]] std::size_t variables() const { return variables_; }

    /// From values centred within the subset: accurate whatever the data. Returns false if a column is constant.
    bool correlate(RowList subset, Square& correlation) const;

    /// The same for two subsets that together hold every row once, at a fraction of the cost: only the smaller is
    /// read, and the other's sums of products are the total's minus its. O(n p^2) for the smaller n.
    bool correlate_both(std::array<RowList, 2> subsets, std::array<Square, 2>& correlations, Square& scratch) const;

private:
    [[nodiscard]] bool normalise(const Square& products, const Square& scale, Square& correlation) const;

    std::span<const double> packed_;
    std::size_t variables_;
    std::size_t stride_;
    Square total_;
};

}  // namespace mnm
