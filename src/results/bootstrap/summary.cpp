#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/error.hpp"
#include "base/text.hpp"
#include "model/candidates.hpp"
#include "model/combine.hpp"
#include "model/fixed_value.hpp"
#include "model/regression_rows.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/bootstrap/view.hpp"
#include "results/model/repeated.hpp"
#include "results/model/view.hpp"

namespace mnm {
namespace {

constexpr double least_cs = 0.25;

std::string resampling_facts(const Bootstrap& bootstrap) {
    const Model& model = bootstrap.model;
    const BootstrapOptions& options = bootstrap.options;
    const std::string whole = options.cluster.empty() ? drawn_units(bootstrap) : "clusters";
    const std::string units = options.cluster.empty()
                                  ? fmt::format(" in {} {}", bootstrap.units, whole)
                                  : fmt::format(" in {} of {}", counted(bootstrap.units, "cluster"), options.cluster);
    const std::string drawn = fmt::format("{}{}, {}{}", model.rows, whole.empty() ? "" : units,
                                          options.drop_cases ? "5% to 75% dropped" : "drawn with replacement",
                                          whole.empty() ? "" : " as whole " + whole);
    const std::size_t lost = options.replicates - bootstrap.replicates.size();
    return fact("Replicates", fmt::format("{} with seed {}{}", options.replicates, options.seed,
                                          lost == 0 ? "" : fmt::format("; {} could not be fitted", lost))) +
           fact("Network", lower_case(network_title(model))) + fact("Rows", drawn) +
           fact("Time", describe_time(model)) +
           fact("Moderators", describe_moderators(model.options, model.variables)) +
           fact("Exogenous", some_of(effect_variables(model.variables,
                                                      measured_options(model.options, model.variables).exogenous))) +
           fact("Estimation", describe_estimation(model.options)) + fact("Fixed", describe_fixed(model)) +
           fact("Redrawn", describe_redraws(bootstrap));
}

std::string resampled_note(const Model& model, std::span<const int> variables) {
    const Effect* effect = find_effect(model.effects, effect_key(variables));
    return effect != nullptr ? effect_note(*effect) : has_sign(model, variables) ? "" : "no sign";
}

/// The effects of the full sample come first, strongest first; then the others, commonest first.
std::string resampled_section(const Bootstrap& bootstrap, std::vector<EffectSummary> effects, Listing listing,
                              std::size_t top) {
    std::erase_if(effects,
                  [&](const EffectSummary& one) { return listing_of(bootstrap.model, one.variables) != listing; });
    if (effects.empty() && listing == Listing::doubtful) return "";
    const auto rank = [](const EffectSummary& one) {
        return std::pair(std::abs(one.weight.estimate), one.weight.share);
    };
    std::stable_sort(effects.begin(), effects.end(), [&](const auto& a, const auto& b) { return rank(a) > rank(b); });
    const auto in_sample =
        std::count_if(effects.begin(), effects.end(), [&](const auto& one) { return rank(one).first > 0; });
    std::string title =
        fmt::format("\n{}: {} in the full sample{}{}\n", listing_title(bootstrap.model, listing), in_sample,
                    retests_findings(bootstrap.model.options, bootstrap.options)
                        ? ""
                        : fmt::format(", {} more in some replicate", effects.size() - in_sample),
                    effects.size() > top ? fmt::format("; the first {}", top) : "");
    if (effects.empty()) return title;

    effects.resize(std::min(effects.size(), top));
    Table table{{"variables", "weight", "mean", "sd", "lower", "upper", "share", ""}};
    for (const auto& [variables, weight] : effects) {
        table.add({effect_name(bootstrap.model.variables, variables), weight.estimate, weight.mean, weight.sd,
                   weight.lower, weight.upper, weight.share, resampled_note(bootstrap.model, variables)});
    }
    return title + to_text(table);
}

std::string central_section(const Bootstrap& bootstrap, bool bridges, std::size_t top) {
    std::vector<Measure> measures = measures_of(bootstrap.model);
    measures.resize(2);
    if (bootstrap.candidate_triples > 0) measures.push_back(Measure::moderator);
    if (bridges) measures = {Measure::bridge_strength, Measure::bridge_expected_influence};
    const std::vector<double>& strength = bootstrap.centrality[measures.front()];
    std::vector<int> order = responses(bootstrap.model.options, strength.size());
    std::erase_if(order, [&](int v) { return std::isnan(strength[v]); });
    const std::size_t all = order.size();
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return strength[a] > strength[b]; });
    order.resize(std::min(order.size(), top));

