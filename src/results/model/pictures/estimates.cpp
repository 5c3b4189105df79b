#include "results/model/pictures/estimates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>
#include "base/text.hpp"
#include "methods/bootstrap/stability.hpp"
#include "model/candidates.hpp"
#include "model/combine.hpp"
#include "model/fixed_value.hpp"
#include "plot/canvas/lettering.hpp"
#include "plot/charts/dot_plot.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/bootstrap/view.hpp"

namespace mnm::plot {
namespace {

struct EffectDot {
    std::vector<int> variables;
    Dot dot;
    std::string remark;
};

/// The part that both kinds of interval share: which effects to show, in what order, and what to say of them.
Figure intervals_figure(const Model& model, std::vector<EffectDot> dots, const Excerpt& excerpt,
                        const std::string& remarks) {
    const Graph graph = graph_of(model);
    Figure figure{.notes = graph.notes};
    const auto other = [](const EffectDot& one) { return std::isnan(one.dot.other) ? 0 : one.dot.other; };
    std::ranges::stable_sort(dots, {}, [&](const EffectDot& one) {
        return std::tuple(one.dot.estimate == 0, listing_of(model, one.variables) == Listing::doubtful,
                          -std::abs(one.dot.estimate), -std::abs(other(one)));
    });
    Quota quota(excerpt, 50);
    std::size_t strays = 0;
    for (EffectDot& one : std::exchange(dots, {})) {
        // Replicates find many moderation effects that the sample lacks, which must not bury the sample's own.
        constexpr std::size_t most_strays = 10;
        const bool varies = one.dot.lower != 0 || one.dot.upper != 0;
        const bool wanted =
            excerpt.top > 0 || one.dot.estimate != 0 || (varies && (one.variables.size() == 2 || strays < most_strays));
        if (!quota.takes(one.variables, wanted)) continue;
        if (one.dot.estimate == 0 && one.variables.size() == 3) ++strays;
        dots.push_back(std::move(one));
    }
    std::stable_sort(dots.begin(), dots.end(), [&](const EffectDot& a, const EffectDot& b) {
        return std::pair(a.dot.estimate, other(a)) > std::pair(b.dot.estimate, other(b));
    });

    std::vector<DotPanel> panels;
    for (const Listing listing : {Listing::pairwise, Listing::moderation, Listing::doubtful}) {
        panels.push_back({listing_title(model, listing), {}, remarks});
    }
    std::vector<Effect> shown;
    bool some_unsigned = false;
    for (const auto& [variables, dot, remark] : dots) {
        std::string label = effect_name(graph, variables);
        const Effect* effect = find_effect(model.effects, effect_key(variables));
        if (effect != nullptr) shown.push_back(*effect);
        if (effect != nullptr && effect->conflict) label += " (!)";
        if (!has_sign(model, variables)) {
            label += " *";
            some_unsigned = true;
        }
        panels[static_cast<int>(listing_of(model, variables))].rows.push_back({label, dot, remark});
    }
    std::rotate(panels.begin(), panels.begin() + 1, panels.end());  // Moderation comes first.
    figure.body = stack_dots(panels, "Weight");
    if (dots.empty()) figure.notes.emplace_back("There is no effect to show.");
    figure.notes.push_back(quota.note(graph, "strongest"));
    if (some_unsigned) figure.notes.emplace_back("* The effect has no sign, and its weight is a size.");
    for (const std::string& note : conflict_notes(graph, shown, "")) figure.notes.push_back("(!) " + note);
    for (std::string& note : doubt_notes(graph, shown)) figure.notes.push_back(std::move(note));
    return figure;
}

Drawing stability_panel(const Stability& statistic, const Axis& y, const std::string& units) {
    std::vector<Point> means;
    std::vector<Point> lower;
    std::vector<Point> upper;
    std::vector<Point> passes;
    for (const StabilityLevel& level : statistic.levels) {
        const double percent = 100 * level.drop;
        means.push_back({percent, level.correlation.mean});
        lower.push_back({percent, level.correlation.lower});
        upper.push_back({percent, level.correlation.upper});
        passes.push_back({percent, level.replicates > 0 ? level.pass_share : no_value});
    }
    Chart chart({185, 150}, number_axis({0, 80}, heading_text(units) + " dropped (%)", 4), y,
                statistic_title(statistic.statistic), "CS = " + decimal_text(statistic.cs, 2));
    chart.band(lower, upper, series_pen(0).stroke);
    chart.level(stable_correlation, Dash::dotted);
    chart.series(passes, 1);
    chart.series(means, 0);
    return chart.drawing;
}

}  // namespace

Figure bootstrap_intervals_figure(const Bootstrap& bootstrap, const Excerpt& excerpt) {
    std::vector<EffectDot> dots;
    for (const auto& [variables, weight] : summarise_effects(bootstrap)) {
        dots.push_back({variables,
                        {weight.estimate, weight.mean, weight.lower, weight.upper},
                        decimal_text(100 * weight.share, 0) + "%"});
    }
    Figure figure = intervals_figure(bootstrap.model, std::move(dots), excerpt, "Not zero");
    figure.description = "Bootstrap intervals";
    figure.legend = {dot_keys("estimate", "bootstrap mean", interval_meaning(bootstrap))};
    if (bootstrap.model.options.select != Selection::none) {
        figure.notes.emplace_back(
            "These intervals show how stable the estimates are; they are not tests against zero.");
    }
    return figure;
}

Figure confidence_intervals_figure(const Model& model, const Excerpt& excerpt) {
    std::vector<EffectDot> dots;
    for (const Effect& effect : model.effects) {
        EffectDot& one = dots.emplace_back(EffectDot{effect.variables, {effect.weight}, ""});
        if (!effect.inference) continue;
        one.dot.lower = effect.inference->lower;
        one.dot.upper = effect.inference->upper;
        one.remark = p_value_text(effect.inference->p_value);
    }
    Figure figure = intervals_figure(model, std::move(dots), excerpt, "Adjusted p");
    figure.description = "Confidence intervals";
    figure.legend = {dot_keys("estimate", "", "95% confidence interval")};
    return figure;
}

Figure centrality_figure(const ModelResults& results, const Excerpt& excerpt) {
    const Model& model = results.model;
    const Centrality values = centrality(model);
    std::vector<int> order = responses(model.options, model.variables.size());
    std::erase_if(order, [&](int v) { return find_fixed(model, v) != nullptr; });
    const bool lagged = is_lagged(model.variables);
    const std::vector<double>& strength = values[lagged ? Measure::out_strength : Measure::strength];
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return strength[a] > strength[b]; });
    const std::size_t all = order.size();
    order.resize(std::min(all, excerpt.top_or(70)));

    Figure figure{.description = "Centrality", .notes = graph_of(model, false).notes};
    std::vector<Drawing> panels;
    for (const Measure measure : measures_of(model)) {
        if (measure == Measure::moderator && model.options.moderation == Moderation::none) continue;
        if (std::all_of(order.begin(), order.end(), [&](int v) { return std::isnan(values[measure][v]); })) continue;
        const auto summaries =
            results.bootstrap ? summarise_centrality(*results.bootstrap, measure) : std::vector<Summary>{};
        DotPanel panel{.title = statistic_title(measure_name(measure))};
        for (const int v : order) {
            Dot dot = {values[measure][v]};
            if (!summaries.empty()) dot = {dot.estimate, no_value, summaries[v].lower, summaries[v].upper};
            panel.rows.push_back({panels.empty() ? model.variables[v].name : "", dot, ""});
        }
        panels.push_back(draw_dots(panel, number_axis(range_of(panel.rows), "", 4), 120));
    }
    figure.body = grid(panels, panels.size(), 10);
    if (results.bootstrap) figure.legend = {dot_keys("estimate", "", interval_meaning(*results.bootstrap))};
    if (lagged) {
        figure.notes.emplace_back(
            "In-strength sums the sizes of the arrows to a variable, and out-strength of those from it. Loops do not "
            "count.");
    } else if (std::any_of(order.begin(), order.end(),
                           [&](int v) { return std::isnan(values[Measure::closeness][v]); })) {
        figure.notes.emplace_back("Closeness is defined only within the largest connected part of the network.");
    }
    for (std::string& note : centrality_notes(model)) figure.notes.push_back(std::move(note));
    if (const std::string warning = results.case_drop ? stability_warning(stability(*results.case_drop)) : "";
        !warning.empty())
        figure.notes.push_back("Warning: " + warning);
    if (order.size() < all) {
        figure.notes.push_back(fmt::format("Showing the {} with the highest {}strength. Left out: {}.",
                                           counted(order.size(), "variable"), lagged ? "out-" : "",
                                           counted(all - order.size(), "variable")));
    }
    return figure;
}

