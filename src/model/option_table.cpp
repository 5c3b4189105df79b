#include "model/option_table.hpp"

#include <fmt/format.h>

#include <fmt/ranges.h>
#include "model/words.hpp"

namespace mnm {
namespace {

/// What a row says besides its field. The option's kind, choices and default follow from the field.
struct OptionRow {
    const char* key;
    const char* help = "";  ///< Empty for a field that users do not give.
    const char* placeholder = "";
    double min = 0;
    double max = Option{}.max;
    const char* (*idle)(const FitOptions&) = nullptr;
    int since = 1;
};

FitOption described(const OptionRow& row, OptionKind kind, std::string fallback) {
    std::string name = *row.help == 0 ? "" : row.key;
    std::replace(name.begin(), name.end(), '_', '-');
    return {.key = row.key,
            .option = {name, kind, row.help, row.placeholder, {}, std::move(fallback), row.min, row.max},
            .idle = row.idle,
            .since = row.since};
}

template <auto member>
FitOption field(const OptionRow& row) {
    const auto usual = FitOptions{}.*member;
    using Field = std::remove_const_t<decltype(usual)>;
    using Value = std::conditional_t<std::is_integral_v<Field> && !std::is_same_v<Field, bool>, std::int64_t, Field>;
    FitOption result;
    if constexpr (std::is_same_v<Field, bool>) {
        result = described(row, OptionKind::flag, "");
    } else if constexpr (std::is_arithmetic_v<Field>) {
        result = described(row, std::is_integral_v<Field> ? OptionKind::integer : OptionKind::number,
                           fmt::format("{}", usual));
    } else if constexpr (std::is_same_v<Field, TripleList> || std::is_same_v<Field, std::string>) {
        result = described(row, OptionKind::text, "");
    } else {
        result = described(row, OptionKind::list, fmt::format("{}", fmt::join(usual, ",")));
    }
    result.get = [](const FitOptions& options) -> OptionValue { return static_cast<Value>(options.*member); };
    result.set = [](FitOptions& options, const OptionValue& value) { options.*member = std::get<Value>(value); };
    return result;
}

template <auto member, const auto& words>
FitOption field(const OptionRow& row) {
    FitOption result = described(row, OptionKind::text, words(FitOptions{}.*member));
    result.option.choices = words.all();
    result.get = [](const FitOptions& options) -> OptionValue { return words(options.*member); };
    result.set = [](FitOptions& options, const OptionValue& value) {
        options.*member = words.value(std::get<std::string>(value));
    };
    return result;
}

const char* without_moderators(const FitOptions& options) {
    return options.moderation == Moderation::none ? "needs moderators, but --moderators is none" : nullptr;
}

const char* without_penalty(const FitOptions& options) {
    return options.select == Selection::none ? "does not apply with --select none, which has no penalty" : nullptr;
}

const char* without_threshold(const FitOptions& options) {
    if (options.threshold == Threshold::none) return nullptr;
    if (options.select == Selection::none) return "does not apply with --select none, which keeps every coefficient";
    return options.select == Selection::fdr ? "does not apply with --select fdr, which keeps every finding" : nullptr;
}

std::vector<FitOption> model_rows() {
    using O = FitOptions;
    FitOption moderators =
        field<&O::moderators>({"moderators", "The variables that may moderate: all, none, or names", "NAMES"});
    moderators.option.fallback = moderation_words(O{}.moderation);
    FitOption triples = field<&O::triples>({"triples", "Allow only this moderation effect", "A,B,C"});
    triples.option.name = "triple";
    triples.option.repeated = true;
    return {
        field<&O::moderation, moderation_words>({"moderation"}),
        moderators,
        triples,
        field<&O::exogenous>({.key = "exogenous",
                              .help = "Variables that predict and moderate, but get no regression of their own, such "
                                      "as age or a randomised condition",
                              .placeholder = "NAMES",
                              .since = 2}),
        field<&O::sequential>({.key = "sequential",
                               .help = "Fit one model for each moderator, and combine them",
                               .idle = without_moderators}),
        field<&O::hierarchy, hierarchy_words>(
            {.key = "hierarchy",
             .help = "Allow a moderation effect only with one (weak) or all (strong) of its pairwise effects",
             .idle = without_moderators}),
        field<&O::overparameterize>(
            {"overparameterize", "Give every category an indicator, with no reference category"}),
    };
}

std::vector<FitOption> estimation_rows() {
    using O = FitOptions;
    using enum Selection;
    FitOption seed = field<&O::seed>({"seed"});
    seed.option = seed_option().front();
    return {
        field<&O::select, selection_words>({"select",
                                            "How effects are selected: by the extended BIC, by cross-validation, not "
                                            "at all (least squares), or by tests at a false discovery rate"}),
        field<&O::gamma>(
            {.key = "gamma",
             .help = "Caution of the extended BIC; 0 gives the plain BIC",
             .idle = [](const O& o) { return o.select == ebic ? nullptr : "applies only with --select ebic"; }}),
        field<&O::folds>(
            {.key = "folds",
             .help = "Folds of the cross-validation",
             .min = 2,
             .max = 1e6,
             .idle = [](const O& o) { return o.select == cv ? nullptr : "applies only with --select cv"; }}),
        field<&O::fdr>(
            {.key = "fdr",
             .help = "False discovery rate of --select fdr",
             .max = 1,
             .idle = [](const O& o) { return o.select == fdr ? nullptr : "applies only with --select fdr"; }}),
        field<&O::alpha>({.key = "alpha",
                          .help = "Elastic net mixing: 1 is the lasso, 0 the ridge",
                          .max = 1,
                          .idle = without_penalty}),
        field<&O::moderation_penalty>(
            {.key = "moderation_penalty",
             .help = "Penalty of a product relative to that of a variable; of several, each regression takes its best",
             .placeholder = "X,...",
             .idle = [](const O& o) { return o.select == none ? without_penalty(o) : without_moderators(o); }}),
        field<&O::rule, rule_words>({.key = "rule",
                                     .help = "Keep an effect that all of its regressions find, or any",
                                     .idle =
                                         [](const O& o) {
                                             return o.select == fdr ? "does not apply with --select fdr, which tests "
                                                                      "an effect in all its regressions at once"
                                                                    : nullptr;
                                         }}),
        field<&O::threshold, threshold_words>(
            {.key = "threshold", .help = "Cut-off for small coefficients", .idle = without_threshold}),
        field<&O::combine, combine_words>({"combine", "How the nodewise estimates of an effect become one weight"}),
        field<&O::path, path_words>(
            {.key = "path",
             .help = "Leave the penalty path once no later point can be selected, or solve all of it",
             .idle = without_penalty}),
        field<&O::impute>({.key = "impute",
                           .help = "Use rows with missing values, by multiple imputation that keeps moderation",
                           .since = 2}),
        field<&O::imputations>({.key = "imputations",
                                .help = "The number of imputations",
                                .min = 2,
                                .max = 1000,
                                .idle = [](const O& o) { return o.impute ? nullptr : "applies only with --impute"; },
                                .since = 2}),
        seed,
    };
}

std::vector<FitOption> repeated_rows() {
    using O = FitOptions;
    const auto without_order = [](const O& o) {
        return o.person.empty() && o.lags.empty() && o.bandwidth == 0
                   ? "applies only with --lags, --person or --bandwidth"
                   : nullptr;
    };
    const auto without_bandwidth = [](const O& o) {
        return o.bandwidth == 0 ? "applies only with --bandwidth" : nullptr;
    };
    FitOption bandwidth = field<&O::bandwidth>(
        {"bandwidth",
         "Fit models along time, from rows within about this share of the whole time, such as 0.2; cv chooses it",
         "X|cv"});
    bandwidth.option.kind = OptionKind::text;
    bandwidth.option.fallback.clear();
    std::vector<FitOption> rows{
        field<&O::person>(
            {"person", "The column that says whose each row is; the model is then of changes within people", "NAME"}),
        field<&O::lags>({"lags", "Predict each variable from all variables this many prompts earlier, such as 1 or 1,2",
                         "N,...", 1, 1e6}),
        field<&O::day>({.key = "day",
                        .help = "The column of days, as numbers or dates; lags do not cross a night",
                        .placeholder = "NAME",
                        .idle = without_order}),
        field<&O::beep>({.key = "beep",
                         .help = "The column that numbers the prompts; by default the order of the rows",
                         .placeholder = "NAME",
                         .idle = without_order}),
        bandwidth,
        field<&O::points>({.key = "points",
                           .help = "The number of models along time",
                           .min = 2,
                           .max = 1000,
                           .idle = without_bandwidth}),
        field<&O::time>(
            {.key = "time",
             .help = "The column of times, as numbers or ISO dates and times; by default the order of the rows",
             .placeholder = "NAME",
             .idle = without_bandwidth}),
        field<&O::choose_bandwidth>({"choose_bandwidth"}),
        field<&O::at_time>({"at_time"}),
        field<&O::time_span>({"time_span"}),
        field<&O::network, network_words>({"network"}),
    };
    for (FitOption& row : rows) row.since = 2;
    return rows;
}

}  // namespace

std::vector<std::string> repeated_option_names() {
    std::vector<std::string> names;
    for (const FitOption& row : repeated_rows()) names.push_back(row.option.name);
    std::erase(names, "");
    return names;
}

const std::vector<FitOption>& fit_option_table() {
    static const std::vector<FitOption> table = [] {
        std::vector<FitOption> all;
        for (const auto& [heading, rows] : {std::pair{"Model", model_rows()},
                                            {"Estimation", estimation_rows()},
                                            {"Repeated measures", repeated_rows()}}) {
            for (const FitOption& row : rows) all.emplace_back(row).option.group = heading;
        }
        return all;
    }();
    return table;
}

void FitOptions::fields(Packer& visit) const {
    for (const FitOption& row : fit_option_table()) std::visit(visit, row.get(*this));
    visit(shortlist);
}

void FitOptions::fields(Unpacker& visit) {
    for (const FitOption& row : fit_option_table()) {
        OptionValue value = row.get(*this);
        std::visit(visit, value);
        row.set(*this, value);
    }
    visit(shortlist);
}

}  // namespace mnm
