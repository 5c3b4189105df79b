#include "commands/shared/model_source.hpp"

#include <algorithm>

#include <fmt/format.h>
#include "base/error.hpp"
#include "commands/context.hpp"
#include "data/names.hpp"
#include "methods/simulate/fitted.hpp"
#include "model/directed.hpp"
#include "model/regression_rows.hpp"
#include "store/written_model.hpp"

namespace mnm {

Option model_source_option() {
    return {.name = "model",
            .kind = OptionKind::input,
            .help = "A model written in TOML, or a fitted one",
            .placeholder = "MODEL",
            .positional = true,
            .required = true};
}

Options diary_options() {
    return grouped(
        "Lagged models",
        {{.name = "people", .kind = OptionKind::integer, .help = "People who keep the diary", .min = 1, .max = 1e6},
         {.name = "days", .kind = OptionKind::integer, .help = "Days of each person", .min = 1, .max = 1e5},
         {.name = "beeps", .kind = OptionKind::integer, .help = "Prompts a day", .min = 1, .max = 1000},
         {.name = "missed",
          .kind = OptionKind::number,
          .help = "The share of prompts that go unanswered",
          .fallback = "0",
          .min = 0,
          .max = 0.9}});
}

ModelSource::ModelSource(const std::filesystem::path& path) {
    if (hdf5::is_hdf5(path) || path.extension() == ".h5") {
        const ResultFile file(path);
        fitted_ = read_models_file(file);
        const Model& model = fitted_->model;
        const auto refuse_if = [&](bool wrong, const char* reason) {
            if (wrong) throw InputError(fmt::format("cannot draw data from {}: {}", file.name(), reason));
        };
        refuse_if(model.options.bandwidth > 0,
                  "the model varies with time. Use one that was fitted without --bandwidth.");
        refuse_if(
            !lagged() && model.row_use.total_weight > 0,
            "of repeated measures, only a temporal network says how one row leads to the next. Use a fit with --lags.");
        refuse_if(lagged() && !model.fixed.empty(),
                  "an earlier value cannot be held while the variable itself changes. Use the fitted model.");
        refuse_if(lagged() && !fitted_->data,
                  "the noise of a lagged model comes from its data. Fit it again without --no-store-data.");
        history_ = history_through(file);
    } else {
        written_ = read_written_model(path);
    }
}

Generator ModelSource::generator(Executor& executor) const {
    return fitted_ ? fitted_generator(fitted_->model, fitted_->data, executor) : written_;
}

std::vector<Variable> ModelSource::variables() const {
    return fitted_ ? fitted_->model.variables : variables_of(written_);
}

bool ModelSource::lagged() const {
    return is_lagged(variables());
}

DiaryDesign ModelSource::diary(const Arguments& arguments) const {
    if (!lagged()) {
        for (const Option& option : diary_options()) arguments.refuse(option.name, "applies only to a lagged model");
        return {};
    }
    const auto count = [&](const char* name) {
        return arguments.has(name) ? static_cast<std::size_t>(arguments.integer(name)) : 0;
    };
    DiaryDesign design{count("people"), count("days"), count("beeps"), arguments.number("missed")};
    if (design.people == 0 && fitted_ && fitted_->model.row_use.people <= 1) design.people = 1;
    if (design.beeps == 0)
        throw InputError("a lagged model needs --beeps, the number of prompts a day. For a daily diary, give 1.");
    const std::vector<Variable> all = variables();
    if (design.beeps > 1 && design.beeps <= static_cast<std::size_t>(all.back().lag)) {
        arguments.refuse("beeps",
                         fmt::format("must be above the largest lag, {}, as lags do not cross nights", all.back().lag));
    }
    for (const Variable& variable : all) {
        if (variable.trait && design.people == 1)
            throw InputError(
                fmt::format("the trait '{}' does not vary in one person. Give more --people.", variable.name));
        if (variable.name == "person" || variable.name == "day" || variable.name == "beep") {
            throw InputError(
                fmt::format("a diary has a column '{}' of its own. Give that variable another name.", variable.name));
        }
    }
    return design;
}

std::vector<std::string> ModelSource::names() const {
    if (lagged()) return names_of(measured_variables(variables()));
    std::vector<std::string> names;
    for (const Conditional& conditional : written_.conditionals) names.push_back(conditional.variable.name);
    if (!fitted_) return names;
    const std::vector<int> indices = generator_indices(fitted_->model);
    for (std::size_t v = 0; v < indices.size(); ++v) {
        if (indices[v] >= 0) names.push_back(fitted_->model.variables[v].name);
    }
    return names;
}

FitOptions ModelSource::fit_options() const {
    if (!fitted_) return {};
    FitOptions options = fitted_->model.options;
    options.seed = FitOptions{}.seed;
    if (lagged()) return measured_options(options, fitted_->model.variables);
    const std::vector<int> indices = generator_indices(fitted_->model);
    for (std::vector<int>* list : {&options.moderators, &options.exogenous}) {
        for (int& variable : *list) variable = indices[variable];
        std::erase(*list, -1);
    }
    for (auto& triple : options.triples) {
        for (int& variable : triple) variable = indices[variable];
    }
    std::erase_if(options.triples, [](const auto& triple) { return std::count(triple.begin(), triple.end(), -1) > 0; });
    if (options.moderation != Moderation::all && options.moderators.empty() && options.triples.empty()) {
        options.moderation = Moderation::none;
        options.sequential = false;
        options.moderation_penalty = FitOptions{}.moderation_penalty;
    }
    return options;
}

void ModelSource::note_shrinkage(const Context& context) const {
    if (!fitted_) return;
    const Selection select = fitted_->model.options.select;
    if (select != Selection::ebic && select != Selection::cv) return;
    context.note(
        "The rows have only the model's effects, at their penalised sizes, so they are less correlated than its "
        "data. A model fitted with --select fdr or --select none is not shrunk.");
}

}  // namespace mnm