Figure stability_figure(const Bootstrap& case_drop) {
    std::vector<Stability> statistics = stability(case_drop);
    std::vector<std::string> constant;
    Range range = {0, 1};
    for (const Stability& statistic : statistics) {
        if (statistic.constant) constant.push_back(statistic_title(statistic.statistic));
        for (const StabilityLevel& level : statistic.levels) range.include(level.correlation.lower);
    }
    std::erase_if(statistics, [](const Stability& statistic) { return statistic.constant; });
    const Axis y = number_axis(range, "Correlation, or share");
    const std::size_t columns = statistics.size() > 6 ? 4 : statistics.size() == 4 ? 2 : 3;
    std::string units = case_drop.options.cluster.empty() ? drawn_units(case_drop) : "clusters";
    if (units.empty()) units = "cases";
    std::vector<Drawing> panels;
    panels.reserve(statistics.size());
    for (const Stability& one : statistics)
        panels.push_back(stability_panel(one, panels.size() % columns == 0 ? y : bare(y), units));

    Figure figure{.description = "Stability as " + units + " are dropped",
                  .body = grid(panels, columns, 16),
                  .legend = {{series_key(0, "mean correlation with the full sample"),
                              band_key(series_pen(0).stroke, "95% of the subsamples")},
                             {series_key(1, fmt::format("share with a correlation above {}", stable_correlation))}}};
    figure.notes.push_back(fmt::format(
        "{} in all. CS is the largest share of {} that can be dropped with more than 95% of the subsamples still "
        "above {} (dotted line); it should be at least 0.25, and better above 0.5.",
        counted(case_drop.replicates.size(), "subsample"), units, stable_correlation));
    if (const std::string warning = stability_warning(statistics); !warning.empty())
        figure.notes.push_back("Warning: " + warning);
    if (!constant.empty())
        figure.notes.push_back("Left out, being constant in the full sample: " + join(constant, ", ") + ".");
    return figure;
}

std::vector<int> measured_exogenous(const Model& model) {
    std::vector<int> exogenous = model.options.exogenous;
    std::erase_if(exogenous, [&](int v) { return model.variables[v].lag > 0; });
    return exogenous;
}

std::string interval_meaning(const Bootstrap& bootstrap) {
    return fmt::format("95% of {} bootstrap replicates", bootstrap.replicates.size());
}

}  // namespace mnm::plot
