#include "results/model/pictures/curve.hpp"

#include <fmt/format.h>

#include <set>

#include <algorithm>
#include "methods/bootstrap/summary.hpp"
#include "model/candidates.hpp"
#include "model/combine.hpp"
#include "model/fixed_value.hpp"
#include "plot/charts/histogram.hpp"
#include "report/cautions.hpp"
#include "results/model/pictures/estimates.hpp"

namespace mnm::plot {
namespace {

constexpr Pen curve_pen = {colour::positive, 2.2};

struct Curve {
    ModeratedPair pair;
    std::vector<Point> strengths;
    Band band;
};

std::vector<double> values_along(const Model& model, int moderator, int points) {
    const std::size_t categories = model.variables[moderator].categories.size();
    const Scaling& scaling = model.scalings[moderator];
    std::vector<double> values(categories > 0 ? categories : points);
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = categories > 0 ? i : std::lerp(scaling.min, scaling.max, i / (points - 1.0));
    }
    return values;
}

Curve curve_of(const ModelResults& results, const std::vector<NodewiseSlope>& slopes, ModeratedPair pair) {
    const std::vector<double> values = values_along(results.model, pair.moderator, 161);
    const std::vector<double> strengths = conditioned_strengths(results.model, slopes, pair, values);
    Curve curve{.pair = pair};
    for (std::size_t i = 0; i < values.size(); ++i) curve.strengths.push_back({values[i], strengths[i]});
    if (results.bootstrap) curve.band = bootstrap_band(*results.bootstrap, pair, 41);
    return curve;
}

void draw_curve(Chart& chart, const Curve& curve, bool categorical) {
    chart.level(0);
    if (!categorical) {
        chart.band(curve.band.lower, curve.band.upper, curve_pen.stroke);
        chart.line(curve.strengths, curve_pen);
        return;
    }
    for (std::size_t i = 0; i < curve.band.lower.size(); ++i) {
        chart.band({curve.band.lower[i] - Point{0.1, 0}, curve.band.lower[i] + Point{0.1, 0}},
                   {curve.band.upper[i] - Point{0.1, 0}, curve.band.upper[i] + Point{0.1, 0}}, curve_pen.stroke);
        chart.line({curve.band.lower[i], curve.band.upper[i]}, {curve_pen.stroke, 1.2});
    }
    for (const Point point : curve.strengths) {
        chart.drawing.mark(Shape::circle, chart.at(point), 4.5, {.fill = curve_pen.stroke});
    }
}

Drawing curve_panel(const ModelResults& results, const Graph& graph, const Curve& curve, Point size, const Axis& y,
                    bool first) {
    const Model& model = results.model;
    const auto [a, b, moderator] = curve.pair;
    const Variable& variable = model.variables[moderator];
    const std::vector<Bin> bins = results.data ? bins_of(results.data->columns[moderator].values) : std::vector<Bin>{};
    Range range = range_of(bins);
    range.include(model.scalings[moderator].min);
    range.include(model.scalings[moderator].max);
    Axis x = variable_axis(variable, range);
    x.title = held_name(model, moderator);
    if (const std::string origin = origin_of(model, moderator); !origin.empty()) x.title += ", from " + origin;
    size.x = width_for(x, size.x);

    std::string title = effect_name(graph, {a, b});
    if (listing_of(model, std::vector{a, b, moderator}) == Listing::doubtful) title += " (doubtful)";
    Chart chart(size, bins.empty() ? x : bare(x), first ? y : bare(y),
                has_sign(model, std::vector{a, b}) ? title : title + " (no sign)");
    draw_curve(chart, curve, variable.type == VariableType::categorical);
    if (bins.empty()) return chart.drawing;
    Axis counts = count_axis(bins, first ? "Rows" : "", 1);
    counts.ticks.clear();
    Chart beneath({size.x, 34}, x, counts);
    draw_bins(beneath, bins);
    chart.drawing.place(beneath.drawing, {0, size.y + 8});
    return chart.drawing;
}

/// What a reader might otherwise take for a fault, or miss.
std::vector<std::string> curve_notes(const Model& model, const std::vector<ModeratedPair>& pairs) {
    const Graph graph = graph_of(model, pairs.size() > 1);
    std::vector<std::string> notes = graph.notes;
    std::set<EffectKey> seen;
    std::vector<Effect> effects;
    for (const auto [a, b, moderator] : pairs) {
        const EffectKey key = effect_key(a, b, moderator);
        if (!seen.insert(key).second) continue;
        if (const Effect* effect = find_effect(model.effects, key)) {
            effects.push_back(*effect);
        } else {
            notes.push_back(fmt::format("The model has no moderation effect {}, so the strength does not change.",
                                        effect_name(graph, variables_of(key))));
        }
    }
    for (std::string& note : conflict_notes(graph, effects, "")) notes.push_back(std::move(note));
    for (std::string& note : doubt_notes(graph, effects)) notes.push_back(std::move(note));
    return notes;
}

/// The variables of a moderation effect that can be read as its moderator, each as `first_predictor` gives it.
std::vector<int> moderators_in(const Model& model, const Effect& effect) {
    if (!is_lagged(model.variables)) return effect.variables;
    std::vector<int> predictors = arrow_of(model.variables, effect.variables).predictors;
    for (int& v : predictors) v = first_predictor(model, v);
    return predictors;
}

/// `moderated_pairs` of a lagged model.
std::vector<ModeratedPair> moderated_arrows(const Model& model, const std::vector<int>& named, int by) {
    const std::vector<Variable>& variables = model.variables;
    const auto reading = [&](int from, int to, int moderator, int lag) {
        return ModeratedPair{to, predictor_at(variables, from, lag), predictor_at(variables, moderator, lag)};
    };
    by = by < 0 ? by : measured_index(variables, by);
    std::vector<ModeratedPair> pairs;
    if (named.size() + (by >= 0 ? 1 : 0) == 3) {
        for (const std::int64_t lag : model.options.lags) {
            pairs.push_back(reading(named[0], named.back(), by >= 0 ? by : named[1], static_cast<int>(lag)));
            if (by < 0) pairs.push_back(reading(named[1], named[2], named[0], static_cast<int>(lag)));
            if (variables[pairs.back().b].trait && variables[pairs.back().moderator].trait) break;
        }
        return pairs;
    }
    const std::vector<int> moderators = moderators_of(model);
    for (const Effect& effect : strongest_first(model.effects)) {
        if (effect.variables.size() < 3) continue;
        const Arrow arrow = arrow_of(variables, effect.variables);
        std::vector<ModeratedPair> readings;
        for (const int side : {0, 1}) {
            const int from = arrow.predictors[side];
            const int moderator = arrow.predictors[1 - side];
            const bool suits = named.empty() || (named.size() == 2 ? named == std::vector{from, arrow.response}
                                                                   : named[0] == from || named[0] == arrow.response);
            if (suits && (by < 0 || by == moderator))
                readings.push_back(reading(from, arrow.response, moderator, arrow.lag));
        }
        const auto rank = [&](ModeratedPair pair) {
            const auto place = std::ranges::find(moderators, first_predictor(model, pair.moderator));
            return std::tuple(place == moderators.end(), !variables[pair.moderator].trait,
                              find_effect(model.effects, effect_key(pair.a, pair.b)) == nullptr, place);
        };
        if (!readings.empty()) pairs.push_back(std::ranges::min(readings, {}, rank));
    }
    return pairs;
}

}  // namespace

