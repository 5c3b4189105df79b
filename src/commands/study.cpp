#include "methods/study/study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/gap_options.hpp"
#include "commands/shared/trial_options.hpp"
#include "methods/study/words.hpp"
#include "model/option_table.hpp"
#include "results/study/file.hpp"
#include "results/study/view.hpp"

namespace mnm {
namespace {

std::vector<StudyMethod> read_study_methods(const Arguments& arguments, StudyDesign design) {
    std::set<StudyMethod> methods;
    for (const std::string& word : arguments.list("methods")) methods.insert(study_method_words.value(word));
    return methods.empty() ? usual_methods(design) : std::vector(methods.begin(), methods.end());
}

/// --select applies to the MNM methods and --fdr to the FDR methods, so the two need not agree as they must in a fit.
FitOptions read_study_fit(const Arguments& arguments) {
    if (arguments.text("select") == "fdr") {
        throw InputError("--select fdr has methods of its own in a study. Use --methods FDR1,FDR3.");
    }
    Arguments others(arguments.command());
    for (const Option& option : arguments.command().options) {
        if (arguments.has(option.name) && option.name != "fdr") others.add(option.name, arguments.text(option.name));
    }
    FitOptions fit = read_fit_options(others, {});
    fit.fdr = arguments.number("fdr");
    return fit;
}

void refuse_idle_study_options(const Arguments& arguments, const StudyOptions& options) {
    using enum StudyMethod;
    const auto runs = [&](StudyMethod method) {
        return std::count(options.methods.begin(), options.methods.end(), method) > 0;
    };
    if (!runs(fdr1) && !runs(fdr3)) arguments.refuse("fdr", "applies only to the methods FDR1 and FDR3");
    if (!runs(nct1) && !runs(nct2)) arguments.refuse("permutations", "applies only to the methods NCT1 and NCT2");
    if (options.design != StudyDesign::paper) arguments.refuse("edges-per-type", "applies only with --design paper");
    if (options.design == StudyDesign::null) {
        arguments.refuse("effect-size", "does not apply with --design null, which has no effects");
    } else if (options.design != StudyDesign::paper) {
        arguments.refuse("graph-size", "applies only with --design paper or null");
    }
    if (options.effect_size == 0) arguments.refuse("effect-size", "cannot be 0. For no effects, use --design null");
}

StudyOptions read_study_arguments(const Arguments& arguments) {
    const StudyDesign design = arguments.choice("design", design_words);
    StudyOptions options{.design = design,
                         .methods = read_study_methods(arguments, design),
                         .sizes = read_sizes(arguments),
                         .replications = static_cast<std::size_t>(arguments.integer("replications")),
                         .as_published = arguments.has("as-published"),
                         .effect_size = arguments.number("effect-size"),
                         .variables = static_cast<int>(arguments.integer("graph-size")),
                         .edges_per_type = static_cast<int>(arguments.integer("edges-per-type")),
                         .permutations = static_cast<std::size_t>(arguments.integer("permutations")),
                         .fit = read_study_fit(arguments)};
    options.gaps = read_gap_design(arguments, study_names(options));
    refuse_idle_study_options(arguments, options);
    return options;
}

void run_study_command(const Arguments& arguments, Context& context) {
    const StudyOptions options = read_study_arguments(arguments);
    const OutputFile output = context.output();
    Executor& executor = context.executor(output);
    require_sample_memory(largest_sample(options), options.variables, executor, context);
    context.announce("Simulating");
    const StudyResult study = run_study(options, executor);
    if (study.unfitted > 0) {
        context.warn(
            fmt::format("{} could not be analysed, as when a column is constant or gaps leave too few rows, and count "
                        "as finding nothing.",
                        counted(study.unfitted, "sample")));
    }
    write_study(output, context.provenance("study"), study);
    context.print(study_summary(study));
}

Option study_size_option(const char* name, const char* help, std::size_t fallback, double min, double max) {
    return {.name = name,
            .kind = OptionKind::integer,
            .help = help,
            .fallback = std::to_string(fallback),
            .min = min,
            .max = max};
}

}  // namespace

Command study_command() {
    const StudyOptions usual;
    const Options methods{
        {.name = "methods",
         .kind = OptionKind::list,
         .help = "The methods to compare; by default, those of the paper",
         .placeholder = "NAMES",
         .choices = study_method_words.all()},
        {.name = "as-published",
         .kind = OptionKind::flag,
         .help = "Score as the authors' code did, which gave the paper's tables, and not as its text says"},
        study_size_option("permutations", "Permutations of each Network Comparison Test", usual.permutations, 1, 1e6)};
    const Options design{
        {.name = "design",
         .help = "The paper's random graphs, one of its appendix experiments, or skewed items without any effect",
         .choices = design_words.all(),
         .fallback = design_words(usual.design)},
        {.name = "effect-size",
         .kind = OptionKind::number,
         .help = "Weight of every true effect",
         .fallback = fmt::format("{}", usual.effect_size),
         .min = -1,
         .max = 1},
        study_size_option("graph-size", "Variables of a graph, its moderator included", usual.variables, 4, 5000),
        study_size_option("edges-per-type", "Unmoderated, partly moderated and fully moderated edges: so many of each",
                          usual.edges_per_type, 1, 1000)};
    return {.name = "study",
            .summary = "Run the paper's simulation study",
            .description =
                "Draws random models and data from them, applies each method at each sample size, and tabulates "
                "sensitivity and precision by type of effect. In a method's name, 1 means that the true moderator is "
                "given, 2 that each variable is tried in turn, and 3 that one model has all moderators. MNM is the "
                "paper's estimator, FDR is --select fdr, and NCT and FGL compare the halves of a median split.",
            .examples = {"mnm study --methods MNM1,MNM3,FDR3 --sizes 280,407,858 -o study.h5",
                         "mnm study --as-published -o paper.h5"},
            .options = trial_options(usual.sizes, usual.replications) + methods + grouped("Design", design) +
                       gap_options() +
                       without(without(fit_options(), repeated_option_names()),
                               {"moderators", "triple", "exogenous", "sequential", "overparameterize"}) +
                       run_options(),
            .run = run_study_command};
}

}  // namespace mnm
