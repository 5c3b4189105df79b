#include "methods/compare/nct/row_table.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>

#include "data/scaling.hpp"

namespace mnm {
namespace {

constexpr std::size_t tile = 4;
constexpr std::size_t cached_rows = 128;

/// A variance that is a smaller share of the sums it was taken from has lost too many digits to cancellation.
constexpr double least_variance_share = 1e-5;

std::size_t stride_for(std::size_t variables) {
    return (variables + tile) / tile * tile;
}

/// Adds the rows' products of four columns with four columns, which stay in eight vector registers.
void add_tile(const double* table, RowList rows, std::size_t left, std::size_t right, Square& products) {
    using Two = double __attribute__((vector_size(16)));
    std::array<Two, 2 * tile> sums{};
    for (const std::uint32_t row : rows) {
        const double* values = table + row * products.size;
        Two low;
        Two high;
        std::memcpy(&low, values + right, sizeof low);
        std::memcpy(&high, values + right + 2, sizeof high);
        for (std::size_t i = 0; i < tile; ++i) {
            sums[2 * i] += values[left + i] * low;
            sums[2 * i + 1] += values[left + i] * high;
        }
    }
    for (std::size_t i = 0; i < tile; ++i) {
        for (std::size_t j = 0; j < tile; ++j) products(left + i, right + j) += sums[2 * i + j / 2][j % 2];
    }
}

/// The lower triangle of X'X over some rows. Thanks to the column of ones it holds the sums and the count too.
void sum_products(const double* table, std::size_t stride, RowList rows, Square& products) {
    products.size = stride;
    products.values.assign(stride * stride, 0);
    for (std::size_t start = 0; start < rows.size(); start += cached_rows) {
        const RowList chunk = rows.subspan(start, std::min(cached_rows, rows.size() - start));
        for (std::size_t left = 0; left < stride; left += tile) {
            for (std::size_t right = 0; right <= left; right += tile) add_tile(table, chunk, left, right, products);
        }
    }
}

Square sum_all_products(std::span<const double> table, std::size_t stride) {
    std::vector<std::uint32_t> rows(table.size() / stride);
    std::iota(rows.begin(), rows.end(), 0);
    Square products;
    sum_products(table.data(), stride, rows, products);
    return products;
}

}  // namespace

std::vector<double> pack_rows(std::span<const Column> columns) {
    const std::size_t stride = stride_for(columns.size());
    const std::size_t rows = columns.front().values.size();
    std::vector<double> packed(rows * stride);
    for (std::size_t j = 0; j < columns.size(); ++j) {
        const std::vector<double> values = to_model_scale(columns[j], learn_scaling(columns[j]));
        const double mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(rows);
        for (std::size_t i = 0; i < rows; ++i) packed[i * stride + j] = values[i] - mean;
    }
    for (std::size_t i = 0; i < rows; ++i) packed[i * stride + columns.size()] = 1;
    return packed;
}

RowTable::RowTable(std::span<const double> packed, std::size_t variables)
    : packed_(packed),
      variables_(variables),
      stride_(stride_for(variables)),
      total_(sum_all_products(packed, stride_)) {}

bool RowTable::correlate(RowList subset, Square& correlation) const {
    // Taking off the first row makes a constant column exactly zero.
    std::vector<double> centred(subset.size() * stride_);
    std::vector<double> sums(variables_);
    const double* first = &packed_[subset.front() * stride_];
    for (std::size_t i = 0; i < subset.size(); ++i) {
        const double* row = &packed_[subset[i] * stride_];
        for (std::size_t j = 0; j < variables_; ++j) sums[j] += centred[i * stride_ + j] = row[j] - first[j];
        centred[i * stride_ + variables_] = 1;
    }
    for (double& sum : sums) sum /= static_cast<double>(subset.size());
    for (std::size_t i = 0; i < subset.size(); ++i) {
        for (std::size_t j = 0; j < variables_; ++j) centred[i * stride_ + j] -= sums[j];
    }
    const Square products = sum_all_products(centred, stride_);
    return normalise(products, products, correlation);
}

bool RowTable::correlate_both(std::array<RowList, 2> subsets, std::array<Square, 2>& correlations,
                              Square& scratch) const {
    const std::size_t smaller = subsets[1].size() < subsets[0].size() ? 1 : 0;
    const auto finish = [&](std::size_t group, const Square& scale) {
        return normalise(scratch, scale, correlations[group]) || correlate(subsets[group], correlations[group]);
    };
    sum_products(packed_.data(), stride_, subsets[smaller], scratch);
    const bool smaller_varies = finish(smaller, scratch);
    for (std::size_t i = 0; i < scratch.values.size(); ++i) scratch.values[i] = total_.values[i] - scratch.values[i];
    return finish(1 - smaller, total_) && smaller_varies;
}

/// Returns false, and gives a column no correlations, if its variance is lost beside its sum of squares in `scale`.
bool RowTable::normalise(const Square& products, const Square& scale, Square& correlation) const {
    const std::size_t p = variables_;
    if (correlation.size != p) correlation = Square(p);
    const double* sums = products.row(p);
    const double per_row = 1 / sums[p];
    bool all_vary = true;
    for (std::size_t i = 0; i < p; ++i) {
        const double squares = products(i, i) - sums[i] * sums[i] * per_row;
        const bool varies = squares > least_variance_share * scale(i, i);
        all_vary = all_vary && varies;
        correlation(i, i) = varies ? 1 / std::sqrt(squares) : 0;  // The diagonal holds the factors for a moment.
        for (std::size_t j = 0; j < i; ++j) {
            const double product = products(i, j) - sums[i] * sums[j] * per_row;
            correlation(i, j) = correlation(j, i) = product * correlation(i, i) * correlation(j, j);
        }
    }
    for (std::size_t i = 0; i < p; ++i) correlation(i, i) = 1;
    return all_vary;
}

}  // namespace mnm
