#include "model/condition.hpp"

#include <fmt/format.h>

#include <algorithm>
#include "base/error.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/parts.hpp"
#include "data/names.hpp"
#include "model/directed.hpp"
#include "model/fixed_value.hpp"
#include "results/model/pictures/model_results.hpp"
#include "results/model/view.hpp"
#include "results/series/view.hpp"

namespace mnm {
namespace {

int variable_to_fix(const Model& model, std::string_view name, std::string_view option) {
    for (const Variable& covariate : model.covariates) {
        if (covariate.name != name) continue;
        throw InputError(
            fmt::format("{}: '{}' is a covariate, which moderates nothing. To see the network at its "
                        "values, fit it as a variable.",
                        option, name));
    }
    return find_variable(model.variables, name, option);
}

/// The first "=" that follows a variable's name, which may itself hold one.
std::size_t end_of_name(const std::vector<std::string>& names, std::string_view text) {
    std::size_t end = text.find('=');
    while (end != std::string_view::npos && !lookup_name(names, text.substr(0, end))) end = text.find('=', end + 1);
    return end;
}

/// Reads NAME=VALUE, or several with commas between. A comma belongs to a label unless another NAME= follows it.
void add_assignments(const Model& model, std::string_view text, std::vector<FixedValue>& values) {
    constexpr auto none = std::string_view::npos;
    const std::vector<std::string> names = names_of(model.variables);
    std::size_t equals = end_of_name(names, text);
    if (equals == none) equals = text.find('=');
    if (equals == none) {
        throw InputError(
            fmt::format("--at takes NAME=VALUE, such as age=40, age=-1sd or group=control, but got '{}'.", text));
    }
    const int variable = variable_to_fix(model, text.substr(0, equals), "--at");
    const std::string_view rest = text.substr(equals + 1);
    std::size_t comma = rest.find(',');
    while (comma != none && end_of_name(names, rest.substr(comma + 1)) == none) comma = rest.find(',', comma + 1);
    for (const int predictor : predictors_of(model.variables, variable)) {
        values.push_back(parse_fixed_value(model, predictor, rest.substr(0, comma)));
    }
    if (comma != none) add_assignments(model, rest.substr(comma + 1), values);
}

void warn_if_idle(const ModelFile& source, int variable, Context& context) {
    const Model& model = source.model;
    const std::vector<int> copies = predictors_of(model.variables, measured_index(model.variables, variable));
    if (variable != copies.front()) return;  // One warning serves all lags.
    const auto is_moderated = [&](const Model& one) {
        return std::ranges::any_of(copies, [&](int copy) { return moderates(one, copy); });
    };
    if (is_moderated(model) || std::ranges::any_of(source.series, is_moderated)) return;
    context.warn(fmt::format(
        "'{}' moderates nothing: {}, so the network is the same at all its values.", model.variables[variable].name,
        model.options.moderation == Moderation::none ? "the model was fitted without moderators"
                                                     : "the model has no moderation effect with it"));
}

void warn_if_extrapolated(const Model& model, FixedValue value, Context& context) {
    if (!outside_observed_range(model, value)) return;
    const Scaling& scaling = model.scalings[value.variable];
    const bool is_ranked = model.variables[value.variable].transform == Transform::nonparanormal;
    context.warn(fmt::format(
        "{} is outside the observed range, {:g} to {:g}, so {}.", describe(model, value), scaling.min, scaling.max,
        is_ranked ? "the network is that at the nearest observed value" : "the network is an extrapolation"));
}

void note_if_centred(const Model& model, FixedValue value, Context& context) {
    const Variable& variable = model.variables[value.variable];
    if (!variable.centred) return;
    const bool residual = model.options.network == Network::contemporaneous;
    context.note(fmt::format("Values of '{}' count from {}.", variable.name,
                             residual ? "what the temporal network predicts" : "each person's own mean"));
}

void run_condition(const Arguments& arguments, Context& context) {
    const bool one_part = arguments.has("network") || arguments.has("at-time");
    if (!arguments.has("at") && !arguments.has("by") && !one_part) {
        throw InputError("condition needs --at NAME=VALUE for one network, or --by NAME for one at each level.");
    }
    const ResultFile file = open_part(arguments.path("model"), arguments, context);
    if (arguments.has("by")) file.require_kind({"model"});
    ModelFile content = read_models_file(file, arguments.has("output") ? WithData::yes : WithData::no);
    content.beside.clear();
    if (arguments.has("output")) content.ties = plot::ties_for(content.model, file);
    const ModelFile before{.model = content.model, .series = content.series};
    const Model& source = before.model;

    std::vector<FixedValue> values;
    for (const std::string& text : arguments.list("at")) add_assignments(source, text, values);
    if (!values.empty()) content.model = condition(source, values);
    for (Model& model : content.series) model = condition(model, values);
    content.by = arguments.has("by")
                     ? predictors_of(source.variables, variable_to_fix(source, arguments.text("by"), "--by")).front()
                     : -1;
    const std::string summary = !content.series.empty() ? series_summary(content)
                                : content.by < 0        ? model_summary(content)
                                                        : levels_view(content)->summary(usual_top);

    for (const FixedValue& value : values) note_if_centred(source, value, context);
    for (const FixedValue& value : values) warn_if_idle(before, value.variable, context);
    if (content.by >= 0) {
        warn_if_idle(before, content.by, context);
        for (const FixedValue& level : typical_values(source, content.by)) values.push_back(level);
    }
    for (const FixedValue& value : values) warn_if_extrapolated(source, value, context);

    Provenance provenance = derived_from(file, context.provenance("model"));
    provenance.seed = file.provenance().seed;
    if (arguments.has("output")) write_model_file(context.output(), provenance, content);
    context.print(summary +
                  (arguments.has("output") ? "\nSaved as " + printable(arguments.text("output")) + ".\n" : ""));
}

}  // namespace

Command condition_command() {
    return {
        .name = "condition",
        .summary = "Show the network at fixed values of moderators, or per group",
        .description =
            "Holds variables at fixed values and gives the network of the others. With --by it gives one "
            "network for each category, or at the mean and one sd to either side, and lists the edges "
            "that differ. Nothing is refitted. The result is a model file. In a lagged model a variable is held at "
            "every lag. With only --network or --at-time, that model is saved as a file of its own.",
        .examples = {"mnm condition model.h5 --at V13=1sd -o high.h5",
                     "mnm condition model.h5 --at V13=0.5 --at V12=-1sd",
                     "mnm condition model.h5 --by V13 -o levels.h5"},
        .options = Options{{.name = "model",
                            .kind = OptionKind::input,
                            .help = "A model file",
                            .positional = true,
                            .required = true},
                           {.name = "at",
                            .help = "A value in the data's units, in sds from the mean (-1sd), or a category's label",
                            .placeholder = "NAME=VALUE",
                            .repeated = true},
                           {.name = "by", .help = "One network for each level of this variable", .placeholder = "NAME"},
                           {.name = "output", .kind = OptionKind::output, .help = "Keep the result in this file"}} +
                   part_options(),
        .run = run_condition};
}

}  // namespace mnm
