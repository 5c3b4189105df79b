#include "commands/shared/repeated.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "data/defects.hpp"
#include "data/names.hpp"
#include "data/occasions.hpp"
#include "methods/fit/fit.hpp"
#include "methods/fit/repeated/networks.hpp"
#include "methods/impute/estimate.hpp"
#include "methods/series/series.hpp"
#include "model/words.hpp"
#include "results/model/repeated.hpp"
#include "results/model/view.hpp"

namespace mnm {
namespace {

void remark_on_people(const RegressionRows& rows, Context& context) {
    std::vector<std::string> uncentred;
    for (const Column& column : rows.table.columns) {
        const Variable& variable = column.variable;
        if (variable.lag == 0 && !variable.trait && !variable.centred) uncentred.push_back(variable.name);
    }
    if (!uncentred.empty()) {
        context.warn(
            fmt::format("counts and categories are not centred, so the effects of {} mix changes within "
                        "people with differences between them.",
                        first_few(uncentred)));
    }
    const RowUse& use = rows.use;
    const double length = static_cast<double>(rows.table.measured_rows - use.people_with_one_row) /
                          static_cast<double>(use.people - use.people_with_one_row);
    constexpr double short_series = 20;
    if (rows.options.lags.empty() || length >= short_series) return;
    context.warn(
        fmt::format("people have only {:.0f} rows on average. Centring such short series makes a variable's "
                    "effect on itself too low, by about (1 + effect) / {:.0f}, so that none looks like {:.2f}.",
                    length, length, -1 / length));
}

/// If not, a note says why.
bool can_be_fitted(const RegressionRows& rows, const std::string& network, Context& context) {
    try {
        if (const auto defect = find_defect(rows.table)) throw InputError(defect->cause + ".");
        check_options(rows.table, rows.options);
    } catch (const InputError& error) {
        context.note(fmt::format("There is no {}: {}", network, error.what()));
        return false;
    }
    return true;
}

void choose_bandwidth(ModelFile& content, FitOptions& options, Executor& executor, Context& context) {
    context.announce("Choosing the bandwidth");
    const BandwidthChoice choice = cross_validate_bandwidths(*content.data, options, executor);
    content.bandwidths = choice.errors;
    options.bandwidth = choice.best;
    constexpr double clear_gain = 2;
    if (choice.gain < clear_gain) {
        context.warn(
            "no bandwidth predicts clearly better than the widest, so these data give no evidence that the model "
            "changes over time. The model without --bandwidth is simpler.");
    } else if (choice.best == choice.errors.back().bandwidth) {
        context.warn(
            "the narrowest bandwidth that was tried predicts best. Means that drift have that effect too, so "
            "it does not show that the effects change so fast.");
    }
}

}  // namespace

void remark_on_repeated(const RegressionRows& rows, Context& context) {
    if (rows.unanswered > 0)
        context.note(fmt::format("Missed prompts are not imputed: left out {} without an answer.",
                                 counted(rows.unanswered, "row")));
    if (rows.use.shared_place > 0) {
        context.warn(
            fmt::format("left out {} that share their beep with another row of the same series. Keep one row "
                        "of each prompt to use them.",
                        counted(rows.use.shared_place, "row")));
    }
    if (rows.use.people > 0) remark_on_people(rows, context);
    constexpr std::size_t few_units = 20;
    if (const std::size_t units = count_numbered(rows.table.clusters);
        rows.options.select == Selection::fdr && units < few_units) {
        context.warn(
            fmt::format("the tests rest on how {} {} differ, which is few, so they can find only strong effects.",
                        units, rows.use.people > 1 ? "people" : "blocks of time"));
    }
}

std::string repeated_section(const RegressionRows& rows) {
    const Model model{.options = rows.options, .variables = variables_in(rows.table.columns), .row_use = rows.use};
    return "\nRepeated measures\n" +
           fact("Rows", fmt::format("{} usable{}", rows.table.rows(), describe_row_use(rows.use))) +
           repeated_facts(model);
}

FitCost repeated_cost(const RegressionRows& rows) {
    const FitOptions& options = rows.options;
    FitCost cost = estimation_cost(rows.table, options);
    if (options.bandwidth == 0) {
        cost.seconds *= options.lags.empty() ? 1 : 1.5;
        return cost;
    }
    const std::size_t tests = options.choose_bandwidth ? bandwidth_grid.size() * bandwidth_test_rows : 0;
    cost.seconds = options.points * cost.seconds + static_cast<double>(tests) * fit_cost(rows.table, options).seconds;
    cost.regressions *= options.points;
    // Each worker may fit a model of its own.
    cost.worker_bytes += cost.shared_bytes;
    return cost;
}

Dataset present_columns(const Dataset& table) {
    Dataset present{.weights = table.weights};
    std::ranges::copy_if(table.columns, std::back_inserter(present.columns),
                         [](const Column& column) { return column.variable.lag == 0; });
    return present;
}

void fit_time_varying(ModelFile& content, Executor& executor, Context& context) {
    FitOptions options = content.model.options;
    if (options.choose_bandwidth) choose_bandwidth(content, options, executor, context);
    check_series(*content.data, options);
    context.announce("Fitting " + counted(options.points, "time point"));
    content.series = fit_series(*content.data, options, executor);
    for (Model& model : content.series) model.preparation = content.data->preparation;
    content.model = content.series.front();
    const auto has_converged = [](const Model& model) { return convergence_warning(model).empty(); };
    if (const auto model = std::ranges::find_if_not(content.series, has_converged); model != content.series.end()) {
        context.warn(fmt::format("at time {:.3g}, {}", model->options.at_time, convergence_warning(*model)));
    }
}

void fit_networks_beside(ModelFile& content, RegressionRows rows, Executor& executor, Context& context) {
    const Dataset& data = *content.data;
    content.model.row_use = rows.use;
    const Model& model = content.model;
    const auto add = [&](Model other) { content.beside.emplace_back(std::move(other)).preparation = data.preparation; };
    if (!model.options.lags.empty()) {
        rows = residual_rows(model, std::move(rows));
        if (can_be_fitted(rows, "contemporaneous network", context)) add(fit_rows(rows, executor, estimate_model));
    }
    if (model.row_use.people < 2) return;
    rows = rows_to_fit(data, between_options(model.options));
    const std::string name = fmt::format("between-person network of the means of {} people", model.row_use.people);
    if (can_be_fitted(rows, name, context)) add(fit_rows(rows, executor, estimate_model));
}

}  // namespace mnm
