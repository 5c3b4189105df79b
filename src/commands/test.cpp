#include "methods/test/test.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <optional>

#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/data_options.hpp"
#include "commands/shared/memory_check.hpp"
#include "commands/shared/repeated.hpp"
#include "data/defects.hpp"
#include "data/names.hpp"
#include "model/option_table.hpp"
#include "model/regression_rows.hpp"
#include "report/effects.hpp"
#include "report/view.hpp"
#include "results/model/file.hpp"
#include "results/test/file.hpp"
#include "results/test/summary.hpp"

namespace mnm {
namespace {

/// Rows to test, and the options of a fit as far as they say what the rows mean.
struct TestSource {
    Dataset data;
    FitOptions options;
    std::size_t rows_dropped = 0;
};

Options fit_options_named(const std::vector<std::string>& names) {
    Options options = fit_options();
    std::erase_if(options, [&](const Option& option) { return std::ranges::count(names, option.name) == 0; });
    return options;
}

/// What a model file settles.
Options options_of_tested_data() {
    return fit_options_named({"exogenous", "person", "day", "beep", "lags"}) + data_options();
}

/// To a permutation test, imputed values would be evidence for the effects that they were imputed with.
void keep_complete_rows(TestSource& source, const ResultFile& file, Context& context) {
    const std::size_t rows = source.data.rows();
    const std::size_t complete = drop_incomplete_rows(source.data).size();
    if (complete == rows) return;
    source.rows_dropped += rows - complete;
    for (Column& column : source.data.columns) drop_unseen_categories(column);
    const std::string loss = fmt::format(
        "the test cannot use imputed values, and {} of the {} rows of {} are complete.", complete, rows, file.name());
    if (const auto defect = find_defect(source.data)) {
        throw InputError(fmt::format(
            "{} They cannot be tested: {}. Give test the data file, without the columns that have most gaps.", loss,
            defect->cause));
    }
    context.warn(loss);
}

TestSource model_to_test(const ResultFile& file, const Arguments& arguments, Context& context) {
    for (const Option& option : options_of_tested_data()) {
        arguments.refuse(option.name, "applies only to a data file: a model is tested with its own data and settings");
    }
    ModelFile content = read_models_file(file);
    if (!content.series.empty()) {
        throw InputError(
            fmt::format("{} holds a network that varies with time, and a test is of one network. Give test "
                        "the data file; to ask whether the network changes, name the time as a moderator.",
                        file.name()));
    }
    if (!content.data) {
        throw InputError(fmt::format(
            "{} was fitted with --no-store-data, so it has no rows to permute. Give test the data file.", file.name()));
    }
    TestSource source{std::move(*content.data), measured_options(content.model.options, content.model.variables),
                      content.rows_dropped};
    keep_complete_rows(source, file, context);
    return source;
}

TestSource data_to_test(const Arguments& arguments, Context& context) {
    input::Prepared prepared = read_data(arguments, context, "cluster");
    if (arguments.has("cluster")) {
        const auto& [variable, values] = prepared.group;
        prepared.data.groupings = {{variable.name, std::vector<int>(values.begin(), values.end())}};
    }
    return {.data = std::move(prepared.data), .rows_dropped = prepared.file_rows - prepared.kept_rows.size()};
}

void add_clusters(TestRows& rows, const std::string& name) {
    const auto found = std::ranges::find(rows.data.groupings, name, &Grouping::name);
    if (found == rows.data.groupings.end() || std::ranges::count(found->groups, -1) > 0) {
        throw InputError(fmt::format(
            "--cluster: the model has no unused column '{}' that gives every row a cluster. Give test the data file.",
            name));
    }
    rows.unit = "cluster";
    rows.cluster = name;
    rows.data.clusters = found->groups;
}

/// Of `all`, those that cannot be tested are left out with a warning.
std::vector<int> moderators_to_test(const ModeratorTests& tests, const FitOptions& options, std::size_t variables,
                                    Context& context) {
    if (options.moderation == Moderation::none || options.moderation == Moderation::triples) {
        throw InputError("there is no moderator to test. Give --moderators with names, or all.");
    }
    std::vector<int> moderators = options.moderators;
    if (options.moderation == Moderation::all) {
        moderators.resize(variables);
        std::iota(moderators.begin(), moderators.end(), 0);
    }
    std::vector<std::string> obstacles;
    std::erase_if(moderators, [&](int moderator) {
        std::string obstacle = tests.obstacle(moderator);
        return !obstacle.empty() && !obstacles.emplace_back(std::move(obstacle)).empty();
    });
    if (moderators.empty() || (!obstacles.empty() && options.moderation != Moderation::all)) {
        throw InputError(obstacles.front());
    }
    for (std::string& obstacle : obstacles) context.warn(std::move(obstacle));
    return moderators;
}

void warn_of_weak_tests(const TestResult& result, Context& context) {
    if ((result.options.permutations + 1) * test_level < 1) {
        context.warn(fmt::format("with {} no p-value can reach {}. Raise --permutations.",
                                 counted(result.options.permutations, "permutation"), test_level));
    }
    constexpr std::int64_t few = 10;
    for (const ModeratorTest& test : result.tests) {
        const std::string& name = result.variables[test.moderator];
        if (test.smallest_group > 0 && test.smallest_group < few) {
            context.warn(fmt::format(
                "a group of '{}' has only {}. Its strengths are mostly noise and cost the test power; merge small "
                "groups, or leave them out.",
                name, counted_units(test.smallest_group, result.unit)));
        } else if (test.units < 2 * few) {
            context.warn(fmt::format("the test of '{}' rests on only {}, so it has little power.", name,
                                     counted_units(test.units, result.unit)));
        }
    }
}

/// "model.mnm.h5" gives "model.test.h5" in the current folder.
std::filesystem::path usual_test_output(const std::filesystem::path& input) {
    std::filesystem::path stem = input == "-" ? "stdin" : input.stem();
    if (stem.extension() == ".mnm" || stem.extension() == ".csv") stem = stem.stem();
    return stem += ".test.h5";
}

void run_test(const Arguments& arguments, Context& context) {
    if (arguments.has("model") == arguments.has("data")) {
        throw InputError("test needs one file, of data or of a model, as in 'mnm test data.csv --moderators age'.");
    }
    const std::filesystem::path input = arguments.path(arguments.has("model") ? "model" : "data");
    const OutputFile output = context.output(usual_test_output(input));
    std::optional<ResultFile> file;
    if (arguments.has("model") || is_result_file(input)) file.emplace(input);
    TestSource source = file ? model_to_test(*file, arguments, context) : data_to_test(arguments, context);
    const FitOptions fit = read_fit_options(arguments, names_of(source.data.columns), source.options);

    if (is_repeated(source.data, fit)) {
        arguments.refuse("cluster", "does not apply to repeated measures, which are shuffled by person or by blocks");
        remark_on_repeated(regression_rows(source.data, fit), context);
    }
    TestRows rows = test_rows(std::move(source.data), fit);
    if (arguments.has("cluster")) add_clusters(rows, file ? arguments.text("cluster") : rows.data.groupings[0].name);
    ModeratorTests tests(rows);
    const TestOptions options{.moderators = moderators_to_test(tests, fit, rows.data.columns.size(), context),
                              .permutations = static_cast<int>(arguments.integer("permutations")),
                              .seed = static_cast<std::uint64_t>(arguments.integer("seed"))};
    if (const std::vector<std::string> names = tests.unsuited(options); !names.empty()) {
        context.warn(fmt::format(
            "the edges of {} are not tested: counts and variables with three or more categories are only adjusted for.",
            some_of(names)));
    }
    Executor& executor = context.executor(output);
    require_memory(tests.cost(options), executor, context);
    context.announce("Testing " + counted(options.moderators.size(), "moderator"));
    TestResult result = std::move(tests).run(options, executor);
    result.rows_dropped = source.rows_dropped;
    warn_of_weak_tests(result, context);

    const Provenance own = context.provenance("test");
    write_test(output, file ? derived_from(*file, own) : own, result);
    context.print(test_summary(result, usual_top) + "\nSaved as " + printable(output.path().string()) + ".\n");
}

}  // namespace

Command test_command() {
    const Options own{
        {.name = "data",
         .kind = OptionKind::input,
         .help = "A table with a column for each variable, or a model file",
         .placeholder = "DATA|MODEL",
         .positional = true},
        {.name = "model", .kind = OptionKind::input, .help = "Another way to name a model file, as in job files"},
        {.name = "moderators",
         .kind = OptionKind::list,
         .help = "The variables to test, each on its own: names, or all; by default the model's, or all",
         .placeholder = "NAMES"},
        {.name = "permutations",
         .kind = OptionKind::integer,
         .help = "The number of shuffles of each moderator",
         .fallback = std::to_string(TestOptions{}.permutations),
         .min = 1,
         .max = 1e6},
        {.name = "cluster",
         .help = "Allow for groups of dependent rows, which this column names",
         .placeholder = "NAME"},
        {.name = "output", .kind = OptionKind::output, .help = "The result; by default NAME.test.h5"}};
    return {
        .name = "test",
        .summary = "Test whether the network changes with a moderator at all",
        .description =
            "Gives one permutation p-value for each moderator, continuous or of any number of groups, and the edges "
            "that contribute most. It can find many small changes of which a fit selects none. Nodes are Gaussian "
            "or binary. A model file is tested on its own rows; its estimator plays no part.",
        .examples = {"mnm test data.csv --moderators V13 -o test.h5", "mnm test model.h5 --moderators all"},
        .options = own + seed_option() + options_of_tested_data() + run_options(),
        .run = run_test};
}

}  // namespace mnm
