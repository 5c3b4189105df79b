#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "methods/compare/glasso/square.hpp"
#include "methods/compare/options.hpp"

namespace mnm {

/// A statistic beside its permutations.
struct PermutationTest {
    double statistic = 0;
    std::size_t exceedances = 0;  ///< Permutations whose statistic is at least as large.
    double p_value = 1;

    void fields(auto& visit) { visit(statistic, exceedances, p_value); }
};

/// One pair of variables, a < b, in the two networks.
struct EdgeComparison {
    std::size_t a = 0;
    std::size_t b = 0;
    double difference = 0;                ///< Partial correlation in the second group minus that in the first.
    bool differs = false;                 ///< NCT: `p_adjusted` is below the level. FGL: the difference is not zero.
    std::optional<PermutationTest> test;  ///< NCT, for the tested pairs.
    double p_adjusted = 1;                ///< Meaningful with `test`.

    void fields(auto& visit) { visit(a, b, difference, differs, test, p_adjusted); }
};

/// What the Network Comparison Test says about the networks as wholes.
struct GlobalTests {
    PermutationTest structure;           ///< The largest difference of an edge.
    PermutationTest strength;            ///< The difference of `strengths`.
    std::array<double, 2> strengths{};   ///< Each network's sum of edge weights.
    std::vector<double> null_structure;  ///< The statistic in each permutation.
    std::vector<double> null_strength;

    void fields(auto& visit) { visit(structure, strength, strengths, null_structure, null_strength); }
};

/// The networks of two groups of rows.
struct NetworkPair {
    std::array<Square, 2> networks;     ///< Partial correlations.
    std::array<double, 2> lambdas{};    ///< NCT: each group's penalty. FGL: lambda1 and lambda2.
    std::vector<EdgeComparison> edges;  ///< Every pair, in the order (0, 1), (0, 2), ..., (1, 2), ...
    std::optional<GlobalTests> global;  ///< NCT.
    std::optional<double> criterion;    ///< FGL: the information criterion at `lambdas`.
    std::vector<std::string> warnings;

    void fields(auto& visit) { visit(networks, lambdas, edges, global, criterion, warnings); }
};

/// Where the pair a < b stands in NetworkPair::edges.
[[nodiscard]] inline std::size_t pair_position(std::size_t variables, std::size_t a, std::size_t b) {
    return a * variables - a * (a + 1) / 2 + b - a - 1;
}

[[nodiscard]] inline bool is_in_either(const NetworkPair& pair, const EdgeComparison& edge) {
    return pair.networks[0](edge.a, edge.b) != 0 || pair.networks[1](edge.a, edge.b) != 0;
}

/// Every pair of the two networks with its difference, untested and not flagged.
[[nodiscard]] std::vector<EdgeComparison> pair_up_edges(const std::array<Square, 2>& networks);

/// How the rows were divided.
struct Division {
    std::string by;                     ///< The split variable or the group column.
    std::optional<double> median;       ///< Of a split: the first group lies strictly below it.
    std::array<std::string, 2> labels;  ///< For titles: "V13 < 0.02" and "V13 >= 0.02", or "sex = f" and "sex = m".
    std::array<std::size_t, 2> rows{};

    void fields(auto& visit) { visit(by, median, labels, rows); }
};

struct ComparedSplit {
    Division division;
    NetworkPair pair;
};

/// A variable of `--split all` whose median split cannot be used.
struct SkippedSplit {
    std::string by;
    std::string reason;
};

/// The result of `mnm compare`.
struct Comparison {
    CompareOptions options;
    std::vector<std::string> variables;  ///< The nodes, the same in every split.
    std::vector<std::string> texts;      ///< By node, as in `Variable`.
    std::vector<std::string> groups;     ///< Likewise.
    std::vector<ComparedSplit> splits;   ///< At least one; several for `--split all`.
    std::vector<SkippedSplit> skipped;
    std::string source;            ///< The data file, as the user named it.
    std::size_t rows_dropped = 0;  ///< For their missing values.
};

}  // namespace mnm
