#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "data/dataset.hpp"

/// Missing values. Variables are numbered as in a model: the nodes, and then the covariates.
namespace mnm {

/// The nodes, and then the covariates.
[[nodiscard]] std::vector<const Column*> all_columns(const Dataset& data);

[[nodiscard]] std::size_t count_gaps(std::span<const double> values);
[[nodiscard]] bool has_gaps(const Dataset& data);

/// The values that are not missing.
[[nodiscard]] std::vector<double> observed(std::vector<double> values);

/// One imputation: a value for each gap, variable by variable and within a variable by row.
using Fills = std::vector<double>;

[[nodiscard]] Dataset filled(Dataset data, const Fills& fills);

/// Which variables were observed in the same rows. It holds a bit per cell; rows of weight 0 count as missing.
class Overlap {
public:
    explicit Overlap(const Dataset& data);

    /// The number of rows that have all of these variables.
    [[nodiscard]] std::size_t rows_with(std::span<const int> variables) const;
    /// Whether the data can speak of an effect among these variables: 20 rows, or a quarter of all, have them.
    [[nodiscard]] bool suffices(std::span<const int> variables) const;
    /// The pairs of nodes for which it does not suffice, in ascending order.
    [[nodiscard]] std::vector<std::array<int, 2>> unseen_pairs() const;

private:
    int nodes_;
    std::size_t rows_;
    std::size_t enough_;
    std::vector<std::vector<std::uint64_t>> seen_;
    std::vector<std::size_t> gaps_;
};

/// What a model says about the gaps of its data.
struct GapCounts {
    std::size_t cells = 0;                         ///< Missing values of nodes and covariates.
    std::size_t rows = 0;                          ///< Rows that have any.
    std::vector<std::array<int, 2>> unseen_pairs;  ///< See `Overlap`.

    void fields(auto& visit) { visit(cells, rows, unseen_pairs); }
};

[[nodiscard]] GapCounts count_gaps(const Dataset& data);

}  // namespace mnm
