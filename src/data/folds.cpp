#include "data/folds.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mnm {
namespace {

/// In random order, each cluster goes to the fold that has the fewest rows so far.
std::vector<int> folds_of_clusters(const std::vector<int>& clusters, int folds, Random& random) {
    std::vector<std::size_t> sizes(1 + std::ranges::max(clusters));
    for (const int cluster : clusters) ++sizes[cluster];
    std::vector<std::size_t> order(sizes.size());
    std::iota(order.begin(), order.end(), 0);
    random.shuffle(std::span(order));
    std::vector<std::size_t> fold_sizes(folds);
    std::vector<int> fold_of_cluster(sizes.size());
    for (const std::size_t cluster : order) {
        fold_of_cluster[cluster] = static_cast<int>(std::ranges::min_element(fold_sizes) - fold_sizes.begin());
        fold_sizes[fold_of_cluster[cluster]] += sizes[cluster];
    }
    std::vector<int> fold_of_row = clusters;
    for (int& fold : fold_of_row) fold = fold_of_cluster[fold];
    return fold_of_row;
}

}  // namespace

std::vector<int> assign_folds(const Dataset& data, int folds, Random random) {
    if (!data.clusters.empty()) return folds_of_clusters(data.clusters, folds, random);
    const std::size_t rows = data.rows();
    // A stratum is one category of one variable.
    std::vector<std::vector<std::size_t>> strata_of_row(rows);
    std::vector<std::size_t> sizes;
    for (const auto* columns : {&data.columns, &data.covariates}) {
        for (const auto& [variable, values] : *columns) {
            if (variable.type != VariableType::categorical) continue;
            const std::size_t first = sizes.size();
            sizes.resize(first + variable.categories.size());
            for (std::size_t row = 0; row < rows; ++row) {
                if (std::isnan(values[row])) continue;
                ++sizes[strata_of_row[row].emplace_back(first + static_cast<std::size_t>(values[row]))];
            }
        }
    }
    std::vector<std::size_t> rarest(rows, rows);
    for (std::size_t row = 0; row < rows; ++row) {
        for (const std::size_t stratum : strata_of_row[row]) rarest[row] = std::min(rarest[row], sizes[stratum]);
    }
    std::vector<std::size_t> order(rows);
    std::iota(order.begin(), order.end(), 0);
    random.shuffle(std::span(order));
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return rarest[a] < rarest[b]; });

    // A fold's load is the squared share that it already holds of each of the row's strata, and of all rows.
    const auto squared_share = [](std::size_t part, std::size_t whole) {
        const double share = static_cast<double>(part) / static_cast<double>(whole);
        return share * share;
    };
    std::vector<int> fold_of_row(rows);
    std::vector<std::size_t> held(sizes.size() * folds);
    std::vector<std::size_t> fold_sizes(folds);
    std::vector<double> load(folds);
    for (const std::size_t row : order) {
        for (int fold = 0; fold < folds; ++fold) {
            load[fold] = squared_share(fold_sizes[fold], rows);
            for (const std::size_t stratum : strata_of_row[row]) {
                load[fold] += squared_share(held[stratum * folds + fold], sizes[stratum]);
            }
        }
        const auto fold = static_cast<int>(std::min_element(load.begin(), load.end()) - load.begin());
        fold_of_row[row] = fold;
        ++fold_sizes[fold];
        for (const std::size_t stratum : strata_of_row[row]) ++held[stratum * folds + fold];
    }
    return fold_of_row;
}

}  // namespace mnm
