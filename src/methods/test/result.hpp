#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/words.hpp"

namespace mnm {

/// The p-value up to which summaries and `power` call a test significant.
inline constexpr double test_level = 0.05;

/// How the link between a moderator and the network is broken.
enum class Shuffle {
    rows,     ///< Its values are permuted among the rows.
    between,  ///< It is constant within clusters, and is permuted among them.
    within,   ///< It varies within clusters, each of which has its deviations reversed or not.
};

inline constexpr Words<Shuffle, 3> shuffle_words{{"rows", "between", "within"}};

struct TestOptions {
    std::vector<int> moderators;  ///< Indices of the variables.
    int permutations = 1000;
    std::uint64_t seed = 1;

    void fields(auto& visit) { visit(moderators, permutations, seed); }
};

/// What one edge contributes to a moderator's test.
struct EdgeChange {
    int first = 0;  ///< With a lag, the earlier variable.
    int second = 0;
    int lag = 0;
    double statistic = 0;   ///< The squared change over its variance: about 1 if the edge is constant.
    double p_adjusted = 1;  ///< For the number of edges. Never below the moderator's p-value.
    /// The edge's approximate strength at each level: a partial correlation, or with a lag a standardised slope.
    std::vector<double> strengths;

    void fields(auto& visit) { visit(first, second, lag, statistic, p_adjusted, strengths); }
};

struct ModeratorTest {
    int moderator = 0;
    bool continuous = true;
    Shuffle shuffle = Shuffle::rows;
    std::int64_t units = 0;           ///< The rows or clusters that were shuffled.
    std::int64_t smallest_group = 0;  ///< In those units; 0 for a continuous moderator or `Shuffle::within`.
    std::vector<std::string> levels;  ///< Its groups, or one sd to either side of its mean.
    std::int64_t edges_tested = 0;
    double overall = 0;  ///< All edges' squared changes over their variances.
    double largest = 0;  ///< The largest `EdgeChange::statistic`.
    double p_value = 1;
    double p_adjusted = 1;          ///< For the number of moderators.
    int closest = 0;                ///< The node that is most related to the moderator...
    double correlation = 0;         ///< ...and the size of their correlation, given the covariates.
    std::vector<EdgeChange> edges;  ///< Those with the largest statistics, in descending order.

    void fields(auto& visit) {
        visit(moderator, continuous, shuffle, units, smallest_group, levels, edges_tested, overall, largest, p_value,
              p_adjusted, closest, correlation, edges);
    }
};

/// "1 person", "30 people".
[[nodiscard]] std::string counted_units(std::size_t count, const std::string& unit);

struct TestResult {
    TestOptions options;
    std::size_t rows = 0;
    std::size_t rows_dropped = 0;  ///< For their missing values.
    std::vector<std::string> variables;
    std::vector<std::string> adjusted;  ///< The covariates, and the variables that are no nodes.
    std::string unit;                   ///< As in `TestRows`.
    std::string cluster;                ///< The column that names people or other clusters, if any.
    std::vector<int> lags;
    bool weighted = false;
    bool binary = false;  ///< Whether some node is.
    bool sparse = false;  ///< Whether the lasso chose what each node is regressed on.
    std::vector<ModeratorTest> tests;
};

}  // namespace mnm