    Table table{{"variable"}};
    for (const Measure measure : measures) {
        table.headings.insert(table.headings.end(), {std::string(measure_name(measure)), "lower", "upper"});
    }
    for (const int variable : order) {
        std::vector<Cell> cells{bootstrap.model.variables[variable].name};
        for (const Measure measure : measures) {
            const Summary summary = summarise(resampled_centrality(bootstrap, measure, variable));
            cells.insert(cells.end(), {summary.estimate, summary.lower, summary.upper});
        }
        table.add(std::move(cells));
    }
    return fmt::format("\n{}{}\n", bridges ? "Bridge centrality" : "Centrality",
                       all > top ? fmt::format(" of the {} strongest variables", top) : "") +
           to_text(table);
}

std::string stability_sections(const Bootstrap& bootstrap) {
    std::vector<Stability> statistics = stability(bootstrap);
    if (bootstrap.candidate_triples == 0) {
        std::erase_if(statistics, [](const Stability& one) { return one.statistic.starts_with("moderat"); });
    }
    Table coefficients{{"statistic", {"CS", 2}, ""}};
    Table passes{{"drop share"}};
    for (int level = 0; level < drop_levels; ++level) passes.headings.emplace_back(decimal(drop_share(level), 2), 2);
    for (const Stability& one : statistics) {
        coefficients.add({one.statistic, one.cs, cs_reading(one)});
        std::vector<Cell> cells{one.statistic};
        for (const StabilityLevel& level : one.levels) cells.emplace_back(level.pass_share);
        passes.add(std::move(cells));
    }
    return "\nCS coefficients\n" + to_text(coefficients) + "\nShare of replicates that pass\n" + to_text(passes) +
           "\n" +
           wrapped(
               "A replicate passes if its statistic correlates above 0.7 with the full sample's. CS is the largest "
               "drop share at which more than 95% pass. It should be at least 0.25, and better above 0.5.");
}

/// The full sample's effects of the same kind that are lower and higher by the difference test.
std::string rivals_of(const Bootstrap& bootstrap, EffectKey key, const Resampled& weight) {
    std::vector<std::string> lower;
    std::vector<std::string> higher;
    std::size_t rivals = 0;
    for (const Effect& other : bootstrap.model.effects) {
        const EffectKey other_key = effect_key(other.variables);
        if (other_key == key || is_moderation(other_key) != is_moderation(key)) continue;
        ++rivals;
        const Summary difference = summarise_difference(weight, resampled_weight(bootstrap, other_key));
        if (!difference.excludes_zero()) continue;
        (difference.lower > 0 ? lower : higher).push_back(effect_name(bootstrap.model.variables, other.variables));
    }
    if (rivals == 0) return "";
    return fmt::format("\nDifference tests: it differs from {} of the {} of its kind\n", lower.size() + higher.size(),
                       counted(rivals, "other effect")) +
           fact("Above", some_of(lower)) + fact("Below", some_of(higher));
}

}  // namespace

const char* cs_reading(const Stability& statistic) {
    if (statistic.constant) return "nothing to keep: all values are equal in the full sample";
    return statistic.cs > 0.5         ? "stable"
           : statistic.cs >= least_cs ? "interpret with care"
                                      : "warning: do not interpret";
}

std::string stability_warning(const std::vector<Stability>& statistics) {
    std::vector<std::string> unstable;
    for (const Stability& one : statistics) {
        if (!one.constant && one.cs < least_cs)
            unstable.push_back(fmt::format("{} ({:.2f})", lower_case(statistic_title(one.statistic)), one.cs));
    }
    if (std::ranges::all_of(statistics, &Stability::constant))
        return fmt::format("The CS coefficient is below {} for everything, as the full sample has no effects to keep.",
                           least_cs);
    if (unstable.empty()) return "";
    return fmt::format(
        "The CS coefficient is below {} for {}. The order of such values changes as cases are dropped, so do not "
        "interpret it.",
        least_cs, join(unstable, ", "));
}

