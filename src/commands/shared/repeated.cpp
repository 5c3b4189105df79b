#include "commands/shared/repeated.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "data/names.hpp"
#include "methods/fit/fit.hpp"
#include "methods/fit/repeated/networks.hpp"
#include "methods/refit/series.hpp"
#include "model/words.hpp"
#include "results/model/repeated.hpp"

namespace mnm {
namespace {

void select_network(ResultFile& file, const std::string& name) {
    const bool lagged = file.kind() == "model" && file.root().has("contemporaneous");
    if (name == (lagged ? "temporal" : "within") && file.kind() == "model") return;
    if (file.kind() == "model" && file.root().has(name)) return file.select_model(name);
    throw InputError(
        fmt::format("--network: {} has no {} network. A fit with --lags has a temporal and a contemporaneous one, one "
                    "with only --person a within-person one, and with --person there is a between-person one if there "
                    "are people enough. A time-varying fit has none but its own.",
                    file.name(), name));
}

void select_time(ResultFile& file, double time, Context& context) {
    if (file.kind() != "series") {
        throw InputError(
            fmt::format("--at-time: {} is no time-varying model, as fit makes with --bandwidth.", file.name()));
    }
    const auto steps = static_cast<double>(file.root().group("series").get<std::int64_t>("models") - 1);
    const double nearest = std::round(time * steps);
    file.select_model(fmt::format("series/{}", nearest));
    if (std::abs(nearest / steps - time) > 1e-3)
        context.note(fmt::format("The nearest model is at time {:.3g}.", nearest / steps));
}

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

void choose_bandwidth(ModelFile& content, FitOptions& options, Executor& executor, Context& context) {
    context.announce("Choosing the bandwidth");
    content.bandwidths = cross_validate_bandwidths(*content.data, options, executor);
    options.bandwidth = std::ranges::min(content.bandwidths, {}, &BandwidthError::error).bandwidth;
    if (options.bandwidth == content.bandwidths.front().bandwidth) {
        context.note("The widest bandwidth predicts best, so the data give no sign that the model changes over time.");
    } else if (options.bandwidth == content.bandwidths.back().bandwidth) {
        context.warn(
            "the narrowest bandwidth that was tried predicts best. Means that drift have that effect too, so "
            "it does not show that the effects change so fast.");
    }
}

}  // namespace

Options part_options() {
    return grouped("Repeated measures",
                   {{.name = "network",
                     .help = "Use this one of the networks of a fit with --lags or --person",
                     .choices = {"temporal", "within", "contemporaneous", "between"}},
                    {.name = "at-time",
                     .kind = OptionKind::number,
                     .help = "Use the model of a time-varying fit that is nearest to this time, from 0 to 1",
                     .min = 0,
                     .max = 1}});
}

ResultFile open_part(const std::filesystem::path& path, const Arguments& arguments, Context& context) {
    arguments.refuse_both("network", "at-time");
    ResultFile file(path);
    if (arguments.has("network")) select_network(file, arguments.text("network"));
    if (arguments.has("at-time")) select_time(file, arguments.number("at-time"), context);
    return file;
}

Dataset remark_on_repeated(const Dataset& data, const FitOptions& options, Context& context) {
    RegressionRows rows = regression_rows(data, options);
    if (rows.use.shared_place > 0) {
        context.warn(
            fmt::format("left out {} that share their beep with another row of the same series. Keep one row "
                        "of each prompt to use them.",
                        counted(rows.use.shared_place, "row")));
    }
    if (rows.use.people > 0) remark_on_people(rows, context);
    std::erase_if(rows.table.columns, [](const Column& column) { return column.variable.lag > 0; });
    return std::move(rows.table);
}

void fit_time_varying(ModelFile& content, Executor& executor, Context& context) {
    FitOptions options = content.model.options;
    if (options.choose_bandwidth) choose_bandwidth(content, options, executor, context);
    check_series(*content.data, options);
    context.announce("Fitting " + counted(options.points, "time point"));
    content.series = fit_series(*content.data, options, executor);
    for (Model& model : content.series) model.preparation = content.data->preparation;
    content.model = content.series.front();
}

void fit_networks_beside(ModelFile& content, Executor& executor, Context& context) {
    const Dataset& data = *content.data;
    const Model& model = content.model;
    const auto add = [&](Model other) { content.beside.emplace_back(std::move(other)).preparation = data.preparation; };
    if (!model.options.lags.empty()) add(fit_contemporaneous(model, data, executor, fit));
    if (model.row_use.people < 2) return;
    const FitOptions options = between_options(model.options);
    try {
        check_options(data, options);
    } catch (const InputError& error) {
        context.note(fmt::format("There is no between-person network of the means of {} people: {}",
                                 model.row_use.people, error.what()));
        return;
    }
    add(fit(data, options, executor));
}

}  // namespace mnm
