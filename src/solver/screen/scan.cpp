#include "solver/screen/scan.hpp"

#include <algorithm>
#include <cmath>

#include "base/assert.hpp"
#include "solver/kernels/kernels.hpp"
#include "solver/screen/rounded.hpp"

namespace mnm {
namespace {

constexpr Index chunk_rows = Kernels::scan_rows;
constexpr Index left_stride = Kernels::scan_stride;
constexpr Index tile_rows = 12;
constexpr Index left_rows = 5 * tile_rows;  // 250 KB, which share the second-level cache with two panels.

/// Adds one chunk's share to the entries of up to `left_rows` rows of the grid, and after the last applies the factors.
void scan_block(const Design& design, const TermGrid& grid, const RowChunk& chunk, std::span<const TermGrid::Row> rows,
                const std::int16_t* left, const float* left_units, float* entries) {
    const bool last = chunk.row + chunk.length == design.rows;
    constexpr int width = Kernels::scan_width;
    float tile[tile_rows * width] = {};
    for (int begin = rows.front().begin; begin < grid.width; begin += width) {
        const int end = std::min(begin + width, grid.width);
        for (Index first = 0; first < std::ssize(rows) && rows[first].begin < end; first += tile_rows) {
            Index count = 0;
            for (; count < tile_rows && first + count < std::ssize(rows) && rows[first + count].begin < end; ++count) {
                const TermGrid::Row& row = rows[first + count];
                for (int b = std::max(begin, row.begin); b < end; b += 16) {
                    __builtin_prefetch(entries + row.offset + b);
                    __builtin_prefetch(&grid.factors[row.offset + b]);
                }
            }
            // The kernel skips the columns that are no candidates in any of these rows. Their factors are 0.
            kernels().scan_panels(left + first * left_stride, count,
                                  &design.rounded[chunk.panels + begin * chunk.padded],
                                  std::max(rows[first].first - begin, 0),
                                  std::min(end, design.layout->node_columns()) - begin, chunk.padded, tile);
            for (Index i = 0; i < count; ++i) {
                const TermGrid::Row& row = rows[first + i];
                for (int b = std::max(begin, row.begin); b < end; b += 16) {
                    const float* units = &design.rounded_units[chunk.panel_units + b];
                    float sums[16] = {};
                    if (chunk.row > 0) std::copy_n(entries + row.offset + b, 16, sums);
                    for (int j = 0; j < 16; ++j)
                        sums[j] += tile[width * i + b - begin + j] * left_units[first + i] * units[j];
                    for (int j = 0; last && j < 16; ++j) sums[j] *= grid.factors[row.offset + b + j];
                    std::copy_n(sums, 16, entries + row.offset + b);
                }
            }
        }
    }
}

}  // namespace

Scan scan(const Design& design, const TermGrid& grid, const double* weighted, bool products) {
    MNM_ASSERT(std::ssize(design.rounded) == 2 * grid.width * round_up(design.rows, 16));
    const Index entries = std::ssize(grid.factors);
    const Index height = products ? std::ssize(grid.rows) : 1;
    Scan result{Buffer<float>(entries), std::vector<float>(grid.rows.size()), std::vector<float>(grid.rows.size())};
    if (!products) std::fill_n(result.gradients.data(), entries, 0);
    const Buffer<std::int16_t> left(std::min(height, left_rows) * left_stride);
    float left_units[left_rows];
    float residual[chunk_rows];
    std::vector<double> left_squares(height);
    std::vector<double> column_squares(height);

    const Index chunks = RowChunk::count(design);
    for (Index index = 0; index < chunks; ++index) {
        const RowChunk chunk(design, index);
        const double norm = normalise(weighted + chunk.row, chunk, residual);
        for (Index first = 0; first < height; first += left_rows) {
            const auto rows = std::span(grid.rows).subspan(first, std::min(left_rows, height - first));
            for (Index i = 0; i < std::ssize(rows); ++i) {
                const RoundedColumn column(design, chunk, rows[i].column);
                const double unit =
                    norm * column.unit *
                    kernels().round_product(residual, column.values, chunk.padded, &left[i * left_stride]);
                left_units[i] = static_cast<float>(unit);
                left_squares[first + i] += unit * unit;
                column_squares[first + i] += norm * column.error * norm * column.error;
            }
            scan_block(design, grid, chunk, rows, left.data(), left_units, result.gradients.data());
        }
    }

    // The second part covers the second-order term and the single-precision arithmetic, here and in the callers.
    const double relative = std::sqrt(static_cast<double>(std::min(design.rows, chunk_rows))) / Kernels::rounded_norm +
                            2e-7 * static_cast<double>(chunks + 100);
    for (Index i = 0; i < height; ++i) {
        result.errors[i] = static_cast<float>(relative * Kernels::rounded_norm * std::sqrt(left_squares[i]) +
                                              std::sqrt(column_squares[i]));
    }
    return result;
}

}  // namespace mnm