int first_predictor(const Model& model, int variable) {
    return predictors_of(model.variables, measured_index(model.variables, variable)).front();
}

Band bootstrap_band(const Bootstrap& bootstrap, ModeratedPair pair, int points) {
    const std::vector<double> values = values_along(bootstrap.model, pair.moderator, points);
    std::vector<Resampled> strengths = resampled_strengths(bootstrap, pair, values);
    Band band;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const Summary summary = summarise(std::move(strengths[i]));
        band.lower.push_back({values[i], summary.lower});
        band.upper.push_back({values[i], summary.upper});
    }
    return band;
}

std::vector<int> moderators_of(const Model& model) {
    std::vector<double> total(model.variables.size());
    std::vector<double> sound(total.size());
    for (const Effect& effect : model.effects) {
        if (effect.variables.size() < 3) continue;
        for (const int v : moderators_in(model, effect)) {
            total[v] += std::abs(effect.weight);
            sound[v] += effect.doubtful ? 0 : std::abs(effect.weight);
        }
    }
    const std::vector<int>& listed = model.options.moderators;
    std::vector<int> moderators;
    for (int v = 0; v < std::ssize(total); ++v) {
        const bool wanted = model.options.moderation == Moderation::listed
                                ? std::binary_search(listed.begin(), listed.end(), v)
                                : total[v] > 0;
        if (wanted && find_fixed(model, v) == nullptr && v == first_predictor(model, v)) moderators.push_back(v);
    }
    std::stable_sort(moderators.begin(), moderators.end(),
                     [&](int a, int b) { return std::pair(sound[a], total[a]) > std::pair(sound[b], total[b]); });
    return moderators;
}

