#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <vector>

#include "base/random.hpp"
#include "methods/test/rows.hpp"

/// Samples whose first variable is the moderator. It changes one or more edges by `effect`, and with an effect of 0
/// none.
namespace mnm::designs {

using Numbers = std::vector<double>;

inline Column column_of(Numbers values, int categories = 0) {
    Column column{.values = std::move(values)};
    if (categories > 0) column.variable.type = VariableType::categorical;
    for (int k = 0; k < categories; ++k) column.variable.categories.push_back(std::to_string(k));
    return column;
}

inline Numbers normals(Random& random, std::size_t count) {
    Numbers values(count);
    for (double& value : values) value = random.normal();
    return values;
}

inline Column groups_of(const std::vector<int>& sizes) {
    Numbers values;
    for (int g = 0; g < std::ssize(sizes); ++g) values.insert(values.end(), sizes[g], g);
    return column_of(values, static_cast<int>(sizes.size()));
}

/// Each node depends on the one before it by `link`. Every other link is moderated.
inline Dataset chain(Random& random, const Column& moderator, int nodes, double effect, double link = 0.5) {
    Dataset data{{moderator}};
    for (int j = 0; j < nodes; ++j) {
        Numbers values = normals(random, data.rows());
        for (std::size_t t = 0; j > 0 && t < values.size(); ++t) {
            values[t] += (link + (j % 2 == 1 ? effect * moderator.values[t] : 0)) * data.columns[j].values[t];
        }
        data.columns.push_back(column_of(values));
    }
    return data;
}

/// Five answers, of which about two thirds are the lowest.
inline Dataset as_skewed_items(Dataset data, std::size_t from) {
    for (std::size_t j = from; j < data.columns.size(); ++j) {
        for (double& value : data.columns[j].values) value = std::clamp(std::ceil((value - 0.4) / 0.6), 0.0, 4.0);
    }
    return data;
}

inline Dataset with_own_means_and_sds(Random& random, Dataset data) {
    const Column& groups = data.columns[0];
    for (std::size_t j = 1; j < data.columns.size(); ++j) {
        const Numbers means = normals(random, groups.variable.categories.size());
        const Numbers log_sds = normals(random, means.size());
        for (std::size_t t = 0; t < data.rows(); ++t) {
            const auto g = static_cast<std::size_t>(groups.values[t]);
            data.columns[j].values[t] = means[g] + std::exp(0.4 * log_sds[g]) * data.columns[j].values[t];
        }
    }
    return data;
}

/// A chain of logistic regressions: the log odds ratio of neighbours is 1 given all else, whatever the thresholds, and
/// that of other pairs is 0. The second group has more ones.
inline Dataset binary_chain(Random& random, const Column& groups, int nodes, double effect) {
    Dataset data{{groups}};
    for (int j = 0; j < nodes; ++j) {
        const double shift = 1 + 0.5 * random.normal();
        Numbers values(data.rows());
        for (std::size_t t = 0; t < values.size(); ++t) {
            const double link = j == 0 ? 0 : (1 + (j == 1 ? effect * groups.values[t] : 0)) * data.columns[j].values[t];
            values[t] = random.uniform() < 1 / (1 + std::exp(1.7 - shift * groups.values[t] - link)) ? 1 : 0;
        }
        data.columns.push_back(column_of(values, 2));
    }
    return data;
}

/// The covariate goes with the moderator, moves all means, and moderates an edge itself.
inline Dataset confounded(Random& random, double effect) {
    const Numbers covariate = normals(random, 300);
    Numbers moderator = normals(random, 300);
    for (std::size_t t = 0; t < moderator.size(); ++t) moderator[t] += covariate[t];
    Dataset data = chain(random, column_of(moderator), 8, effect);
    for (std::size_t t = 0; t < moderator.size(); ++t) {
        data.columns[8].values[t] += 0.3 * covariate[t] * data.columns[7].values[t];
        for (std::size_t j = 1; j < data.columns.size(); ++j) data.columns[j].values[t] += covariate[t];
    }
    data.covariates.push_back(column_of(covariate));
    return data;
}

/// Diaries of unequal length. People differ in their means and their edges; under a skewed state, also in how strongly
/// they react to it and in how it moderates. With a lag, all of this acts on the next row.
inline TestRows diaries(Random& random, bool trait, int lag, double effect) {
    constexpr int nodes = 6;
    Dataset data{std::vector<Column>(1 + nodes)};
    data.columns[0].variable.trait = trait;
    for (int person = 0; person < 40; ++person) {
        const Numbers means = normals(random, 1 + nodes);
        const Numbers links = normals(random, 1 + nodes);
        const Numbers moderation = normals(random, 1 + nodes);
        const double reaction = 1 + random.normal();
        Numbers noise(1 + nodes);
        Numbers now(1 + nodes);
        for (std::size_t t = 0, length = 15 + random.below(30); t < length; ++t) {
            const Numbers before = now;
            const Numbers& cause = lag > 0 ? before : now;
            for (double& value : noise) value = 0.4 * value + random.normal();
            now[0] = trait ? means[0] : std::exp(0.6 * noise[0]);
            data.columns[0].values.push_back(now[0]);
            for (int j = 1; j <= nodes; ++j) {
                const double change = (trait ? 0 : 0.1 * moderation[j]) + (j == 2 ? effect : 0);
                now[j] = noise[j] + (j > 1 ? (0.3 + 0.2 * links[j] + change * cause[0]) * cause[j - 1] : 0);
                data.columns[j].values.push_back(means[j] + now[j] + reaction * (now[0] + lag * before[0]));
            }
            data.occasions.person.push_back(person);
        }
    }
    return test_rows(data, {.lags = std::vector<std::int64_t>(lag, 1)});
}

}  // namespace mnm::designs
