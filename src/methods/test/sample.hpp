#pragma once

#include <string>
#include <vector>

#include "methods/test/columns.hpp"
#include "methods/test/rows.hpp"

namespace mnm::test {

/// A column in the form that the test uses. Any column with two values counts as two groups.
struct Coded {
    std::string name;
    std::vector<std::string> groups;  ///< Empty for a continuous variable or a count.
    bool node = false;                ///< Only Gaussian and binary variables can be.
    std::vector<Values> values;       ///< Z-scores or indices of groups: at the row's own time, then at each lag.

    /// The z-scores, or an indicator for each group but the first.
    [[nodiscard]] std::vector<Values> columns(std::size_t time) const;
    void fields(auto& visit) { visit(name, groups, node, values); }
};

/// What the tests of all moderators share. Rows of weight 0 are gone, and those of a cluster lie together.
struct Sample {
    std::vector<Coded> variables;
    std::vector<Coded> covariates;
    Values roots;             ///< Per row, the root of its weight. The weights have mean 1.
    std::vector<int> starts;  ///< The first row of each cluster, and the number of rows; empty without clusters.
    std::vector<int> lags;
    /// Per variable, the others that it is regressed on. If this is empty, it is regressed on all.
    std::vector<std::vector<int>> neighbours;

    [[nodiscard]] std::size_t rows() const { return roots.size(); }
    /// The indices of `Coded::values` at which variables predict and moderate.
    [[nodiscard]] std::vector<std::size_t> predictor_times() const;
    /// The nodes, less this variable.
    [[nodiscard]] std::vector<int> nodes_besides(int moderator) const;
    /// The columns of the covariates, and of the variables besides the moderator that are no nodes.
    [[nodiscard]] std::vector<Values> adjusters(int moderator) const;
    void fields(auto& visit) { visit(variables, covariates, roots, starts, lags, neighbours); }
};

/// Without `neighbours`.
[[nodiscard]] Sample code_sample(const TestRows& rows);

}  // namespace mnm::test
