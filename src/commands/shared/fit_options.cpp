#include "commands/shared/fit_options.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "data/names.hpp"
#include "model/words.hpp"

namespace mnm {
namespace {

template <class Enum, std::size_t N>
Option word_option(const char* name, const char* help, const Words<Enum, N>& words, Enum fallback) {
    return {.name = name, .help = help, .choices = words.all(), .fallback = words(fallback)};
}

Option number_option(const char* name, const char* help, double fallback, double max) {
    return {.name = name,
            .kind = OptionKind::number,
            .help = help,
            .fallback = fmt::format("{}", fallback),
            .min = 0,
            .max = max};
}

template <class T>
void sort_and_merge(std::vector<T>& items) {
    std::sort(items.begin(), items.end());
    items.erase(std::unique(items.begin(), items.end()), items.end());
}

void read_moderation(const Arguments& arguments, const std::vector<std::string>& names, FitOptions& options) {
    arguments.refuse_both("triple", "moderators");
    arguments.refuse_both("triple", "sequential");
    if (!arguments.has("triple") && !arguments.has("moderators")) return;
    options.moderators.clear();
    options.triples.clear();
    if (arguments.has("triple")) {
        options.moderation = Moderation::triples;
        for (const std::string& triple : arguments.list("triple")) {
            std::vector<int> variables = find_variables(names, triple, "--triple");
            sort_and_merge(variables);
            if (variables.size() != 3) {
                throw InputError(fmt::format("--triple takes three different variables, as A,B,C, not '{}'.", triple));
            }
            options.triples.push_back({variables[0], variables[1], variables[2]});
        }
        sort_and_merge(options.triples);
    } else if (const std::string list = arguments.text("moderators"); list == "all" || list == "none") {
        options.moderation = moderation_words.value(list);
    } else {
        options.moderation = Moderation::listed;
        options.moderators = find_variables(names, list, "--moderators");
        sort_and_merge(options.moderators);
    }
}

/// An option that would be ignored is more likely a misunderstanding than a wish.
void refuse_idle_options(const Arguments& arguments, const FitOptions& options) {
    if (options.select != Selection::ebic) arguments.refuse("gamma", "applies only with --select ebic");
    if (options.select != Selection::cv) arguments.refuse("folds", "applies only with --select cv");
    if (options.select != Selection::fdr) arguments.refuse("fdr", "applies only with --select fdr");
    if (options.select == Selection::none) {
        for (const char* name : {"alpha", "path", "moderation-penalty"}) {
            arguments.refuse(name, "does not apply with --select none, which has no penalty");
        }
        if (options.threshold != Threshold::none) {
            arguments.refuse("threshold", "does not apply with --select none, which keeps every coefficient");
        }
    }
    if (options.select == Selection::fdr) {
        arguments.refuse("rule",
                         "does not apply with --select fdr, which tests an effect in all its regressions at once");
        if (options.threshold != Threshold::none) {
            arguments.refuse("threshold", "does not apply with --select fdr, which keeps every finding");
        }
    }
    if (options.moderation == Moderation::none) {
        for (const char* name : {"sequential", "hierarchy", "moderation-penalty"}) {
            arguments.refuse(name, "needs moderators, but --moderators is none");
        }
    }
}

}  // namespace

Options fit_options() {
    const FitOptions usual;
    const Options terms{
        {.name = "moderators",
         .kind = OptionKind::list,
         .help = "The variables that may moderate: all, none, or names",
         .placeholder = "NAMES",
         .fallback = moderation_words(usual.moderation)},
        {.name = "triple", .help = "Allow only this moderation effect", .placeholder = "A,B,C", .repeated = true},
        {.name = "sequential", .kind = OptionKind::flag, .help = "Fit one model for each moderator, and combine them"},
        word_option("hierarchy",
                    "Allow a moderation effect only with one (weak) or all (strong) of its pairwise effects",
                    hierarchy_words, usual.hierarchy),
        {.name = "overparameterize",
         .kind = OptionKind::flag,
         .help = "Give every category an indicator, with no reference category"}};
    const Options estimation{
        word_option("select",
                    "How effects are selected: by the extended BIC, by cross-validation, not at all (least squares), "
                    "or by tests at a false discovery rate",
                    selection_words, usual.select),
        number_option("gamma", "Caution of the extended BIC; 0 gives the plain BIC", usual.gamma, Option{}.max),
        {.name = "folds",
         .kind = OptionKind::integer,
         .help = "Folds of the cross-validation",
         .fallback = std::to_string(usual.folds),
         .min = 2,
         .max = 1e6},
        number_option("fdr", "False discovery rate of --select fdr", usual.fdr, 1),
        number_option("alpha", "Elastic net mixing: 1 is the lasso, 0 the ridge", usual.alpha, 1),
        {.name = "moderation-penalty",
         .kind = OptionKind::list,
         .help = "Penalty of a product relative to that of a variable; of several, each regression takes its best",
         .placeholder = "X,...",
         .fallback = fmt::format("{}", usual.moderation_penalty.front()),
         .min = 0},
        word_option("rule", "Keep an effect that all of its regressions find, or any", rule_words, usual.rule),
        word_option("threshold", "Cut-off for small coefficients", threshold_words, usual.threshold),
        word_option("combine", "How the nodewise estimates of an effect become one weight", combine_words,
                    usual.combine),
        word_option("path", "Leave the penalty path once no later point can be selected, or solve all of it",
                    path_words, usual.path)};
    return grouped("Model", terms) + grouped("Estimation", estimation + seed_option());
}

FitOptions read_fit_options(const Arguments& arguments, const std::vector<std::string>& names, FitOptions base) {
    const auto read_word = [&](const char* name, const auto& words, auto& field) {
        if (arguments.has(name)) field = arguments.choice(name, words);
    };
    const auto read_number = [&](const char* name, double& field) {
        if (arguments.has(name)) field = arguments.number(name);
    };
    read_moderation(arguments, names, base);
    read_word("hierarchy", hierarchy_words, base.hierarchy);
    read_word("select", selection_words, base.select);
    read_word("rule", rule_words, base.rule);
    read_word("threshold", threshold_words, base.threshold);
    read_word("combine", combine_words, base.combine);
    read_word("path", path_words, base.path);
    read_number("gamma", base.gamma);
    read_number("fdr", base.fdr);
    read_number("alpha", base.alpha);
    if (arguments.has("sequential")) base.sequential = true;
    if (arguments.has("overparameterize")) base.overparameterize = true;
    if (arguments.has("folds")) base.folds = static_cast<int>(arguments.integer("folds"));
    if (arguments.has("seed")) base.seed = arguments.integer("seed");
    if (arguments.has("moderation-penalty")) base.moderation_penalty = arguments.numbers("moderation-penalty");
    refuse_idle_options(arguments, base);
    return base;
}

}  // namespace mnm
