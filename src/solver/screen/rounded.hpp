#pragma once

#include <cstdint>
#include <vector>

#include "base/block.hpp"
#include "solver/design.hpp"

namespace mnm {

/// The node columns as 16-bit integers, for `Design::rounded`, in chunks of `Kernels::scan_rows` rows. A chunk holds
/// them twice: in panels of 16 columns, as the right factors of a scan, and then one after another over the full range
/// of 16 bits. The second form replaces the doubles wherever reading those would be limited by memory.
struct RoundedColumns {
    Block<std::int16_t> values;
    std::vector<float> units;  ///< Per chunk, form and column; then each column's norm over all chunks.
};

[[nodiscard]] RoundedColumns round_columns(const Design& design, BlockMemory memory);

/// Where a chunk of rows lies in `RoundedColumns`.
struct RowChunk {
    RowChunk(const Design& design, Index chunk);
    [[nodiscard]] static Index count(const Design& design);

    Index row, length, padded, width;
    Index panels, columns;
    Index panel_units, column_units;
};

/// A column of the second form within a chunk. Column -1 is 1 in every row.
struct RoundedColumn {
    RoundedColumn(const Design& design, const RowChunk& chunk, int column);

    const std::int16_t* values;
    double unit = 1;
    double error = 0;  ///< Of any one value.
};

/// Writes a chunk of values in single precision, divided by their norm, which it returns.
double normalise(const double* values, const RowChunk& chunk, float* out);

/// Writes `count` columns of a chunk, which are `Kernels::scan_stride` apart, as panels for `Kernels::scan_panels`.
/// The last column is repeated to fill its panel.
void write_panels(const std::int16_t* columns, Index count, const RowChunk& chunk, std::int16_t* panels);

/// Sums of a term times a residual, from the rounded columns: good to about four digits, for a quarter of the bytes.
class RoughResidual {
public:
    struct Sum {
        double value = 0;
        double error = 0;
    };

    RoughResidual(const Design& design, const double* residual, double mean);

    /// sum_i w_i (r_i - mean) u_i for the term u.
    [[nodiscard]] Sum times(Term term) const;

private:
    const Design& design_;
    std::vector<float> values_;
    std::vector<double> norms_;  ///< Per chunk.
};

}  // namespace mnm
