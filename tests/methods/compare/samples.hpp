#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <vector>

#include "base/random.hpp"
#include "methods/compare/nct/row_table.hpp"

namespace mnm::samples {

struct Recipe {
    std::size_t rows = 100;
    std::size_t variables = 6;
    double chain = 0.3;     ///< The slope of every other variable on the one before it.
    double factor = 0;      ///< The loading of all variables on a common factor.
    double moderation = 0;  ///< The slope of the second variable on the first, where the last is positive.
    std::uint64_t seed = 1;
};

inline std::vector<Column> draw(const Recipe& recipe) {
    Random random(recipe.seed, Purpose::test);
    std::vector<Column> columns(recipe.variables);
    for (std::size_t row = 0; row < recipe.rows; ++row) {
        const double common = recipe.factor * random.normal();
        for (std::size_t j = 0; j < recipe.variables; ++j) {
            const double inherited = j % 2 == 1 ? recipe.chain * columns[j - 1].values.back() : 0;
            columns[j].values.push_back(common + inherited + random.normal());
        }
        if (columns.back().values.back() > 0) columns[1].values.back() += recipe.moderation * columns[0].values.back();
    }
    for (std::size_t j = 0; j < recipe.variables; ++j) columns[j].variable.name = "V" + std::to_string(j + 1);
    return columns;
}

/// From sparse to dense, and from fewer rows than variables to many.
inline Recipe varied(std::uint64_t seed) {
    Random random(seed, Purpose::test, 1);
    return {.rows = static_cast<std::size_t>(8 * std::pow(200, random.uniform())),
            .variables = 2 + random.below(11),
            .chain = random.uniform(),
            .factor = seed % 2 == 0 ? 0 : 1.5 * random.uniform(),
            .moderation = random.uniform(),
            .seed = seed};
}

inline Square correlation_of(const std::vector<Column>& columns, std::vector<std::uint32_t> rows = {}) {
    if (rows.empty()) {
        rows.resize(columns.front().values.size());
        std::iota(rows.begin(), rows.end(), 0);
    }
    const std::vector<double> packed = pack_rows(columns);
    Square correlation;
    RowTable(packed, columns.size()).correlate(rows, correlation);
    return correlation;
}

inline Square square(std::size_t size, std::vector<double> values) {
    Square matrix(size);
    matrix.values = std::move(values);
    return matrix;
}

/// The largest difference of an entry; NaN if there is one.
inline double distance(const Square& a, const Square& b) {
    double largest = 0;
    for (std::size_t i = 0; i < a.values.size(); ++i) {
        const double difference = std::abs(a.values[i] - b.values.at(i));
        if (std::isnan(difference)) return difference;
        largest = std::max(largest, difference);
    }
    return largest;
}

inline bool same_zeros(const Square& a, const Square& b) {
    return std::equal(a.values.begin(), a.values.end(), b.values.begin(), b.values.end(),
                      [](double x, double y) { return (x == 0) == (y == 0); });
}

}  // namespace mnm::samples
