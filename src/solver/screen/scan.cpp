#include "solver/screen/scan.hpp"

#include <algorithm>
#include <cmath>

#include "base/assert.hpp"
#include "solver/kernels/kernels.hpp"
#include "solver/screen/rounded.hpp"

namespace mnm {
namespace {

constexpr Index chunk_rows = Kernels::scan_rows;
constexpr Index left_stride = chunk_rows + 32;
constexpr Index left_rows = 10 * Kernels::scan_tile;  // 250 KB, which share the second-reference cache with a panel.

/// Adds one chunk's share to the entries of up to `left_rows` rows of the grid, and after the last applies the factors.
void scan_block(const Design& design, const TermGrid& grid, const RowChunk& chunk, std::span<const TermGrid::Row> rows,
                const std::int16_t* left, const float* left_units, float* entries) {
    const bool last = chunk.row + chunk.length == design.rows;
    float tile[Kernels::scan_tile * 16] = {};
    float units[16];
    for (int begin = rows.front().begin; begin < grid.width; begin += 16) {
        std::copy_n(&design.rounded_units[chunk.panel_units + begin], 16, units);
        const Index needed =
            std::partition_point(rows.begin(), rows.end(), [&](const auto& row) { return row.begin <= begin; }) -
            rows.begin();
        for (Index first = 0; first < needed; first += Kernels::scan_tile) {
            const Index count = std::min(Kernels::scan_tile, needed - first);
            for (const TermGrid::Row& row : rows.subspan(first, count)) {
                __builtin_prefetch(entries + row.offset + begin);
                __builtin_prefetch(&grid.factors[row.offset + begin]);
            }
            // At either end of the rows, half of a panel may hold no candidate. Its factors are 0.
            const int skipped = rows[first].first >= begin + 8 ? 8 : 0;
            const bool half = skipped > 0 || begin + 8 >= design.layout->node_columns();
            kernels().scan_panel(left + first * left_stride, count, left_stride,
                                 &design.rounded[chunk.panels + begin * chunk.padded + 2 * skipped], half,
                                 chunk.padded / 2, tile + skipped);
            for (Index i = 0; i < count; ++i) {
                const Index entry = rows[first + i].offset + begin;
                float sums[16] = {};
                if (chunk.row > 0) std::copy_n(entries + entry, 16, sums);
                for (int j = 0; j < 16; ++j) sums[j] += tile[16 * i + j] * left_units[first + i] * units[j];
                for (int j = 0; last && j < 16; ++j) sums[j] *= grid.factors[entry + j];
                std::copy_n(sums, 16, entries + entry);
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
