#include "methods/compare/compare.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/compare_input.hpp"
#include "commands/shared/data_options.hpp"
#include "data/names.hpp"
#include "methods/compare/nct/nct.hpp"
#include "methods/compare/words.hpp"
#include "results/compare/file.hpp"
#include "results/compare/view.hpp"

namespace mnm {
namespace {

Options nct_command_options() {
    const NctOptions usual;
    return {
        {.name = "permutations",
         .kind = OptionKind::integer,
         .help = "Random regroupings of the rows",
         .fallback = std::to_string(usual.permutations),
         .min = 1,
         .max = 1e6},
        {.name = "paired", .kind = OptionKind::flag, .help = "The r-th rows of both groups of --group are one unit"},
        {.name = "pair-by",
         .help = "With --paired: the column that names the units, if their order differs",
         .placeholder = "NAME"},
        {.name = "edge", .help = "Test only this pair, not all", .placeholder = "A,B", .repeated = true},
        {.name = "adjust",
         .help = "Adjustment of the edges' p-values for their number",
         .choices = adjustment_words.all(),
         .fallback = adjustment_words(usual.adjustment)},
        {.name = "significance",
         .kind = OptionKind::number,
         .help = "An edge differs if its adjusted p-value is below this",
         .fallback = fmt::format("{}", usual.level),
         .min = 0,
         .max = 1},
        {.name = "p-formula",
         .help = "With b of B permutations as extreme as the data: (b + 1) / (B + 1), or b / B as in 2018",
         .choices = p_formula_words.all(),
         .fallback = p_formula_words(usual.formula)},
        {.name = "edge-weights",
         .help = "Global strength sums the weights' sizes or signed values, or all tests take an edge as 1",
         .choices = edge_weights_words.all(),
         .fallback = edge_weights_words(usual.weights)}};
}

Options fgl_command_options() {
    using enum OptionKind;
    return {
        {.name = "lambda1", .kind = number, .help = "Penalty on edges; tuned unless given", .min = 1e-6, .max = 1e6},
        {.name = "lambda2", .kind = number, .help = "Penalty on differences; tuned unless given", .min = 0, .max = 1e6},
        {.name = "criterion",
         .help = "What the tuning minimises",
         .choices = fgl_criterion_words.all(),
         .fallback = fgl_criterion_words(FglOptions{}.criterion)},
        {.name = "count-unique", .kind = flag, .help = "The criterion counts a fused edge once, which favours fusing"},
        {.name = "weigh-by-size", .kind = flag, .help = "Weight the groups by their shares of the rows, not equally"},
        {.name = "penalize-diagonal", .kind = flag, .help = "Let lambda1 act on the diagonal too"}};
}

/// All but the tested edges, which need the names of the nodes.
CompareOptions compare_options_given(const Arguments& arguments) {
    arguments.refuse_both("split", "group");
    if (arguments.text("split").empty() && arguments.text("group").empty()) {
        throw InputError("say how to divide the rows: --split NAME for a median split, --split all, or --group NAME.");
    }
    CompareOptions options{.method = arguments.choice("method", compare_method_words)};
    if (options.method == CompareMethod::nct) {
        for (const Option& option : fgl_command_options())
            arguments.refuse(option.name, "applies only with --method fgl");
        if (!arguments.has("group"))
            arguments.refuse("paired", "needs --group, with a row in each group for every unit");
        options.nct = {.permutations = static_cast<std::size_t>(arguments.integer("permutations")),
                       .gamma = arguments.number("gamma"),
                       .paired = arguments.has("paired"),
                       .weights = arguments.choice("edge-weights", edge_weights_words),
                       .formula = arguments.choice("p-formula", p_formula_words),
                       .adjustment = arguments.choice("adjust", adjustment_words),
                       .level = arguments.number("significance"),
                       .seed = static_cast<std::uint64_t>(arguments.integer("seed"))};
        return options;
    }
    for (const Option& option : nct_command_options()) arguments.refuse(option.name, "applies only with --method nct");
    options.fgl = {.criterion = arguments.choice("criterion", fgl_criterion_words),
                   .gamma = arguments.number("gamma"),
                   .weigh_by_size = arguments.has("weigh-by-size"),
                   .penalize_diagonal = arguments.has("penalize-diagonal"),
                   .count_unique = arguments.has("count-unique")};
    if (options.fgl.criterion != FglCriterion::ebic) arguments.refuse("gamma", "applies only with --criterion ebic");
    if (arguments.has("lambda1")) options.fgl.lambda1 = arguments.number("lambda1");
    if (arguments.has("lambda2")) options.fgl.lambda2 = arguments.number("lambda2");
    return options;
}

std::vector<std::array<std::size_t, 2>> edges_to_test(const Arguments& arguments, const std::vector<Column>& nodes) {
    std::vector<std::array<std::size_t, 2>> edges;
    for (const std::string& text : arguments.list("edge")) {
        const std::vector<int> ends = find_variables(names_of(nodes), text, "--edge");
        if (ends.size() != 2)
            throw InputError(fmt::format("--edge takes two different variables, as A,B, not '{}'.", text));
        const std::array<std::size_t, 2> edge{static_cast<std::size_t>(std::min(ends[0], ends[1])),
                                              static_cast<std::size_t>(std::max(ends[0], ends[1]))};
        if (std::find(edges.begin(), edges.end(), edge) == edges.end()) edges.push_back(edge);
    }
    return edges;
}

void warn_of_too_few_permutations(const NctOptions& options, std::size_t variables, Context& context) {
    const double least = least_lone_p_value(variables, options);
    if (least < options.level) return;
    context.warn(
        fmt::format("with --permutations {} and --adjust {}, an edge that alone differs cannot get a p-value under "
                    "{:.3g}, which is "
                    "not below {}. Use more permutations, or name fewer pairs with --edge.",
                    options.permutations, adjustment_words(options.adjustment), least, options.level));
}

/// Many splits tend to have the same complaints, so only the first few are passed on.
void warn_of_estimates(const Comparison& comparison, Context& context) {
    constexpr std::size_t most = 6;
    std::vector<std::string> distinct;
    for (const ComparedSplit& split : comparison.splits) {
        for (const std::string& warning : split.pair.warnings) {
            if (std::find(distinct.begin(), distinct.end(), warning) == distinct.end()) distinct.push_back(warning);
        }
    }
    std::stable_partition(distinct.begin(), distinct.end(),
                          [](const std::string& warning) { return warning.ends_with("did not converge"); });
    for (std::size_t i = 0; i < std::min(distinct.size(), most); ++i) context.warn(distinct[i] + ".");
    if (distinct.size() > most)
        context.warn(fmt::format("other splits gave {} more such warnings.", distinct.size() - most));
}

void run_compare(const Arguments& arguments, Context& context) {
    CompareOptions options = compare_options_given(arguments);
    const OutputFile output = context.output();
    const CompareInput input = read_compare_input(arguments, context);
    if (options.method == CompareMethod::nct) {
        options.nct.edges = edges_to_test(arguments, input.nodes);
        warn_of_too_few_permutations(options.nct, input.nodes.size(), context);
    }
    Executor& executor = context.executor(output);
    context.announce("Comparing");
    Comparison comparison = compare_groups(input.nodes, input.splits, options, executor);
    comparison.skipped = input.skipped;
    comparison.source = input.source;
    comparison.rows_dropped = input.rows_dropped;
    warn_of_estimates(comparison, context);
    write_comparison_file(output, context.provenance("compare"), comparison);
    context.print(comparison_summary(comparison, usual_top) + "\nSaved as " + printable(output.path().string()) +
                  ".\n");
}

}  // namespace

Command compare_command() {
    const Options main{{.name = "data",
                        .kind = OptionKind::input,
                        .help = "A table with a column for each variable; - reads standard input",
                        .positional = true,
                        .required = true},
                       {.name = "output", .kind = OptionKind::output, .help = "The result file", .required = true},
                       {.name = "method",
                        .help = "The Network Comparison Test or the Fused Graphical Lasso",
                        .choices = compare_method_words.all(),
                        .fallback = compare_method_words(CompareOptions{}.method)},
                       {.name = "split",
                        .kind = OptionKind::list,
                        .help = "Divide the rows at the median of this variable; of each in turn for several, or all",
                        .placeholder = "NAMES"},
                       {.name = "group",
                        .help = "Divide the rows by this column of two values, which is no node",
                        .placeholder = "NAME"},
                       {.name = "gamma",
                        .kind = OptionKind::number,
                        .help = "Caution of the extended BIC; 0 gives the plain BIC",
                        .fallback = fmt::format("{}", NctOptions{}.gamma),
                        .min = 0,
                        .max = 1e6}};
    return {.name = "compare",
            .summary = "Compare the networks of two groups of rows",
            .description =
                "Estimates the partial correlation network of two groups and tells which edges differ: by permutation "
                "tests (nct), or by a joint estimate that makes similar edges equal (fgl). The variable of a median "
                "split stays a node unless --exclude names it. For a continuous moderator, 'mnm fit' needs fewer rows.",
            .examples = {"mnm compare data.csv --method nct --split V13 -o nct.h5",
                         "mnm compare data.csv --method fgl --split all -o fgl.h5",
                         "mnm compare trial.csv --group wave --paired --adjust bh -o change.h5"},
            .options = main + grouped("Network Comparison Test", nct_command_options() + seed_option()) +
                       grouped("Fused Graphical Lasso", fgl_command_options()) +
                       without(data_options(), {"count", "covariates", "weights"}) + run_options(),
            .run = run_compare};
}

}  // namespace mnm
