#include "results/model/manuscript.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "model/combine.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/bootstrap/view.hpp"

namespace mnm {
namespace {

/// The columns `before`, those of a `Summary`'s replicates, and the column `after`.
std::vector<ManuscriptColumn> around_replicates(std::vector<ManuscriptColumn> before, NumberStyle style,
                                                const ManuscriptColumn& after = {}) {
    before.insert(before.end(),
                  {{{"mean", style}, "*M*", "*M* and *SD* are those of the replicates."},
                   {{"sd", style}, "*SD*"},
                   {{"lower", style}, "95% interval", "The interval holds the middle 95% of them, zeros included."},
                   after});
    return before;
}

/// With "Expected influence" for "expected_influence". A model without moderators has no statistics of them.
Table with_titles(Table table, const Bootstrap& bootstrap) {
    const auto name = [](const std::vector<Cell>& row) { return std::get<std::string>(row.front().value); };
    if (bootstrap.candidate_triples == 0)
        std::erase_if(table.rows, [&](const std::vector<Cell>& row) { return name(row).starts_with("moderat"); });
    for (std::vector<Cell>& row : table.rows) row.front() = statistic_title(name(row));
    return table;
}

Manuscript resampled_effects_manuscript(const Bootstrap& bootstrap, Table table) {
    const Model& model = bootstrap.model;
    const std::size_t weight = table.column("weight");
    std::erase_if(table.rows, [&](const std::vector<Cell>& row) { return row[weight].number() == 0; });
    table.headings.emplace_back("sign");
    auto row = table.rows.begin();
    for (const Effect& effect : model.effects) {
        if (effect.weight != 0) row++->emplace_back(effect.sign);
    }
    return {.table = std::move(table),
            .title = "Bootstrapped " + lower_case(effects_title(model)),
            .columns = around_replicates(
                {{"effect", "Effect"}, weight_column(model)}, NumberStyle::fixed,
                {{"share", 2, NumberStyle::bounded}, "Share", "The share is that of the replicates with the effect."}),
            .remarks =
                joined_cautions({"Listed are the effects of the full sample.",
                                 bootstrap.options.drop_cases
                                     ? "The figures describe subsamples of all sizes."
                                     : "The intervals show how stable an estimate is; they are no tests against zero.",
                                 scale_warning(model.variables, model.effects)}),
            .sections = {"effect"},
            .largest_first = "weight"};
}

Manuscript stability_manuscript(const Bootstrap& bootstrap, Table table) {
    const std::vector<Stability> statistics = stability(bootstrap);
    std::erase_if(table.rows, [&](const std::vector<Cell>& row) {
        return std::ranges::find(statistics, std::get<std::string>(row.front().value), &Stability::statistic)->constant;
    });
    const bool by_level = table.column("drop") < table.headings.size();
    return {
        .table = with_titles(std::move(table), bootstrap),
        .title = "Correlation stability",
        .columns = {{"statistic", "Statistic"},
                    {{"cs", 2, NumberStyle::bounded},
                     "*CS*",
                     "*CS* = correlation-stability coefficient: the largest share that can be dropped with more than "
                     "95% of the subsamples still correlating above .70 with the full sample. It should be at least "
                     ".25, and better above .50."},
                    {{"mean", 2, NumberStyle::bounded}, "Mean correlation by share dropped"}},
        .remarks = "Statistics that are constant in the full sample are left out.",
        .across = {by_level ? "drop" : "", 2, NumberStyle::bounded}};
}

Manuscript resampled_manuscript(const Bootstrap& bootstrap, const std::string& name, Table table) {
    const ManuscriptColumn differs{"differs", "Differs", "Two values differ if that interval excludes zero."};
    const std::string unadjusted = "The tests are not adjusted for their number.";
    constexpr NumberStyle digits = NumberStyle::significant;
    if (name == "effects") return resampled_effects_manuscript(bootstrap, std::move(table));
    if (name == "cs" || name == "stability") return stability_manuscript(bootstrap, std::move(table));
    if (name == "centrality") {
        return {.table = with_titles(std::move(table), bootstrap),
                .title = "Bootstrapped centrality",
                .columns = around_replicates({{"variable", "Variable"}, {{"value", digits}, "Full sample"}}, digits),
                .remarks = centrality_remarks(bootstrap.model),
                .sections = {"measure"},
                .largest_first = "value"};
    }
    if (name == "centrality_differences") {
        return {.table = with_titles(std::move(table), bootstrap),
                .title = "Bootstrapped differences in centrality",
                .columns = around_replicates(
                    {{"variable", "Variable"}, {"other", "Other variable"}, {{"difference", digits}, "Difference"}},
                    digits, differs),
                .remarks = unadjusted + " " + centrality_remarks(bootstrap.model),
                .sections = {"measure"}};
    }
    if (name != "differences") return plain_manuscript(name, std::move(table));
    return {.table = std::move(table),
            .title = "Bootstrapped differences between effects",
            .columns = around_replicates(
                {{"effect", "Effect"}, {"other_effect", "Other effect"}, {"difference", "Difference"}},
                NumberStyle::fixed, differs),
            .remarks = unadjusted,
            .sections = {"effect"}};
}

}  // namespace

Manuscript bootstrap_manuscript(const Bootstrap& bootstrap, const std::string& name, Table table) {
    Manuscript manuscript = resampled_manuscript(bootstrap, name, std::move(table));
    const std::string units = bootstrap.options.cluster.empty() ? drawn_units(bootstrap) : "clusters";
    manuscript.method =
        joined_cautions({fmt::format("Based on {} of {}.",
                                     counted(bootstrap.replicates.size(),
                                             bootstrap.options.drop_cases ? "subsample" : "bootstrap replicate"),
                                     units.empty() ? "the cases" : "whole " + units),
                         manuscript.method});
    return about_model(bootstrap.model, std::move(manuscript));
}

}  // namespace mnm
