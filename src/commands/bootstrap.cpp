#include "methods/bootstrap/bootstrap.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "commands/fit.hpp"
#include "commands/list.hpp"
#include "commands/shared/data_options.hpp"
#include "commands/shared/memory_check.hpp"
#include "commands/shared/parts.hpp"
#include "data/names.hpp"
#include "methods/impute/estimate.hpp"
#include "model/option_table.hpp"
#include "model/regression_rows.hpp"
#include "results/bootstrap/file.hpp"
#include "results/bootstrap/view.hpp"
#include "results/model/imputation.hpp"
#include "results/model/pictures/model_results.hpp"
#include "results/model/view.hpp"
#include "results/shared/node_groups.hpp"

namespace mnm {
namespace {

/// What a model file settles, and a data file needs.
Options options_of_a_fit() {
    return data_options() + without(fit_options(), {"seed", "bandwidth", "points", "time"});
}

/// "model.mnm.h5" gives "model.bootstrap.h5" in the current folder.
std::filesystem::path usual_bootstrap_output(const std::filesystem::path& input, bool drop_cases) {
    std::filesystem::path stem = input == "-" ? "data" : input.stem();
    if (stem.extension() == ".mnm" || stem.extension() == ".csv") stem = stem.stem();
    return stem += drop_cases ? ".stability.h5" : ".bootstrap.h5";
}

ModelFile model_to_refit(const ResultFile& file, const Arguments& arguments) {
    for (const Option& option : options_of_a_fit()) {
        arguments.refuse(option.name,
                         "applies only to a data file: a model is refitted with its own data and settings");
    }
    file.require_kind({"model"});
    ModelFile content = read_models_file(file);
    require_repeatable_imputation(content.model, file.name());
    if (!content.data) {
        throw InputError(
            fmt::format("{} was fitted with --no-store-data, so it has no rows to draw from. Give "
                        "bootstrap the data file, with the options of that fit: {}",
                        file.name(), file.provenance().command));
    }
    return content;
}

/// The data, and a model that has only its options so far.
ModelFile data_to_fit(const Arguments& arguments, Context& context, BootstrapOptions& options) {
    for (const Option& option : part_options()) arguments.refuse(option.name, "applies only to a model file");
    input::Prepared prepared = read_data(arguments, context, "cluster");
    Dataset& data = prepared.data;
    if (arguments.has("cluster")) {
        const auto& [variable, values] = prepared.group;
        options.cluster = variable.name;
        data.groupings.push_back({variable.name, std::vector<int>(values.begin(), values.end())});
    }
    FitOptions fit = read_fit_options(arguments, names_of(data.columns));
    return {.model = {.options = std::move(fit)}, .data = std::move(data)};
}

void warn_of_weak_draws(const Bootstrap& result, Context& context) {
    const BootstrapOptions& options = result.options;
    constexpr std::size_t few_clusters = 20;
    if (const std::string unit = drawn_units(result); !unit.empty() && result.units < few_clusters) {
        context.warn(
            fmt::format("there are only {} {} to draw from. With fewer than about {}, the replicates vary too little "
                        "and the estimates look more stable than they are.",
                        result.units, unit, few_clusters));
    } else if (!options.cluster.empty() && result.units < few_clusters) {
        context.warn(
            fmt::format("'{}' forms only {} clusters. With fewer than about {}, the replicates vary too "
                        "little and the estimates look more stable than they are.",
                        options.cluster, result.units, few_clusters));
    }
    const auto unconverged = std::count_if(result.replicates.begin(), result.replicates.end(),
                                           [](const Replicate& one) { return !one.converged; });
    if (unconverged > 0) {
        context.warn(
            fmt::format("the solver did not converge in {}, whose effects may be inexact. Nearly collinear columns and "
                        "categories that can be predicted perfectly are the usual causes.",
                        counted(unconverged, "replicate")));
    }
    if (const std::size_t lost = options.replicates - result.replicates.size(); lost > 0) {
        context.warn(fmt::format(
            "for {} no draw could be fitted; such a replicate {}. Discarded were {}.", counted(lost, "replicate"),
            options.drop_cases ? "counts as not passing" : "is left out", describe_redraws(result)));
    } else if (!result.redraws.empty() && result.redraws.front().count * 10 > options.replicates) {
        context.warn(
            fmt::format("many draws could not be fitted and were drawn again, so the replicates are no "
                        "plain resamples. Merging rare categories helps. Discarded were {}.",
                        describe_redraws(result)));
    }
}

void run_bootstrap(const Arguments& given, Context& context) {
    if (given.has("model") == given.has("data")) {
        throw InputError("bootstrap needs one file: a model, as in 'mnm bootstrap model.h5', or data to fit first.");
    }
    Arguments arguments = given;
    if (arguments.has("model") && !is_result_file(arguments.path("model")))
        arguments.add("data", arguments.text("model"));
    const bool from_data = arguments.has("data");
    BootstrapOptions options{.replicates = static_cast<int>(arguments.integer("replicates")),
                             .drop_cases = arguments.has("drop-cases"),
                             .cluster = arguments.text("cluster"),
                             .seed = static_cast<std::uint64_t>(arguments.integer("seed"))};
    if (arguments.has("cluster") && options.cluster.empty()) throw InputError("--cluster is empty. Name a column.");
    const std::filesystem::path input = arguments.path(from_data ? "data" : "model");
    const OutputFile output = context.output(usual_bootstrap_output(input, options.drop_cases));

    std::optional<ResultFile> file;
    if (!from_data) file = open_part(input, arguments, context);
    ModelFile source = file ? model_to_refit(*file, arguments) : data_to_fit(arguments, context, options);
    const Dataset& data = *source.data;
    if (options.cluster == source.model.options.person) options.cluster.clear();  // People are drawn whole anyway.
    check_bootstrap(data, source.model.options, options);

    if (from_data) fit_model(source, context, &output);
    use_node_groups(arguments, source.model);
    require_bridges(arguments, source.model);
    std::vector<Effect> ties;
    if (file && is_repeated(data, source.model.options)) ties = plot::ties_for(source.model, *file);
    Executor& executor = context.executor(output);
    require_memory(estimation_cost(data, source.model.options), executor, context);
    context.announce("Resampling");
    const auto resample = [&](const ReplicateWatcher& watch) {
        return bootstrap(std::move(source.model), data, options, executor, watch);
    };
    const auto provenance = [&](const Bootstrap& done) {
        warn_of_weak_draws(done, context);
        if (const std::string warning = options.drop_cases ? stability_warning(stability(done)) : ""; !warning.empty())
            context.warn(warning);
        const Provenance own = context.provenance("bootstrap");
        return file ? derived_from(*file, own) : own;
    };
    const Bootstrap result = write_bootstrap_file(
        output,
        {options.replicates, resample, provenance, arguments.has("no-store-data") ? nullptr : &data, std::move(ties)});
    context.print(bootstrap_summary(result) + "\nSaved as " + printable(output.path().string()) + ".\n");
}

}  // namespace

Command bootstrap_command() {
    const Options own{
        {.name = "model",
         .kind = OptionKind::input,
         .help = "A model file, or a data file to fit first",
         .placeholder = "MODEL|DATA",
         .positional = true},
        {.name = "data", .kind = OptionKind::input, .help = "Another way to name a data file, as in job files"},
        {.name = "replicates",
         .kind = OptionKind::integer,
         .help = "The number of refits",
         .fallback = std::to_string(BootstrapOptions{}.replicates),
         .min = 1,
         .max = 1e7},
        {.name = "drop-cases",
         .kind = OptionKind::flag,
         .help = "Drop 5% to 75% of the rows, and give CS coefficients"},
        {.name = "cluster", .help = "Draw whole groups of rows, which this column names", .placeholder = "NAME"},
        {.name = "output",
         .kind = OptionKind::output,
         .help = "The result; by default NAME.bootstrap.h5 or NAME.stability.h5"},
        {.name = "no-store-data", .kind = OptionKind::flag, .help = "Keep the rows out of the result file"}};
    return {.name = "bootstrap",
            .summary = "Refit on resampled rows, for intervals and stability",
            .description =
                "Repeats the whole fit on rows drawn with replacement, and gives each effect and centrality a "
                "mean, sd, interval and share of replicates. A model file is refitted with its own data and "
                "settings; a data file takes the options of fit. A draw that cannot be fitted is drawn again. Repeated "
                "measures are drawn by person, or one person's by blocks of days.",
            .examples = {"mnm bootstrap model.h5 --replicates 200 -o boot.h5",
                         "mnm bootstrap model.h5 --drop-cases -o stability.h5",
                         "mnm bootstrap data.csv --moderators V13 --replicates 200"},
            .options = own + bridge_options() + seed_option() + options_of_a_fit() + part_options() + run_options(),
            .run = run_bootstrap};
}

}  // namespace mnm
