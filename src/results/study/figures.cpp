#include "results/study/figures.hpp"

#include <fmt/format.h>

#include <set>
#include <tuple>

#include "base/text.hpp"
#include "plot/canvas/lettering.hpp"
#include "plot/charts/dot_plot.hpp"
#include "results/study/view.hpp"

namespace mnm::plot {
namespace {

std::string thin_precision() {
    return fmt::format("A precision is left out where fewer than {} replications found anything.",
                       fewest_shown_replications);
}

Axis size_axis(const std::set<std::size_t>& sizes) {
    const auto low = static_cast<double>(*sizes.begin());
    const auto high = static_cast<double>(*sizes.rbegin());
    const double margin = high > low ? std::pow(high / low, 0.04) : 1.5;
    Axis axis{.low = low / margin, .high = high * margin, .title = "Sample size", .logarithmic = true};
    for (const std::size_t size : sizes) axis.ticks.push_back({static_cast<double>(size), std::to_string(size)});
    return axis;
}

/// One curve with bars of a standard error to either side.
void draw_estimates(Chart& chart, const std::vector<std::pair<std::size_t, MeanShare>>& estimates, bool is_precision,
                    std::size_t index) {
    std::vector<Point> points;
    for (const auto& [size, estimate] : estimates) {
        const bool thin = is_precision && estimate.replications < fewest_shown_replications;
        const Point point = points.emplace_back(Point{static_cast<double>(size), thin ? no_value : estimate.value});
        if (!(estimate.se > 0) || thin) continue;
        chart.line({{point.x, std::max(0.0, point.y - estimate.se)}, {point.x, std::min(1.0, point.y + estimate.se)}},
                   {series_pen(index).stroke, 0.7});
    }
    chart.series(points, index);
}

/// The values of one field of the cells, in the order in which they first occur.
std::vector<std::string> distinct_values(const std::vector<StudyCell>& cells, std::string StudyCell::*field) {
    std::vector<std::string> values;
    for (const StudyCell& cell : cells) {
        if (std::find(values.begin(), values.end(), cell.*field) == values.end()) values.push_back(cell.*field);
    }
    return values;
}

/// "Moderation, full" for "moderation_full".
std::string effect_type_title(std::string type) {
    const std::size_t gap = type.find('_');
    if (gap != std::string::npos && !type.starts_with("neighbors")) type.insert(gap, ",");
    return heading_text(type);
}

std::string measure_title(const std::string& measure) {
    if (measure == "coverage") return "Coverage, true effects";
    return measure == "coverage_all" ? "Coverage, all findings" : heading_text(measure);
}

/// Keys beneath each other, to the right of a panel that has curves of its own.
void add_side_keys(Chart& chart, double left, const std::vector<std::string>& meanings) {
    for (std::size_t i = 0; i < meanings.size(); ++i) {
        const Point at = {left + 34, 8 + 18.0 * i};
        chart.drawing.place(series_key(i, "").sample, at);
        chart.drawing.text(at + Point{23, 0}, meanings[i], {});
    }
}

Drawing power_panel(const PowerResult& power, const std::string& title, const std::string& measure,
                    const std::vector<std::pair<std::string, const std::vector<MeanShare>*>>& curves) {
    const std::vector<std::size_t>& sizes = power.options.sizes;
    const Point size = {330, 160};
    Chart chart(size, size_axis({sizes.begin(), sizes.end()}), number_axis({0, 1}, measure), title);
    const bool is_precision = measure == "Precision";
    if (!is_precision) chart.level(target_power, Dash::dotted);
    std::vector<std::string> meanings;
    for (const auto& [meaning, values] : curves) {
        std::vector<std::pair<std::size_t, MeanShare>> estimates;
        estimates.reserve(sizes.size());
        for (std::size_t i = 0; i < sizes.size(); ++i) estimates.emplace_back(sizes[i], (*values)[i]);
        draw_estimates(chart, estimates, is_precision, meanings.size());
        meanings.push_back(meaning);
    }
    add_side_keys(chart, size.x, meanings);
    return chart.drawing;
}

}  // namespace

Figure study_figure(const std::vector<StudyCell>& cells, std::string description) {
    const auto methods = distinct_values(cells, &StudyCell::method);
    const auto types = distinct_values(cells, &StudyCell::effect_type);
    const auto measures = distinct_values(cells, &StudyCell::measure);
    const bool by_method = methods.size() > 1;
    const auto& rows = by_method ? types : methods;
    const auto& curves = by_method ? methods : types;
    std::set<std::size_t> sizes;
    for (const StudyCell& cell : cells) sizes.insert(cell.n);

    std::vector<Drawing> panels;
    for (const std::string& row : rows) {
        for (const std::string& measure : measures) {
            Chart chart({measures.size() > 2 ? 220.0 : 380.0, 160}, size_axis(sizes),
                        number_axis({0, 1}, measure_title(measure)), by_method ? effect_type_title(row) : row);
            bool used = false;
            for (std::size_t k = 0; k < curves.size(); ++k) {
                const auto wanted = by_method ? std::tie(row, curves[k], measure) : std::tie(curves[k], row, measure);
                std::vector<std::pair<std::size_t, MeanShare>> estimates;
                for (const StudyCell& cell : cells) {
                    if (std::tie(cell.effect_type, cell.method, cell.measure) == wanted)
                        estimates.emplace_back(cell.n, cell.estimate);
                }
                draw_estimates(chart, estimates, measure == "precision", k);
                used |= !estimates.empty();
            }
            panels.push_back(used ? chart.drawing : Drawing{});
        }
    }
    Figure figure{.description = std::move(description),
                  .body = grid(panels, std::max<std::size_t>(1, measures.size()), 18),
                  .legend = {{}},
                  .notes = {"Bars reach one standard error to either side."}};
    for (std::size_t k = 0; k < curves.size(); ++k) {
        figure.legend[0].push_back(series_key(k, by_method ? curves[k] : effect_type_title(curves[k])));
    }
    if (std::count(measures.begin(), measures.end(), "precision") > 0) figure.notes[0] += " " + thin_precision();
    return figure;
}

Figure power_figure(const PowerResult& power, const Excerpt& excerpt) {
    Graph graph = graph_of(power.variables);
    graph.lagged = power.lagged;
    std::vector<PowerCurve> effects = power.effects;
    std::stable_sort(effects.begin(), effects.end(),
                     [](const PowerCurve& a, const PowerCurve& b) { return std::abs(a.weight) > std::abs(b.weight); });
    std::vector<Drawing> panels;
    std::size_t left_out = effects.size();
    for (const std::size_t order : {2, 3}) {
        std::vector<std::pair<std::string, const std::vector<MeanShare>*>> curves;
        for (const PowerCurve& effect : effects) {
            if (effect.variables.size() != order || !excerpt.admits(effect.variables)) continue;
            if (curves.size() == excerpt.top_or(8)) break;
            const std::string rows = effect.rows_needed ? std::to_string(*effect.rows_needed) : "not reached";
            curves.emplace_back(fmt::format("{} ({})", effect_name(graph, effect.variables), rows), &effect.power);
        }
        left_out -= curves.size();
        if (curves.empty()) continue;
        panels.push_back(power_panel(power,
                                     order == 3         ? "Moderation effects"
                                     : graph.directed() ? "Lagged effects"
                                                        : "Pairwise effects",
                                     "Power", curves));
    }
    std::vector<std::pair<std::string, const std::vector<MeanShare>*>> tests;
    for (const PowerCurve& test : power.tests) {
        if (tests.size() == excerpt.top_or(8)) break;
        const std::string rows = test.rows_needed ? std::to_string(*test.rows_needed) : "not reached";
        tests.emplace_back(fmt::format("{} ({})", power.variables[test.variables.front()], rows), &test.power);
    }
    if (!tests.empty()) panels.push_back(power_panel(power, "Test of a whole moderator", "Power", tests));
    panels.push_back(power_panel(
        power, "Share of the findings that are true", "Precision",
        {{"pairwise effects", &power.pairwise_precision}, {"moderation effects", &power.moderation_precision}}));
    Figure figure{.description = "Power and precision", .body = grid(panels, 1, 18)};
    figure.notes.push_back(fmt::format(
        "In brackets: the sample size from which power is at least {} (dotted line). Bars reach one standard error to "
        "either side, from {}. {}",
        target_power, counted(power.options.replications, "replication"), thin_precision()));
    if (graph.directed()) figure.notes.push_back("The sample size counts " + diary_sizes(power.options.diary) + ".");
    if (left_out > 0)
        figure.notes.push_back("Showing the strongest effects. Left out: " + counted(left_out, "effect") + ".");
    return figure;
}

}  // namespace mnm::plot