std::string interval_reading(const Bootstrap& bootstrap) {
    return std::string(
               "Intervals hold the middle 95% of the replicates, zeros included, and a share is that of the replicates "
               "with the effect. They describe how stable an estimate is; they are no tests against zero.") +
           (retests_findings(bootstrap.model.options, bootstrap.options)
                ? " Each replicate tests the full sample's findings again, and looks for no others."
                : "");
}

std::string drawn_units(const Bootstrap& bootstrap) {
    const RowUse& use = bootstrap.model.row_use;
    if (!bootstrap.options.cluster.empty() || (use.people == 0 && use.total_weight == 0)) return "";
    return use.people > 1 ? "people" : "blocks of time";
}

std::string describe_redraws(const Bootstrap& bootstrap) {
    std::size_t total = 0;
    std::vector<std::string> causes;
    for (const auto& [cause, count] : bootstrap.redraws) {
        total += count;
        causes.push_back(fmt::format("{} ({})", cause, count));
    }
    return total == 0 ? "" : counted(total, "draw") + ": " + some_of(causes, 5);
}

std::string bootstrap_summary(const Bootstrap& bootstrap, std::size_t top) {
    if (bootstrap.options.drop_cases) {
        return "Stability under case dropping\n" + resampling_facts(bootstrap) + stability_sections(bootstrap);
    }
    const std::vector<EffectSummary> effects = summarise_effects(bootstrap);
    std::string text =
        "Bootstrap\n" + resampling_facts(bootstrap) + resampled_section(bootstrap, effects, Listing::pairwise, top);
    if (bootstrap.candidate_triples > 0) text += resampled_section(bootstrap, effects, Listing::moderation, top);
    text += resampled_section(bootstrap, effects, Listing::doubtful, top);
    text += central_section(bootstrap, false, top);
    if (has_bridges(bootstrap.model)) text += central_section(bootstrap, true, top);
    text += "\n" + wrapped(interval_reading(bootstrap)) +
            wrapped(
                "For difference tests, plot --kind differences or centrality-differences, or export the tables "
                "'differences' and 'centrality_differences'.");
    std::vector<std::string> cautions = centrality_notes(bootstrap.model);
    cautions.insert(cautions.begin(), effects_caveat(bootstrap.model));
    for (const std::string& caution : cautions) text += caution.empty() ? "" : wrapped(caution);
    return text;
}

std::string explain_resampled(const Bootstrap& bootstrap, std::span<const int> variables,
                              const std::optional<Dataset>& data) {
    if (bootstrap.options.drop_cases) {
        throw InputError(
            "case dropping judges all effects together, and has no view of a single one. Show the model, "
            "or a bootstrap without --drop-cases.");
    }
    const EffectKey key = effect_key(variables);
    const Resampled weight = resampled_weight(bootstrap, key);
    Table table{{"", "full sample", "mean", "sd", "lower", "upper", "share"}};
    const auto add = [&](const std::string& name, const Summary& one) {
        table.add({name, one.estimate, one.mean, one.sd, one.lower, one.upper, one.share});
    };
    add("weight", summarise(weight));
    for (std::size_t place = 0; is_moderation(key) && has_sign(bootstrap.model, variables) && place < 3; ++place) {
        const Resampled slope = resampled_slope(bootstrap, key, place);
        if (std::ranges::any_of(slope.values, [](double value) { return std::isnan(value); })) continue;
        add("slope by " + bootstrap.model.variables[variables[place]].name, summarise(slope));
    }
    return explain_effect(bootstrap.model, variables, data) +
           fmt::format("\nOver {}\n", counted(bootstrap.replicates.size(), "bootstrap replicate")) + to_text(table) +
           rivals_of(bootstrap, key, weight) + "\n" + wrapped(interval_reading(bootstrap));
}

}  // namespace mnm
