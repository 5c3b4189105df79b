#include "results/model/page/methods.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/text.hpp"
#include "data/names.hpp"
#include "model/directed.hpp"
#include "model/fixed_value.hpp"
#include "model/regression_rows.hpp"
#include "report/effects.hpp"
#include "results/model/imputation.hpp"
#include "results/model/page/repeated.hpp"

namespace mnm::page {
namespace {

std::vector<std::string> names_where(const std::vector<Variable>& variables, const auto& test) {
    std::vector<std::string> names;
    for (const Variable& variable : variables) {
        if (test(variable)) names.push_back(variable.name);
    }
    return names;
}

void describe_variables(Prose& prose, const plot::ModelResults& results) {
    const Model& model = results.model;
    const std::vector<Variable> variables = measured_variables(model.variables);
    const auto of_type = [&](VariableType type) {
        return names_where(variables, [type](const Variable& variable) { return variable.type == type; });
    };
    for (const std::string& phrase : describe_preparation(model.preparation, 30)) prose.add("We " + phrase + ".");
    if (results.rows_dropped > 0)
        prose.add(
            fmt::format("We left out {} with missing values.",
                        counted(results.rows_dropped,
                                model.options.person.empty() && model.row_use.total_weight == 0 ? "case" : "row")));
    if (const auto names = of_type(VariableType::categorical); !names.empty()) {
        prose.add(fmt::format("We treated {} as categorical (multinomial regression, with {}).", in_words(names),
                              model.options.overparameterize ? "an indicator for every category"
                                                             : "the first category as the reference"));
    }
    if (const auto names = of_type(VariableType::count); !names.empty()) {
        prose.add(fmt::format("We treated {} as counts (Poisson regression).", in_words(names)));
    }
    for (const Transform transform : {Transform::log, Transform::sqrt, Transform::nonparanormal}) {
        const auto names = names_where(variables, [&](const Variable& one) { return one.transform == transform; });
        if (names.empty()) continue;
        const std::string what = transform == Transform::log ? "logarithm"
                                 : transform == Transform::sqrt
                                     ? "square root"
                                     : "nonparanormal transform (" + prose.cite(Work::nonparanormal) + ")";
        prose.add(fmt::format("We took the {} of {}.", what, in_words(names)));
    }
    if (!of_type(VariableType::gaussian).empty()) prose.add("Continuous variables were standardised.");
    if (results.weighted) prose.add("Cases were weighted.");
    if (!model.covariates.empty()) {
        prose.add(fmt::format("Every regression was adjusted for {}, without penalty.",
                              in_words(names_of(model.covariates))));
    }
}

bool is_directed(const FitOptions& options) {
    return !options.lags.empty() && options.network == Network::main;
}

void describe_moderation(Prose& prose, const FitOptions& options, const std::vector<std::string>& names) {
    if (options.moderation == Moderation::none) return;
    std::vector<std::string> listed;
    listed.reserve(options.moderators.size());
    for (const int v : options.moderators) listed.push_back(names[v]);
    if (options.moderation == Moderation::triples) {
        prose.add(
            fmt::format("We considered {}, chosen in advance.", counted(options.triples.size(), "moderation effect")));
    } else {
        prose.add(
            fmt::format("We let {} moderate the {} effects{}.", listed.empty() ? "every variable" : in_words(listed),
                        is_directed(options) ? "lagged" : "pairwise",
                        options.sequential ? ", in one model for each moderator, and averaged each effect over the "
                                             "models that had it"
                                           : ""));
    }
    if (options.hierarchy != Hierarchy::none) {
        prose.add(fmt::format("A moderation effect was admitted only together with {} of its pairwise effects.",
                              options.hierarchy == Hierarchy::weak ? "at least one" : "all"));
    }
}

void describe_penalty(Prose& prose, const FitOptions& options) {
    const std::string penalty = options.alpha == 1   ? fmt::format("the lasso ({})", prose.cite(Work::lasso))
                                : options.alpha == 0 ? "a ridge penalty"
                                                     : fmt::format("the elastic net (α = {}; {})", options.alpha,
                                                                   prose.cite(Work::elastic_net));
    const std::string criterion = options.select == Selection::cv
                                      ? fmt::format("{}-fold cross-validation", options.folds)
                                      : fmt::format("the extended Bayesian information criterion with γ = {} ({})",
                                                    options.gamma, prose.cite(Work::ebic));
    prose.add(fmt::format("The regressions were regularised with {}, and each one's penalty was chosen by {}.", penalty,
                          criterion));
    if (options.moderation_penalty != FitOptions{}.moderation_penalty) {
        std::vector<std::string> ratios;
        ratios.reserve(options.moderation_penalty.size());
        for (const double ratio : options.moderation_penalty) ratios.push_back(fmt::format("{}", ratio));
        prose.add(
            fmt::format("Product terms were penalised {} times as much as single variables.", join(ratios, " or ")));
    }
    if (options.threshold != Threshold::none) {
        prose.add(fmt::format("Coefficients below the {} threshold ({}) were set to zero.",
                              options.threshold == Threshold::lw ? "LW" : "HW",
                              prose.cite(options.threshold == Threshold::lw ? Work::threshold : Work::mixed_models)));
    }
    if (is_directed(options)) return;
    prose.add(options.rule == Rule::all_nonzero
                  ? "We kept an effect if it was non-zero in all its regressions (AND rule)."
                  : "We kept an effect if it was non-zero in any of its regressions (OR rule).");
}

std::string resampled_units(const Bootstrap& bootstrap) {
    return bootstrap.options.cluster.empty() ? independent_unit_words(bootstrap.model)
                                             : "whole clusters of " + bootstrap.options.cluster;
}

}  // namespace

void describe_estimator(Prose& prose, const FitOptions& options, const std::vector<std::string>& names) {
    describe_moderation(prose, options, names);
    const bool products = options.moderation != Moderation::none;
    const std::string predictors =
        is_directed(options)
            ? fmt::format("all variables, itself included, at lag {}{}", fmt::join(options.lags, " and "),
                          products ? ", and on products of two variables at the same lag" : "")
            : fmt::format("the others{}", products ? " and on their products" : "");
    prose.add(fmt::format("Each variable was regressed on {} ({}; {}).", predictors, prose.cite(Work::mixed_models),
                          prose.cite(Work::nodewise)));
    if (!options.exogenous.empty()) {
        std::vector<std::string> exogenous;
        for (const int v : options.exogenous) exogenous.push_back(names[v]);
        prose.add(
            fmt::format("We treated {} as exogenous: such a variable is a predictor only, with no regression of "
                        "its own, and is left out of the centralities.",
                        in_words(exogenous)));
    }
    if (options.select == Selection::none) {
        prose.add("The regressions had no penalty, and no effect was selected out.");
    } else if (options.select == Selection::fdr) {
        prose.add(fmt::format(
            "We refitted the regressions without penalty on the effects that the lasso ({}) or a first round of tests "
            "had "
            "selected, and took weights, 95% intervals and p-values from that fit, with robust standard errors. We "
            "held the false discovery rate at {} among all candidate pairwise and among all candidate moderation "
            "effects ({}).",
            prose.cite(Work::lasso), options.fdr, prose.cite(Work::false_discovery_rate)));
        if (options.moderation != Moderation::none) {
            prose.add(
                "As a curved relation can pose as moderation, we added the squares of each moderation effect's "
                "variables "
                "to its regressions, and marked it as doubtful unless z stayed above 1.96 in each.");
        }
    } else {
        describe_penalty(prose, options);
    }
    if (is_directed(options)) return prose.add("Each remaining coefficient is a directed effect.");
    prose.add(options.combine == Combine::mean
                  ? "An effect's weight is the mean of its nodewise estimates."
                  : fmt::format("An effect's weight is the {}mean of the absolute nodewise estimates, with the sign of "
                                "their majority.",
                                options.combine == Combine::geometric ? "geometric " : ""));
}

Prose model_methods(const plot::ModelResults& results, const std::string& version) {
    const Model& model = results.model;
    Prose prose;
    prose.add(fmt::format("We estimated a {} of {} variables from {} with mnm {}.",
                          model.options.moderation == Moderation::none
                              ? "network model"
                              : "moderated network model (" + prose.cite(Work::moderated_networks) + ")",
                          measured_count(model.variables), sample_words(model), version));
    describe_variables(prose, results);
    describe_occasions(prose, model);
    describe_estimator(prose, measured_options(model.options, model.variables), names_of(model.variables));
    if (model.options.select == Selection::fdr && model.row_use.total_weight > 0) {
        prose.add(fmt::format("The standard errors were clustered by {}.", independent_unit_words(model)));
    }
    describe_networks_beside(prose, results);
    if (model.imputation.count > 0) prose.add(imputation_in_prose(model));
    const std::string fixed = describe_fixed(model);
    if (!fixed.empty()) prose.add(fmt::format("We then conditioned the network on {}.", fixed));
    if (results.data && fixed.empty() && model.options.bandwidth == 0) {
        prose.add(fmt::format("Predictability ({}) was computed in the sample.", prose.cite(Work::predictability)));
    }
    if (results.bootstrap) {
        prose.add(fmt::format(
            "To assess the accuracy of the estimates, we {} on {} bootstrap "
            "samples of {} ({}), and report the 2.5% and 97.5% quantiles.",
            retests_findings(model.options, results.bootstrap->options)
                ? "repeated the final fit and the tests of our findings"
                : "repeated the whole analysis",
            results.bootstrap->replicates.size(), resampled_units(*results.bootstrap), prose.cite(Work::bootstrap)));
    }
    if (results.case_drop) {
        prose.add(fmt::format(
            "We assessed stability by the correlation-stability coefficient ({}), from {} subsamples "
            "that dropped 5% to 75% of the {}.",
            prose.cite(Work::bootstrap), results.case_drop->replicates.size(), resampled_units(*results.case_drop)));
    }
    return prose;
}

}  // namespace mnm::page
