#include <fmt/format.h>

#include "base/text.hpp"
#include "methods/compare/words.hpp"
#include "results/compare/view.hpp"

namespace mnm {
namespace {

Manuscript compared_edges_manuscript(const Comparison& comparison, Table table) {
    const std::size_t first = table.column("weight_1");
    std::erase_if(table.rows, [&](const std::vector<Cell>& row) {
        return row[first].number() == 0 && row[first + 1].number() == 0;
    });
    const Adjustment adjustment = comparison.options.nct.adjustment;
    const bool tested = comparison.options.method == CompareMethod::nct;
    return {
        .table = std::move(table),
        .title = "Edges in the two groups",
        .columns = {{"effect", "Edge"},
                    {{"weight_1", NumberStyle::bounded}, "Group 1", "Weights are regularised partial correlations."},
                    {{"weight_2", NumberStyle::bounded}, "Group 2"},
                    {"difference", "Difference", "A difference is Group 2 minus Group 1."},
                    {{"p_value", NumberStyle::p_value},
                     "*p*",
                     adjustment == Adjustment::none ? "The *p* values are not adjusted for the number of edges." : ""},
                    {{adjustment == Adjustment::none ? "" : "p_adjusted", NumberStyle::p_value},
                     "Adjusted *p*",
                     fmt::format("The adjustment is for the number of edges ({}).", adjustment_words(adjustment))},
                    {tested ? "" : "differs", "Differs", "An edge differs if it was not fused; this is no test."}},
        .remarks = "Listed are the edges of either group.",
        .sections = {comparison.splits.size() > 1 ? "split" : "", "Split by "},
        .largest_first = "difference"};
}

Manuscript compared_splits_manuscript(Table table) {
    constexpr NumberStyle digits = NumberStyle::significant;
    return {.table = std::move(table),
            .title = "Comparison of the whole networks",
            .columns = {
                {"split", "Divided by"},
                {{"median", digits}, "*Mdn*"},
                {"rows_1", "*n*₁"},
                {"rows_2", "*n*₂"},
                {{"strength_1", 2}, "Strength 1"},
                {{"strength_2", 2}, "Strength 2"},
                {"strength_statistic", "*S*", "*S* is the difference in global strength."},
                {{"strength_p_value", NumberStyle::p_value}, "*p* of *S*"},
                {"structure_statistic", "*M*", "*M* is the largest difference of an edge, which tests the structure."},
                {{"structure_p_value", NumberStyle::p_value}, "*p* of *M*"},
                {{"lambda1", digits}, "λ₁", "λ₁ is the penalty on edges."},
                {{"lambda2", digits}, "λ₂", "λ₂ is the penalty on differences."}}};
}

/// The table has the columns split, group and variable before the weights.
Manuscript compared_adjacency_manuscript(Table table) {
    for (std::vector<Cell>& row : table.rows) {
        row[1] = fmt::format("Group {} by {}", row[1].number(), std::get<std::string>(row[0].value));
        row.erase(row.begin());
    }
    table.headings.erase(table.headings.begin());
    for (Heading& heading : table.headings) heading.style = NumberStyle::bounded;
    const Heading group = table.headings.front();
    return {.table = std::move(table),
            .title = "Partial correlations in the two groups",
            .remarks = "A blank cell is a weight of zero.",
            .sections = {group}};
}

}  // namespace

Manuscript comparison_manuscript(const Comparison& comparison, const std::string& name, Table table) {
    Manuscript manuscript = name == "effects"     ? compared_edges_manuscript(comparison, std::move(table))
                            : name == "splits"    ? compared_splits_manuscript(std::move(table))
                            : name == "adjacency" ? compared_adjacency_manuscript(std::move(table))
                                                  : plain_manuscript(name, std::move(table));
    const Division& division = comparison.splits.front().division;
    const bool one = comparison.splits.size() == 1;
    manuscript.method =
        fmt::format("{}, {}.",
                    comparison.options.method == CompareMethod::nct
                        ? "Network Comparison Test with " + counted(comparison.options.nct.permutations, "permutation")
                        : "Fused graphical lasso",
                    one ? fmt::format("*n* = {} in Group 1 and {} in Group 2", division.rows[0], division.rows[1])
                        : fmt::format("*N* = {}", division.rows[0] + division.rows[1]));
    manuscript.remarks +=
        (manuscript.remarks.empty() ? "" : " ") +
        (one ? fmt::format("Group 1 has {}, and Group 2 has {}.", division.labels[0], division.labels[1])
             : "Group 1 lies below the median.");
    return manuscript;
}

}  // namespace mnm
