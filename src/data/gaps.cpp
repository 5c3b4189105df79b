#include "data/gaps.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "data/sums.hpp"

namespace mnm {

std::vector<const Column*> all_columns(const Dataset& data) {
    std::vector<const Column*> columns;
    columns.reserve(data.columns.size() + data.covariates.size());
    for (const Column& column : data.columns) columns.push_back(&column);
    for (const Column& column : data.covariates) columns.push_back(&column);
    return columns;
}

std::size_t count_gaps(std::span<const double> values) {
    return static_cast<std::size_t>(
        sum_over(values.size(), [&](std::size_t i) { return std::isnan(values[i]) ? 1.0 : 0.0; }));
}

bool has_gaps(const Dataset& data) {
    return std::ranges::any_of(all_columns(data), [](const Column* column) { return count_gaps(column->values) > 0; });
}

std::vector<double> observed(std::vector<double> values) {
    std::erase_if(values, [](double value) { return std::isnan(value); });
    return values;
}

Dataset filled(Dataset data, const Fills& fills) {
    std::size_t next = 0;
    for (auto* columns : {&data.columns, &data.covariates}) {
        for (Column& column : *columns) {
            for (double& value : column.values) {
                if (std::isnan(value)) value = fills.at(next++);
            }
        }
    }
    return data;
}

Overlap::Overlap(const Dataset& data)
    : nodes_(static_cast<int>(data.columns.size())),
      rows_(data.rows() - std::count(data.weights.begin(), data.weights.end(), 0.0)),
      enough_(std::min<std::size_t>(20, (rows_ + 3) / 4)) {
    for (const Column* column : all_columns(data)) {
        std::vector<std::uint64_t>& bits = seen_.emplace_back((data.rows() + 63) / 64);
        std::size_t& gaps = gaps_.emplace_back(rows_);
        for (std::size_t row = 0; row < data.rows(); ++row) {
            if (std::isnan(column->values[row]) || (!data.weights.empty() && data.weights[row] == 0)) continue;
            bits[row / 64] |= std::uint64_t{1} << row % 64;
            --gaps;
        }
        if (gaps < rows_) continue;
        // Only a user's own imputations have such a column, as of plausible values. They are taken at their word.
        gaps = 0;
        for (std::size_t row = 0; row < data.rows(); ++row) bits[row / 64] |= std::uint64_t{1} << row % 64;
    }
}

std::size_t Overlap::rows_with(std::span<const int> variables) const {
    std::size_t rows = 0;
    for (std::size_t word = 0; word < seen_.front().size(); ++word) {
        std::uint64_t bits = ~std::uint64_t{0};
        for (const int variable : variables) bits &= seen_[variable][word];
        rows += std::popcount(bits);
    }
    return rows;
}

bool Overlap::suffices(std::span<const int> variables) const {
    std::size_t gaps = 0;
    for (const int variable : variables) gaps += gaps_[variable];
    return gaps + enough_ <= rows_ || rows_with(variables) >= enough_;
}

std::vector<std::array<int, 2>> Overlap::unseen_pairs() const {
    std::vector<std::array<int, 2>> pairs;
    for (int a = 0; a < nodes_; ++a) {
        for (int b = a + 1; b < nodes_; ++b) {
            if (!suffices(std::array{a, b})) pairs.push_back({a, b});
        }
    }
    return pairs;
}

GapCounts count_gaps(const Dataset& data) {
    GapCounts counts{.unseen_pairs = Overlap(data).unseen_pairs()};
    std::vector<char> incomplete(data.rows());
    for (const Column* column : all_columns(data)) {
        counts.cells += count_gaps(column->values);
        for (std::size_t row = 0; row < data.rows(); ++row) incomplete[row] |= std::isnan(column->values[row]) ? 1 : 0;
    }
    counts.rows = std::count(incomplete.begin(), incomplete.end(), 1);
    return counts;
}

}  // namespace mnm
