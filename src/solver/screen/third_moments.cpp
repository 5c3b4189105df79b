#include "solver/screen/third_moments.hpp"

#include <algorithm>
#include <numeric>

#include <cmath>
#include "solver/kernels/kernels.hpp"
#include "solver/moments.hpp"
#include "solver/screen/ranking.hpp"

namespace mnm {

Slice third_moment_slice(const Design& design, int s) {
    const int columns = design.layout->node_columns();
    if (s + 2 >= columns) return {};
    // An entry's factor becomes the largest of its three regressions', so that its gradient bounds them all.
    TermGrid grid(design, {.response = -1, .all_products = true}, 1, s + 1);
    std::fill_n(grid.factors.begin(), grid.width - grid.rows[0].begin, 0);
    const float* with_s = inverse_sds_with(design, s);
    for (const TermGrid::Row& row : std::span(grid.rows).subspan(1)) {
        const float of_row = with_s[row.column];
        for (int b = row.column + 1; b < columns; ++b) {
            grid.factors[row.offset + b] = std::max(grid.factors[row.offset + b], std::max(of_row, with_s[b]));
        }
    }
    const Buffer<double> weighted(design.rows);
    write_term(design, {s}, 0, design.rows, true, weighted.data());
    const Scan scanned = scan(design, grid, weighted.data());

    const double share_left = static_cast<double>(columns - s) / columns;
    // Chance alone gives a gradient the sd 1 / sqrt(n), so the largest lie above this floor.
    const auto floor = static_cast<float>(2.2 / std::sqrt(design.total_weight));
    Ranking ranking(static_cast<Index>(1000 * share_left * share_left) + 4, floor);
    ranking.offer_all({&scanned, 1}, std::ssize(grid.factors));
    Slice slice;
    for (const Index entry : ranking.entries()) {
        const auto [a, b] = grid.term(entry);
        slice.moments.push_back({a, b, scanned.gradients[entry] / grid.factors[entry]});
    }
    const float norm = kernels().largest(column_norms(design, grid), grid.width);
    for (std::size_t i = 1; i < grid.rows.size(); ++i) {
        const TermGrid::Row& row = grid.rows[i];
        const float error = scanned.errors[i] * norm;
        const float factor = kernels().largest(&grid.factors[row.offset + row.begin], grid.width - row.begin);
        slice.bounds.error = std::max(slice.bounds.error, error);
        slice.bounds.omitted = std::max(slice.bounds.omitted, ranking.floor() + error * factor);
    }
    return slice;
}

ThirdMoments::ThirdMoments(const std::vector<Slice>& slices) : starts(slices.size() + 1) {
    const auto each_role = [&](const auto& visit) {
        for (int s = 0; s < std::ssize(slices); ++s) {
            for (const auto [a, b, value] : slices[s].moments) {
                visit(s, {a, b, value});
                visit(a, {s, b, value});
                visit(b, {s, a, value});
            }
        }
    };
    each_role([&](int node, ThirdMoment) { ++starts[node + 1]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    moments.resize(starts.back());
    std::vector<Index> next = starts;
    each_role([&](int node, ThirdMoment moment) { moments[next[node]++] = moment; });
    for (const Slice& slice : slices) bounds.push_back(slice.bounds);
}

Scan recall_scan(const ThirdMomentsView& moments, int node, const Design& design, const TermGrid& grid,
                 const double* weighted) {
    Scan result = scan(design, grid, weighted, false);
    const float* norms = column_norms(design, grid);
    const float least_norm = *std::min_element(norms, norms + design.layout->node_columns());
    std::vector<Index> offsets(grid.width);
    for (std::size_t i = 1; i < grid.rows.size(); ++i) {
        const TermGrid::Row& row = grid.rows[i];
        const SliceBounds& bounds = moments.bounds[std::min(node, row.column)];
        offsets[row.column] = row.offset;
        result.errors[i] = bounds.error / least_norm;
        result.omitted[i] = bounds.omitted / row.penalty;
    }
    for (Index k = moments.starts[node]; k < moments.starts[node + 1]; ++k) {
        const auto [a, b, value] = moments.moments[k];
        result.gradients[offsets[a] + b] = value * grid.factors[offsets[a] + b];
    }
    return result;
}

}  // namespace mnm