std::vector<ModeratedPair> readings_of(const Model& model, const std::vector<int>& triple) {
    std::vector<ModeratedPair> readings{
        {triple[0], triple[1], triple[2]}, {triple[0], triple[2], triple[1]}, {triple[1], triple[2], triple[0]}};
    std::erase_if(readings, [&](ModeratedPair pair) {
        return is_exogenous(model.options, pair.a) && is_exogenous(model.options, pair.b);
    });
    return readings;
}

std::vector<ModeratedPair> moderated_pairs(const Model& model, const std::vector<int>& variables, int by) {
    if (is_lagged(model.variables)) return moderated_arrows(model, variables, by);
    if (variables.size() == 3) return readings_of(model, variables);
    if (variables.size() == 2 && by >= 0) return {{variables[0], variables[1], by}};
    const std::vector<int> moderators = moderators_of(model);
    const auto rank = [&](ModeratedPair pair) {
        const bool named = std::count(variables.begin(), variables.end(), pair.moderator) > 0;
        return std::tuple(pair.moderator != by, named, !is_exogenous(model.options, pair.moderator),
                          std::find(moderators.begin(), moderators.end(), pair.moderator));
    };
    std::vector<ModeratedPair> pairs;
    for (const Effect& effect : strongest_first(model.effects)) {
        const auto holds = [&](int v) { return Excerpt{.around = v}.admits(effect.variables); };
        if (effect.variables.size() < 3 || !holds(by) || !std::all_of(variables.begin(), variables.end(), holds))
            continue;
        const auto readings = readings_of(model, effect.variables);
        pairs.push_back(*std::min_element(readings.begin(), readings.end(),
                                          [&](ModeratedPair a, ModeratedPair b) { return rank(a) < rank(b); }));
    }
    return pairs;
}

Figure curves_figure(const ModelResults& results, const std::vector<ModeratedPair>& pairs) {
    const std::vector<NodewiseSlope> slopes = nodewise_slopes(results.model);
    const Graph graph = graph_of(results.model);
    std::vector<Curve> curves;
    Range range = {0, 0};
    for (const ModeratedPair pair : pairs) {
        const Curve& curve = curves.emplace_back(curve_of(results, slopes, pair));
        for (const auto* points : {&curve.strengths, &curve.band.lower, &curve.band.upper}) {
            for (const Point point : *points) range.include(point.y);
        }
    }
    const Axis y = number_axis(range, graph.directed() ? "Strength of the arrow" : "Strength of the pair");
    const std::size_t columns = curves.size() == 4 ? 2 : 3;
    const Point size = curves.size() == 1 ? Point{380, 250} : Point{210, 170};
    std::vector<Drawing> panels;
    panels.reserve(curves.size());
    for (const Curve& curve : curves)
        panels.push_back(curve_panel(results, graph, curve, size, y, panels.size() % columns == 0));

    Figure figure{.description = "Strength against the moderator",
                  .body = grid(panels, columns, 18),
                  .notes = curve_notes(results.model, pairs)};
    if (results.bootstrap) {
        const bool all_points = std::all_of(pairs.begin(), pairs.end(), [&](ModeratedPair pair) {
            return results.model.variables[pair.moderator].type == VariableType::categorical;
        });
        figure.legend = {{all_points ? mark_key(Shape::circle, {.fill = curve_pen.stroke}, "estimate")
                                     : line_key(curve_pen, "estimate"),
                          band_key(curve_pen.stroke, interval_meaning(*results.bootstrap))}};
    }
    return figure;
}

}  // namespace mnm::plot
