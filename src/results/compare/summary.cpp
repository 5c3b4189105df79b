#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "methods/compare/glasso/penalty_grid.hpp"
#include "methods/compare/words.hpp"
#include "report/effects.hpp"
#include "results/compare/view.hpp"

namespace mnm {
namespace {

struct EdgeInSplit {
    const ComparedSplit* split;
    const EdgeComparison* edge;
};

bool is_tested(const Comparison& comparison) {
    return comparison.options.method == CompareMethod::nct;
}

std::string describe_nct(const NctOptions& options) {
    std::string text = fmt::format("a graphical lasso for each group, by EBIC (gamma {}); {}{}", options.gamma,
                                   counted(options.permutations, "permutation"), options.paired ? " within pairs" : "");
    if (options.weights != EdgeWeights::absolute) text += "; " + edge_weights_words(options.weights) + " edge weights";
    if (options.formula == PValueFormula::proportion) text += "; p-values as plain proportions";
    return text;
}

std::string describe_fgl(const FglOptions& options) {
    const std::string criterion = options.criterion == FglCriterion::ebic
                                      ? fmt::format("EBIC (gamma {})", options.gamma)
                                  : options.criterion == FglCriterion::bic ? "BIC"
                                                                           : "AIC";
    const auto penalty = [&](const std::optional<double>& given) { return given ? "given" : "by " + criterion; };
    return fmt::format("both groups jointly; lambda1 {}, lambda2 {}{}{}{}", penalty(options.lambda1),
                       penalty(options.lambda2), options.weigh_by_size ? "; groups weighted by size" : "",
                       options.penalize_diagonal ? "; diagonal penalised" : "",
                       options.count_unique ? "; fused edges counted once" : "");
}

/// When an edge is said to differ.
std::string describe_decision(const Comparison& comparison) {
    if (!is_tested(comparison)) return "an edge differs if its two weights are not equal";
    const NctOptions& options = comparison.options.nct;
    const std::size_t p = comparison.variables.size();
    const std::string family = counted(options.edges.empty() ? p * (p - 1) / 2 : options.edges.size(), "pair");
    return fmt::format("an edge differs if p < {}, {} for testing {}{}", options.level,
                       options.adjustment == Adjustment::none
                           ? "not adjusted"
                           : "adjusted (" + adjustment_words(options.adjustment) + ")",
                       family, comparison.splits.size() > 1 ? " in its split" : "");
}

std::string comparison_facts(const Comparison& comparison) {
    const auto& sizes = comparison.splits[0].division.rows;
    std::string rows = fmt::format("{} used", sizes[0] + sizes[1]);
    if (comparison.rows_dropped > 0) rows += fmt::format(", {} dropped for missing values", comparison.rows_dropped);
    std::vector<std::string> skipped;
    skipped.reserve(comparison.skipped.size());
    for (const SkippedSplit& split : comparison.skipped) skipped.push_back(split.by);
    const bool tested = is_tested(comparison);
    return fmt::format("{} of {}\n", tested ? "Network Comparison Test" : "Fused Graphical Lasso",
                       printable(comparison.source)) +
           fact("Rows", rows) + fact("Variables", std::to_string(comparison.variables.size())) +
           fact("Estimation", tested ? describe_nct(comparison.options.nct) : describe_fgl(comparison.options.fgl)) +
           fact("Decision", describe_decision(comparison)) + fact("Not split", some_of(skipped));
}

std::string one_split_section(const ComparedSplit& split) {
    const auto& [division, pair] = split;
    Table groups{{"group", "rows", "edges", "strength", {"lambda", 4}}};
    for (std::size_t k = 0; k < 2; ++k) {
        groups.add({fmt::format("{}: {}", k + 1, division.labels[k]), division.rows[k], count_edges(pair.networks[k]),
                    pair.global ? pair.global->strengths[k] : NAN, pair.global ? pair.lambdas[k] : NAN});
    }
    const std::string text = "\nGroups\n" + to_text(groups);
    if (!pair.global) {
        return text + fmt::format("\nPenalties: lambda1 {:.4g} (sparsity), lambda2 {:.4g} (fusion); criterion {:.2f}\n",
                                  pair.lambdas[0], pair.lambdas[1], pair.criterion.value_or(NAN));
    }
    Table tests{{"test", "statistic", {"p", NumberStyle::p_value}}};
    tests.add({"structure (largest difference of an edge)", pair.global->structure.statistic,
               pair.global->structure.p_value});
    tests.add(
        {"global strength (difference of the sums)", pair.global->strength.statistic, pair.global->strength.p_value});
    return text + "\nWhole networks\n" + to_text(tests);
}

std::string many_splits_section(const Comparison& comparison, std::size_t top) {
    Table table{{"split",
                 "median",
                 "rows 1",
                 "rows 2",
                 "edges 1",
                 "edges 2",
                 "differ",
                 {"p structure", NumberStyle::p_value},
                 {"p strength", NumberStyle::p_value},
                 {"lambda1", 4},
                 {"lambda2", 4}}};
    for (const auto& [division, pair] : comparison.splits) {
        if (table.rows.size() == top) break;
        const auto& global = pair.global;
        table.add({division.by, division.median.value_or(NAN), division.rows[0], division.rows[1],
                   count_edges(pair.networks[0]), count_edges(pair.networks[1]),
                   std::count_if(pair.edges.begin(), pair.edges.end(), [](const auto& edge) { return edge.differs; }),
                   global ? global->structure.p_value : NAN, global ? global->strength.p_value : NAN,
                   global ? NAN : pair.lambdas[0], global ? NAN : pair.lambdas[1]});
    }
    return fmt::format("\nSplits: {}{}; group 1 lies below the median\n", comparison.splits.size(),
                       comparison.splits.size() > top ? fmt::format(", of which the first {}", top) : "") +
           to_text(table);
}

Table edges_for_reading(const Comparison& comparison, const std::vector<EdgeInSplit>& edges) {
    const bool adjusted = comparison.options.nct.adjustment != Adjustment::none;
    Table table{{"edge",
                 "split",
                 "group 1",
                 "group 2",
                 "difference",
                 {"p", NumberStyle::p_value},
                 {"adjusted p", NumberStyle::p_value},
                 "differs"}};
    for (const auto& [split, edge] : edges) {
        const auto& networks = split->pair.networks;
        table.add({comparison.variables[edge->a] + " - " + comparison.variables[edge->b],
                   comparison.splits.size() > 1 ? Cell(split->division.by) : Cell(), networks[0](edge->a, edge->b),
                   networks[1](edge->a, edge->b), edge->difference, edge->test ? edge->test->p_value : NAN,
                   edge->test && adjusted ? edge->p_adjusted : NAN,
                   is_tested(comparison) && !edge->test ? "not tested" : (edge->differs ? "yes" : "no")});
    }
    return table;
}

std::string compared_edges_section(const Comparison& comparison, std::size_t top) {
    std::vector<EdgeInSplit> edges;
    std::size_t differing = 0;
    for (const ComparedSplit& split : comparison.splits) {
        for (const EdgeComparison& edge : split.pair.edges) {
            if (is_in_either(split.pair, edge)) edges.push_back({&split, &edge});
            differing += edge.differs ? 1 : 0;
        }
    }
    if (edges.empty()) return "\nNeither group has an edge, so none differs.\n";
    std::stable_sort(edges.begin(), edges.end(), [](const EdgeInSplit& a, const EdgeInSplit& b) {
        return std::pair(a.edge->differs, std::abs(a.edge->difference)) >
               std::pair(b.edge->differs, std::abs(b.edge->difference));
    });
    const std::string title = fmt::format("\nEdges that differ: {} of the {} found in either group{}\n", differing,
                                          edges.size(), edges.size() > top ? fmt::format("; the first {}", top) : "");
    edges.resize(std::min(edges.size(), top));
    return title + to_text(edges_for_reading(comparison, edges));
}

std::string comparison_reading_note(const Comparison& comparison) {
    return "\n" +
           wrapped(fmt::format(
               "Weights are partial correlations, shrunk towards zero; a difference is group 2 minus group 1. {}",
               is_tested(comparison) ? "A large p-value does not show that the groups are alike."
                                     : "This method has no test, and edges that are in truth equal often differ."));
}

}  // namespace

std::string comparison_summary(const Comparison& comparison, std::size_t top) {
    return comparison_facts(comparison) +
           (comparison.splits.size() == 1 ? one_split_section(comparison.splits[0])
                                          : many_splits_section(comparison, top)) +
           compared_edges_section(comparison, top) + comparison_reading_note(comparison);
}

std::string explain_comparison(const Comparison& comparison, const std::vector<std::string>& names) {
    const auto usage = [] { return InputError("name two different variables, and at most one split after them."); };
    if (names.size() != 2 && names.size() != 3) throw usage();
    const auto index = [&](std::size_t i) -> std::size_t {
        return find_variable(comparison.variables, names[i], "show");
    };
    const auto [a, b] = std::minmax({index(0), index(1)});
    if (a == b) throw usage();

    std::vector<EdgeInSplit> edges;
    std::vector<std::string> splits;
    for (const ComparedSplit& split : comparison.splits) {
        splits.push_back(split.division.by);
        if (names.size() == 3 && names[2] != split.division.by) continue;
        edges.push_back({&split, &split.pair.edges[pair_position(comparison.variables.size(), a, b)]});
    }
    if (edges.empty()) {
        throw InputError(
            fmt::format("the rows were not divided by '{}', but by {}. Name one of those, or no third variable.",
                        names[2], some_of(splits)));
    }
    std::string text = to_text(edges_for_reading(comparison, edges)) + "\n";
    if (edges.size() == 1) {
        const auto& [division, pair] = *edges[0].split;
        text += wrapped(fmt::format(
            "Given the other variables, {} and {} correlate by {} in group 1 ({}) and by {} in group 2 ({}).",
            comparison.variables[a], comparison.variables[b], decimal(pair.networks[0](a, b)), division.labels[0],
            decimal(pair.networks[1](a, b)), division.labels[1]));
    }
    return text + wrapped("Here " + describe_decision(comparison) + ".");
}

}  // namespace mnm
