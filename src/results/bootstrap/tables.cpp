#include <cmath>

#include "model/candidates.hpp"
#include "model/directed.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/bootstrap/view.hpp"

namespace mnm {
namespace {

template <class T>
std::vector<T> followed_by(std::vector<T> first, const std::vector<T>& rest) {
    first.insert(first.end(), rest.begin(), rest.end());
    return first;
}

std::vector<Heading> summary_headings(const char* estimate, const std::vector<Heading>& rest) {
    return followed_by({estimate, "mean", "sd", "lower", "upper"}, rest);
}

std::vector<Cell> summary_cells(const Summary& summary, const std::vector<Cell>& rest) {
    return followed_by({summary.estimate, summary.mean, summary.sd, summary.lower, summary.upper}, rest);
}

std::vector<Cell> paired_test_cells(const Resampled& a, const Resampled& b) {
    const Summary difference = summarise_difference(a, b);
    return summary_cells(difference, {difference.excludes_zero()});
}

Table resampled_effects_table(const Bootstrap& bootstrap) {
    Table table{
        effect_headings(bootstrap.model.variables, summary_headings("weight", {"share", "conflict", "doubtful"}))};
    for (const auto& [variables, weight] : summarise_effects(bootstrap)) {
        const Effect* effect = find_effect(bootstrap.model.effects, effect_key(variables));
        table.add(effect_cells(
            bootstrap.model.variables, variables,
            summary_cells(
                weight, {weight.share, effect != nullptr && effect->conflict,
                         effect != nullptr && is_judged(bootstrap.model, *effect) ? Cell(effect->doubtful) : Cell()})));
    }
    return table;
}

/// Each effect of the full sample against each later one of its kind.
Table effect_tests_table(const Bootstrap& bootstrap) {
    const std::vector<Effect>& effects = bootstrap.model.effects;
    const std::vector<Variable>& variables = bootstrap.model.variables;
    std::vector<Resampled> weights;
    weights.reserve(effects.size());
    for (const Effect& effect : effects) weights.push_back(resampled_weight(bootstrap, effect_key(effect.variables)));

    const std::vector<Heading> others = is_lagged(variables)
                                            ? std::vector<Heading>{"other_response", "other_lag", "other_1", "other_2"}
                                            : std::vector<Heading>{"other_1", "other_2", "other_3"};
    Table table{effect_headings(variables, followed_by(others, summary_headings("difference", {"differs"})))};
    for (std::size_t a = 0; a < effects.size(); ++a) {
        for (std::size_t b = a + 1; b < effects.size(); ++b) {
            if (effects[a].variables.size() != effects[b].variables.size()) break;
            const auto other = effect_cells(variables, effects[b].variables, paired_test_cells(weights[a], weights[b]));
            table.add(effect_cells(variables, effects[a].variables, other));
        }
    }
    return table;
}

Table centrality_tests_table(const Bootstrap& bootstrap) {
    const std::vector<Variable>& variables = bootstrap.model.variables;
    Table table{followed_by({"measure", "variable", "other"}, summary_headings("difference", {"differs"}))};
    const std::vector<int> nodes = responses(bootstrap.model.options, variables.size());
    for (const Measure measure : measures_of(bootstrap.model)) {
        std::vector<Resampled> values(variables.size());
        for (const int a : nodes) values[a] = resampled_centrality(bootstrap, measure, a);
        for (const int a : nodes) {
            for (const int b : nodes) {
                if (b <= a) continue;
                table.add(followed_by({std::string(measure_name(measure)), variables[a].name, variables[b].name},
                                      paired_test_cells(values[a], values[b])));
            }
        }
    }
    return table;
}

Table replicate_estimates_table(const Bootstrap& bootstrap) {
    Table table{
        followed_by({"replicate", "drop"},
                    effect_headings(bootstrap.model.variables, {"weight", "slope", "slope_1", "slope_2", "slope_3"}))};
    for (const Replicate& replicate : bootstrap.replicates) {
        const double drop = bootstrap.options.drop_cases ? drop_share(replicate.number % drop_levels) : NAN;
        for (const auto& [key, weight, slope, slopes, tied] : replicate.effects) {
            table.add(followed_by({replicate.number + 1, drop},
                                  effect_cells(bootstrap.model.variables, variables_of(key),
                                               {weight, slope, slopes[0], slopes[1], slopes[2]})));
        }
    }
    return table;
}

}  // namespace

Table resampled_centrality_table(const Bootstrap& bootstrap) {
    Table table{followed_by({"measure", "variable"}, summary_headings("value", {"share"}))};
    for (const Measure measure : measures_of(bootstrap.model)) {
        const std::vector<Summary> summaries = summarise_centrality(bootstrap, measure);
        for (const int i : responses(bootstrap.model.options, summaries.size())) {
            table.add(followed_by({std::string(measure_name(measure)), bootstrap.model.variables[i].name},
                                  summary_cells(summaries[i], {summaries[i].share})));
        }
    }
    return table;
}

Table redraws_table(const Bootstrap& bootstrap) {
    Table table{{"cause", "count"}};
    for (const auto& [cause, count] : bootstrap.redraws) table.add({cause, count});
    return table;
}

Table cs_table(const std::vector<Stability>& statistics) {
    Table table{{"statistic", "cs", "constant"}};
    for (const Stability& one : statistics) table.add({one.statistic, one.cs, one.constant});
    return table;
}

Table stability_table(const std::vector<Stability>& statistics) {
    Table table{{"statistic", "drop", "replicates", "mean", "lower", "upper", "pass_share", "cs"}};
    for (const Stability& one : statistics) {
        for (const auto& [drop, replicates, correlation, pass_share] : one.levels) {
            table.add({one.statistic, drop, replicates, correlation.mean, correlation.lower, correlation.upper,
                       pass_share, one.cs});
        }
    }
    return table;
}

std::vector<NamedTable> bootstrap_tables(const Bootstrap& bootstrap) {
    const auto of_replicates = [&](Table (*make)(const Bootstrap&)) {
        return [&bootstrap, make] { return make(bootstrap); };
    };
    const std::vector<NamedTable> common{{"replicates", of_replicates(replicate_estimates_table)},
                                         {"redraws", of_replicates(redraws_table)}};
    if (bootstrap.options.drop_cases) {
        const std::vector<Stability> statistics = stability(bootstrap);
        const std::string warning = stability_warning(statistics);
        return followed_by({{"stability", [statistics] { return stability_table(statistics); }, warning},
                            {"cs", [statistics] { return cs_table(statistics); }, warning},
                            {"effects", of_replicates(resampled_effects_table),
                             "These figures describe subsamples of all sizes. For intervals, bootstrap without "
                             "--drop-cases."}},
                           common);
    }
    const std::string of_effects = effects_caveat(bootstrap.model);
    const std::string of_nodes = centrality_caveat(bootstrap.model);
    return followed_by({{"effects", of_replicates(resampled_effects_table), of_effects},
                        {"centrality", of_replicates(resampled_centrality_table), of_nodes},
                        {"differences", of_replicates(effect_tests_table), of_effects},
                        {"centrality_differences", of_replicates(centrality_tests_table), of_nodes}},
                       common);
}

}  // namespace mnm
