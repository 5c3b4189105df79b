#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/error.hpp"
#include "methods/fit/plan/plan.hpp"
#include "methods/fit/repeated/networks.hpp"

namespace mnm {
namespace {

void require(bool holds, const char* message) {
    if (!holds) throw InputError(message);
}

void check_ranges(const FitOptions& options) {
    require(options.gamma >= 0 && std::isfinite(options.gamma), "--gamma must be 0 or more; 0.25 and 0.5 are usual.");
    require(options.alpha >= 0 && options.alpha <= 1, "--alpha must lie between 0 (ridge) and 1 (lasso).");
    require(options.fdr > 0 && options.fdr < 1, "--fdr must lie between 0 and 1; 0.05 is usual.");
    require(options.folds >= 2, "--folds must be 2 or more; 10 is usual.");
    const auto usable = [](double ratio) { return ratio >= 0.01 && ratio <= 100; };
    require(!options.moderation_penalty.empty() &&
                std::all_of(options.moderation_penalty.begin(), options.moderation_penalty.end(), usable),
            "--moderation-penalty takes ratios between 0.01 and 100; 1 treats all terms alike.");
}

void check_moderators(int nodes, const FitOptions& options) {
    const auto ascending_nodes = [&](const auto& list) {
        return !list.empty() && list.front() >= 0 && list.back() < nodes &&
               std::adjacent_find(list.begin(), list.end(), std::greater_equal<>()) == list.end();
    };
    require(nodes >= 2, "a network needs two variables at least. Choose more columns.");
    require(options.moderation == Moderation::listed ? ascending_nodes(options.moderators) : options.moderators.empty(),
            "--moderators must be all, none, or different variables of the data.");
    require((options.moderation == Moderation::triples || options.triples.empty()) &&
                std::all_of(options.triples.begin(), options.triples.end(), ascending_nodes),
            "each --triple must name three different variables of the data, and replaces --moderators.");
    require(options.exogenous.empty() || ascending_nodes(options.exogenous),
            "--exogenous must name different variables of the data.");
    require(std::ssize(options.exogenous) < nodes,
            "--exogenous names every variable, which leaves no regression. Name only those that the others cannot "
            "change, such as age.");
    require(std::ranges::none_of(options.triples,
                                 [&](const auto& triple) { return responses_among(options, triple).empty(); }),
            "a --triple holds only --exogenous variables, so no regression can estimate it. Drop that triple.");
}

void check_combinations(const FitOptions& options) {
    require(!options.sequential || options.moderation == Moderation::all || options.moderation == Moderation::listed,
            "--sequential tries moderators one at a time, so it cannot go with --moderators none or --triple. "
            "Drop one of them.");
    require(options.combine != Combine::geometric || options.rule == Rule::all_nonzero,
            "--combine geometric needs --rule and, since one zero estimate makes the geometric mean zero.");
    require(options.select != Selection::fdr || !options.sequential,
            "--select fdr tests all moderators in one model, and its error rate would not hold for the many models of "
            "--sequential. Drop one of them.");
    require(options.select != Selection::fdr || !options.overparameterize,
            "--select fdr tests differences from a reference category, which --overparameterize does not have. Drop "
            "one of them.");
    require(options.alpha > 0 || options.select == Selection::cv,
            "--alpha 0 (ridge) keeps every term, so only cross-validation can choose its penalty. Add --select cv.");
    require(options.select != Selection::none || (options.alpha == 1 && options.moderation_penalty == std::vector{1.0}),
            "--select none uses no penalty, so --alpha and --moderation-penalty have no effect. Drop them.");
}

/// Least squares and the ridge give every candidate a coefficient.
void check_dense_fit(const Dataset& data, const FitOptions& options) {
    const Coding coding = code_variables(data, options.overparameterize);
    const Layout& layout = coding.layout;
    const char* option = options.select == Selection::none ? "--select none" : "--alpha 0";
    const TermSet products = shared_gram_products({.gram = GramUse::every_node}, options).value_or(TermSet{});
    if (const auto terms = static_cast<double>(count_terms(layout, products)); terms > most_gram_terms) {
        throw InputError(
            fmt::format("{} keeps all {} terms, and handles {} at most. Use fewer moderators or "
                        "variables, or the lasso.",
                        option, terms, most_gram_terms));
    }
    if (options.select != Selection::none) return;
    const auto rows = static_cast<std::int64_t>(
        data.weights.empty() ? data.rows() : data.rows() - std::count(data.weights.begin(), data.weights.end(), 0));
    for (const int node : responses(options, layout.nodes())) {
        const std::int64_t terms =
            count_terms(layout, candidates_of(node, options)) + layout.columns() - layout.node_columns();
        if (rows <= terms + 1) {
            throw InputError(
                fmt::format("--select none needs more than {} rows for the {} terms of the regression on "
                            "'{}', but there are {}. Use fewer moderators, or --select ebic.",
                            terms + 1, terms, data.columns[node].variable.name, rows));
        }
    }
}

void check_folds(const Dataset& data, const FitOptions& options) {
    const std::size_t rows = data.rows() - std::count(data.weights.begin(), data.weights.end(), 0);
    if (static_cast<std::size_t>(options.folds) > rows) {
        throw InputError(fmt::format("--folds {} is more than the {} rows. Use fewer folds.", options.folds, rows));
    }
}

}  // namespace

void check_options(const Dataset& data, const FitOptions& options) {
    check_ranges(options);
    if (is_repeated(data, options)) {
        const RegressionRows rows = checked_rows_to_fit(data, options);
        return check_options(rows.table, rows.options);
    }
    check_moderators(static_cast<int>(data.columns.size()), options);
    check_combinations(options);
    if (options.select == Selection::cv) check_folds(data, options);
    if (options.select == Selection::none || options.alpha == 0) check_dense_fit(data, options);
}

}  // namespace mnm
