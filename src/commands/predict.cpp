#include <fmt/format.h>

#include <numeric>
#include <optional>

#include <algorithm>
#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/data_options.hpp"
#include "methods/predict/holdout.hpp"
#include "model/regression_rows.hpp"
#include "report/json.hpp"
#include "results/model/file.hpp"
#include "results/model/imputation.hpp"
#include "results/model/predictions.hpp"

namespace mnm {
namespace {

/// On the command line all files arrive as models. The last of several is DATA unless it is a result file.
std::vector<std::string> take_model_paths(Arguments& arguments) {
    std::vector<std::string> paths = arguments.list("model");
    if (paths.size() > 1 && !arguments.has("data") && !is_result_file(paths.back())) {
        arguments.add("data", paths.back());
        paths.pop_back();
    }
    return paths;
}

/// A model file, and the name under which it was given.
struct Predictor {
    std::string name;
    ModelFile content;
};

Predictor read_predictor(const std::string& path, WithData with_data) {
    ModelFile content = read_models_file(ResultFile(path), with_data);
    if (content.model.options.network != Network::main) {
        throw InputError(
            fmt::format("{} is a network of residuals or of means, which predicts no rows of the data. Give the fitted "
                        "model that it came from.",
                        path));
    }
    if (!content.model.fixed.empty()) {
        throw InputError(
            fmt::format("{} is a conditioned network, which cannot predict: it lacks the fixed variables' "
                        "regressions. Give the fitted model that it came from.",
                        path));
    }
    if (with_data == WithData::yes && !content.data) {
        throw InputError(
            fmt::format("{} was fitted with --no-store-data, so it has no rows to predict. Add a data file "
                        "after it, or, for --folds, fit it again without that option.",
                        path));
    }
    if (!content.data) content.data.emplace();
    return {path, std::move(content)};
}

/// Each row by the model that is nearest in time.
Predictions predict_by_series(const std::vector<Model>& series, const RegressionRows& rows) {
    Predictions predictions = predict(series.front(), rows.table);
    const auto steps = static_cast<double>(series.size() - 1);
    for (std::size_t k = 1; k < series.size(); ++k) {
        const Predictions own = predict(series[k], rows.table);
        for (std::size_t v = 0; v < own.size(); ++v) {
            for (std::size_t row = 0; row < own[v].size(); ++row) {
                if (rows.times[row] * steps >= static_cast<double>(k) - 0.5) predictions[v][row] = own[v][row];
            }
        }
    }
    return predictions;
}

/// `held_out` are the predictions of refits, if any.
Predicted on_rows(const Predictor& predictor, const Dataset& data, Predictions held_out = {}) {
    const Model& model = predictor.content.model;
    Predicted result{.name = predictor.name, .model = &model, .values = std::move(held_out), .all_rows = data.rows()};
    std::optional<RegressionRows> rows;
    if (is_repeated(data, model.options)) {
        rows = regression_rows(data, model);
        result.person_means = std::move(rows->means);
        result.rows = rows->rows;
    } else {
        result.rows.resize(data.rows());
        std::iota(result.rows.begin(), result.rows.end(), 0);
    }
    const Dataset& table = rows ? rows->table : data;
    const std::vector<Model>& series = predictor.content.series;
    if (result.values.empty())
        result.values = series.empty() ? predict(model, table) : predict_by_series(series, rows.value());
    result.figures = predictability(model, table, result.values);
    return result;
}

Predicted on_new_rows(const Predictor& predictor, const Arguments& arguments, Context& context) {
    const input::Prepared given = read_rows_like(arguments, context, predictor.content.model);
    Predicted result = on_rows(predictor, given.data);
    for (std::size_t& row : result.rows) row = given.kept_rows[row];
    result.all_rows = given.file_rows;
    return result;
}

/// Folds divide the rows of the regressions, and keep people or blocks of time whole.
Candidate to_refit(const Predictor& predictor) {
    const auto& [name, content] = predictor;
    require_repeatable_imputation(content.model, name);
    if (content.model.options.bandwidth > 0) {
        throw InputError(
            fmt::format("--folds: {} varies in time, and a fold would leave whole stretches of time without rows. Fit "
                        "it with --bandwidth cv, which gives errors out of sample.",
                        name));
    }
    const Dataset& data = content.data.value();
    return {name, content.model,
            is_repeated(data, content.model.options) ? regression_rows(data, content.model).table : data};
}

std::vector<Predicted> predict_as_asked(const std::vector<Predictor>& predictors, const Arguments& arguments,
                                        Context& context, const std::optional<OutputFile>& output) {
    std::vector<Predictions> held_out(predictors.size());
    if (arguments.has("folds")) {
        std::vector<Candidate> candidates(predictors.size());
        std::ranges::transform(predictors, candidates.begin(), to_refit);
        const auto folds =
            shared_folds(candidates, static_cast<int>(arguments.integer("folds")), arguments.integer("seed"));
        Executor& executor = output ? context.executor(*output) : context.executor();
        context.announce("Refitting");
        held_out = held_out_predictions(candidates, folds, executor);
    }
    std::vector<Predicted> results;
    for (std::size_t i = 0; i < predictors.size(); ++i) {
        const Predictor& one = predictors[i];
        results.push_back(arguments.has("data") ? on_new_rows(one, arguments, context)
                                                : on_rows(one, *one.content.data, std::move(held_out[i])));
    }
    return results;
}

std::string predictability_report(const std::vector<Predicted>& results, const Arguments& arguments) {
    const std::string format = arguments.text("format");
    if (format == "csv") return to_csv(predictability_table(results));
    if (format == "json") return json_text(predictability_table(results));

    const std::size_t rows = results.front().rows.size();
    const std::string where =
        arguments.has("data")    ? fmt::format("on {} of {}", counted(rows, "row"), printable(arguments.text("data")))
        : arguments.has("folds") ? fmt::format("out of sample: {} rows in {} folds, seed {}", rows,
                                               arguments.integer("folds"), arguments.integer("seed"))
                                 : fmt::format("on the {} training rows", rows);
    const bool in_sample = !arguments.has("data") && !arguments.has("folds");
    const bool imputes =
        std::ranges::any_of(results, [](const Predicted& one) { return one.model->imputation.count > 0; });
    const bool within = results.front().model->row_use.people > 0;
    return "Predictability " + where + "\n" + predictability_text(results) +
           (within ? wrapped("The figures are of changes within people, around each person's mean over all their rows.")
                   : "") +
           (imputes
                ? wrapped("Each variable is scored where it was observed. Predictors with gaps had to be estimated, "
                          "so complete rows would be predicted somewhat better.")
                : "") +
           (in_sample
                ? wrapped("Training rows flatter a model, and a larger one more. For honest figures add --folds 10.")
                : "");
}

void check_predict_usage(const Arguments& arguments) {
    if (arguments.has("data")) {
        arguments.refuse("folds", "refits on the model's own rows, so it takes no DATA");
    } else {
        for (const Option& option : reading_options()) arguments.refuse(option.name, "applies only with DATA");
        arguments.refuse("where", "applies only with DATA");
    }
    if (!arguments.has("folds")) arguments.refuse("seed", "applies only with --folds");
}

void run_predict(const Arguments& given, Context& context) {
    Arguments arguments = given;
    const std::vector<std::string> paths = take_model_paths(arguments);
    check_predict_usage(arguments);
    std::optional<OutputFile> output;
    if (arguments.has("output")) output = context.output();

    std::vector<Predictor> predictors;
    for (const std::string& path : paths) {
        predictors.push_back(read_predictor(path, arguments.has("data") ? WithData::no : WithData::yes));
        if (output && predictors.back().content.data->rows() != predictors.front().content.data->rows()) {
            throw InputError(
                fmt::format("{} and {} were fitted to different rows, so their predictions do not fit in "
                            "one table. Predict with one model at a time.",
                            paths.front(), path));
        }
    }
    const std::vector<Predicted> results = predict_as_asked(predictors, arguments, context, output);
    if (output) {
        const Table table = predictions_table(results);
        output->write(lower_case(output->path().extension().string()) == ".json" ? json_text(table) : to_csv(table));
    }
    if (arguments.text("output") != "-") context.print(predictability_report(results, arguments));
}

}  // namespace

Command predict_command() {
    const Options own{{.name = "model",
                       .kind = OptionKind::input,
                       .help = "A model file, or several to compare",
                       .positional = true,
                       .required = true,
                       .repeated = true},
                      {.name = "data",
                       .kind = OptionKind::input,
                       .help = "New rows, with columns named as the model's variables; by default the training rows",
                       .positional = true},
                      {.name = "folds",
                       .kind = OptionKind::integer,
                       .help = "Predict each of this many folds of the rows by a refit without it",
                       .min = 2,
                       .max = 1e9},
                      {.name = "where",
                       .help = "Predict the rows of DATA that meet it, instead of those that the fit chose",
                       .placeholder = "CONDITION",
                       .repeated = true},
                      {.name = "format",
                       .help = "Of the figures on standard output",
                       .choices = {"text", "csv", "json"},
                       .fallback = "text"},
                      {.name = "output",
                       .kind = OptionKind::output,
                       .help = "Write the predictions here, as CSV or, by its name, JSON"}};
    return {.name = "predict",
            .summary = "Predict each variable from the others, and say how well",
            .description =
                "Prints R2 and RMSE, or accuracy and normalised accuracy, for each variable: on the training "
                "rows, on new ones, or out of sample with --folds. Several models are compared on the same "
                "rows and folds, which is the way to choose a set of moderators.",
            .examples = {"mnm predict model.h5", "mnm predict model.h5 data.csv -o predictions.csv",
                         "mnm predict model.h5 pairwise.h5 --folds 10"},
            .options = own + seed_option() + reading_options() + run_options(),
            .run = run_predict};
}

}  // namespace mnm
