#include <fmt/core.h>

#include <numeric>
#include <optional>

#include <algorithm>
#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/data_options.hpp"
#include "methods/predict/holdout.hpp"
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

Candidate read_candidate(const std::string& path, WithData with_data) {
    ModelFile content = read_model_file(ResultFile(path), with_data);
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
    return {path, std::move(content.model), std::move(content.data).value_or(Dataset{})};
}

Predicted on_own_rows(const Candidate& candidate, Predictions values) {
    Predicted result{.name = candidate.name,
                     .model = &candidate.model,
                     .values = std::move(values),
                     .rows = std::vector<std::size_t>(candidate.data.rows()),
                     .all_rows = candidate.data.rows()};
    result.figures = predictability(candidate.model, candidate.data, result.values);
    std::iota(result.rows.begin(), result.rows.end(), 0);
    return result;
}

Predicted on_new_rows(const Candidate& candidate, const Arguments& arguments, Context& context) {
    const Model& model = candidate.model;
    input::Prepared rows = read_rows_like(arguments, context, model);
    Predicted result{.name = candidate.name,
                     .model = &model,
                     .values = predict(model, rows.data),
                     .rows = std::move(rows.kept_rows),
                     .all_rows = rows.file_rows};
    result.figures = predictability(model, rows.data, result.values);
    return result;
}

std::vector<Predicted> predict_as_asked(const std::vector<Candidate>& candidates, const Arguments& arguments,
                                        Context& context, const std::optional<OutputFile>& output) {
    std::vector<Predictions> held_out;
    if (arguments.has("folds")) {
        for (const Candidate& one : candidates) require_repeatable_imputation(one.model, one.name);
        const auto folds =
            shared_folds(candidates, static_cast<int>(arguments.integer("folds")), arguments.integer("seed"));
        Executor& executor = output ? context.executor(*output) : context.executor();
        context.announce("Refitting");
        held_out = held_out_predictions(candidates, folds, executor);
    }
    std::vector<Predicted> results;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
        const Candidate& candidate = candidates[i];
        if (arguments.has("data")) {
            results.push_back(on_new_rows(candidate, arguments, context));
        } else {
            results.push_back(on_own_rows(
                candidate, held_out.empty() ? predict(candidate.model, candidate.data) : std::move(held_out[i])));
        }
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
    return "Predictability " + where + "\n" + predictability_text(results) +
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
    if (arguments.path("output").extension() == ".h5") {
        throw InputError(
            "predict writes its predictions as CSV or JSON, not HDF5. Give -o a name such as predictions.csv.");
    }
}

void run_predict(const Arguments& given, Context& context) {
    Arguments arguments = given;
    const std::vector<std::string> paths = take_model_paths(arguments);
    check_predict_usage(arguments);
    std::optional<OutputFile> output;
    if (arguments.has("output")) output = context.output();

    std::vector<Candidate> candidates;
    for (const std::string& path : paths) {
        const Candidate& candidate =
            candidates.emplace_back(read_candidate(path, arguments.has("data") ? WithData::no : WithData::yes));
        if (output && candidate.data.rows() != candidates.front().data.rows()) {
            throw InputError(
                fmt::format("{} and {} were fitted to different rows, so their predictions do not fit in "
                            "one table. Predict with one model at a time.",
                            paths.front(), path));
        }
    }
    const std::vector<Predicted> results = predict_as_asked(candidates, arguments, context, output);
    if (output) {
        const Table table = predictions_table(results);
        output->write(output->path().extension() == ".json" ? json_text(table) : to_csv(table));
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
