#include "commands/fit.hpp"

#include <fmt/format.h>

#include <optional>
#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/list.hpp"
#include "commands/shared/data_options.hpp"
#include "commands/shared/memory_check.hpp"
#include "commands/shared/repeated.hpp"
#include "data/diagnostics.hpp"
#include "data/names.hpp"
#include "methods/fit/repeated/networks.hpp"
#include "methods/impute/estimate.hpp"
#include "model/option_table.hpp"
#include "model/regression_rows.hpp"
#include "results/model/file.hpp"
#include "results/model/imputation.hpp"
#include "results/model/view.hpp"
#include "results/series/view.hpp"

namespace mnm {
namespace {

/// NAME.mnm.h5 in the current folder, for NAME.csv or NAME.csv.gz.
std::filesystem::path usual_model_name(std::filesystem::path data) {
    if (data == "-") return "stdin.mnm.h5";
    if (data.extension() == ".gz") data.replace_extension();
    return data.stem().string() + ".mnm.h5";
}

void run_fit(const Arguments& arguments, Context& context) {
    const OutputFile output = context.output(usual_model_name(arguments.path("data")));
    input::Prepared prepared = read_data(arguments, context);
    ModelFile content{.model = {.options = read_fit_options(arguments, names_of(prepared.data.columns))},
                      .data = std::move(prepared.data),
                      .source = arguments.text("data") == "-" ? "standard input" : arguments.text("data"),
                      .rows_dropped = prepared.file_rows - prepared.kept_rows.size()};
    fit_model(content, context, &output, prepared.imputations);
    if (arguments.has("no-store-data")) content.data.reset();
    const Provenance provenance = context.provenance("model");
    write_model_file(output, provenance, content);

    const std::size_t warnings = provenance.warnings.size();
    context.print((content.series.empty() ? model_summary(content) : series_summary(content)) + "\nSaved as " +
                  printable(output.path().string()) +
                  (warnings > 0 ? fmt::format(", with {} that 'mnm show' repeats", counted(warnings, "warning")) : "") +
                  ".\n");
}

}  // namespace

void fit_model(ModelFile& content, Context& context, const OutputFile* output, const std::vector<Fills>& imputations) {
    std::optional<RegressionRows> rows;
    if (is_repeated(content.data.value(), content.model.options)) {
        if (!imputations.empty()) {
            throw InputError(
                "--imputation-column cannot go with --person, --lags or --bandwidth, as imputations from elsewhere may "
                "fill in missed prompts. Give the data with their gaps, and --impute.");
        }
        rows = checked_rows_to_fit(*content.data, content.model.options);
        content.rows_dropped += rows->unanswered;
    }
    const Dataset& data = rows ? rows->table : *content.data;
    const FitOptions options = rows ? rows->options : content.model.options;
    check_options(data, options);
    const FitCost cost = estimation_cost(data, options, imputations.size());
    Run& run = output != nullptr ? context.executor(*output) : context.executor();
    require_memory(cost, run, context);
    const Search search = options.moderation == Moderation::none ? Search::no_products : Search::quick;
    if (rows) remark_on_repeated(*rows, context);
    const Dataset present = rows ? present_columns(data) : Dataset{};
    const Dataset& seen = rows ? present : data;
    print_remarks({}, diagnostic_warnings(seen, diagnose(seen, search)), context);
    if (options.bandwidth > 0) return fit_time_varying(content, run, context);

    context.announce("Fitting " + counted(static_cast<std::size_t>(cost.regressions), "regression"));
    content.model =
        imputations.empty() ? estimate_model(data, options, run) : fit_imputations(data, imputations, options, run);
    content.model.imputation.given = !imputations.empty();
    if (const GapCounts& gaps = content.model.imputation.gaps; !gaps.unseen_pairs.empty()) {
        context.warn(unseen_pairs_warning(gaps, names_of(data.columns)));
    }
    content.model.preparation = content.data->preparation;
    if (rows) fit_networks_beside(content, std::move(*rows), run, context);
    for (const auto check : {convergence_warning, far_end_warning}) {
        if (std::string warning = check(content.model); !warning.empty()) context.warn(std::move(warning));
    }
}

Command fit_command() {
    const Options own{
        {.name = "data",
         .kind = OptionKind::input,
         .help = "A table with a column for each variable; - reads standard input",
         .positional = true,
         .required = true},
        {.name = "output", .kind = OptionKind::output, .help = "The model file; by default NAME.mnm.h5 in this folder"},
        {.name = "imputation-column",
         .help = "Pool your own imputations: the column that numbers them in a long table, such as .imp",
         .placeholder = "NAME"},
        {.name = "no-store-data",
         .kind = OptionKind::flag,
         .help = "Keep the rows out of the model file, so that it can be shared; bootstrap needs them"}};
    return {.name = "fit",
            .summary = "Estimate a model and print its effects",
            .description =
                "Regresses each variable on the others and on their products, and combines the regressions "
                "into pairwise and moderation effects. Rows with missing values are dropped, or with --impute imputed. "
                "Variables are "
                "named by column name, or by their number from 1.",
            .examples = {"mnm fit data.csv -o model.h5", "mnm fit data.csv --moderators V13 --gamma 0.25",
                         "mnm fit data.csv --impute --select fdr -o tested.h5"},
            .options = own + fit_options() + data_options() + run_options(),
            .run = run_fit};
}

}  // namespace mnm
