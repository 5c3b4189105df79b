#include "results/series/pictures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "model/combine.hpp"
#include "model/effect_key.hpp"
#include "plot/charts/chart.hpp"
#include "report/effects.hpp"
#include "results/model/pictures/model_results.hpp"
#include "results/model/pictures/pictures.hpp"
#include "results/series/view.hpp"
#include "results/shared/picture_options.hpp"

namespace mnm {
namespace {

using plot::Pen;
using plot::Point;

constexpr Pen course_pen = {plot::colour::positive, 1.8};
constexpr Pen selected_pen = {.fill = plot::colour::positive};
constexpr Pen unselected_pen = {.stroke = plot::colour::muted, .width = 0.8, .fill = plot::colour::paper};
constexpr std::string_view chance_note =
    "Estimates move by chance too, and are less certain near the ends. A weight that changes does not show that the "
    "effect does.";

/// An effect's weight, and its interval where a model has one.
struct Course {
    std::vector<int> variables;
    std::vector<Point> weights;
    std::vector<plot::Segment> intervals;
    bool conflict = false;
};

Course course_of(const std::vector<Model>& series, const std::vector<int>& variables) {
    Course course{variables};
    for (const Model& model : series) {
        const double time = model.options.at_time;
        const Effect* effect = find_effect(model.effects, effect_key(variables));
        course.weights.push_back({time, effect != nullptr ? effect->weight : 0});
        if (effect == nullptr) continue;
        course.conflict |= effect->conflict;
        if (effect->inference)
            course.intervals.push_back({{time, effect->inference->lower}, {time, effect->inference->upper}});
    }
    return course;
}

plot::Figure courses_figure(const std::vector<Model>& series, const std::vector<std::vector<int>>& effects) {
    const plot::Graph graph = series_graph(series);
    std::vector<Course> courses;
    plot::Range range = {0, 0};
    for (const std::vector<int>& variables : effects) {
        const Course& course = courses.emplace_back(course_of(series, variables));
        for (const Point point : course.weights) range.include(point.y);
        for (const auto& [lower, upper] : course.intervals) {
            range.include(lower.y);
            range.include(upper.y);
        }
    }
    const plot::Axis y = plot::number_axis(range, "Weight");
    const plot::Axis x = plot::number_axis({0, 1}, "Time", 5);
    const std::size_t columns = courses.size() == 4 ? 2 : courses.size() > 9 ? 4 : 3;
    std::vector<plot::Drawing> panels;
    for (const Course& course : courses) {
        plot::Chart chart(
            courses.size() == 1 ? Point{420, 250} : Point{185, 130}, x, panels.size() % columns == 0 ? y : bare(y),
            effect_name(graph, course.variables) + (!has_sign(series.front(), course.variables) ? " (no sign)"
                                                    : course.conflict                           ? " (sign conflict)"
                                                                                                : ""));
        chart.level(0);
        for (const auto& [lower, upper] : course.intervals)
            chart.line({lower, upper}, {.stroke = course_pen.stroke, .width = 4, .opacity = 0.18});
        chart.line(course.weights, course_pen);
        for (const Point point : course.weights)
            chart.drawing.mark(plot::Shape::circle, chart.at(point), 2.4, point.y == 0 ? unselected_pen : selected_pen);
        panels.push_back(chart.drawing);
    }
    plot::Figure figure{.description = "Effects against time",
                        .body = grid(panels, columns, 16),
                        .legend = {{mark_key(plot::Shape::circle, selected_pen, "estimate"),
                                    mark_key(plot::Shape::circle, unselected_pen, "not selected at that time")}},
                        .notes = graph.notes};
    if (series.front().options.select == Selection::fdr)
        figure.legend[0].push_back(plot::band_key(course_pen.stroke, "95% confidence interval"));
    figure.notes.push_back(effects.empty() ? "There is no effect to show." : std::string(chance_note));
    return figure;
}

Picture time_picture(const ResultFiles& files, const Arguments& arguments) {
    const ModelFile content = read_models_file(files.front(), WithData::no);
    if (!arguments.has("variables")) return {time_figure(content.series, read_excerpt(arguments, content.model))};
    for (const char* option : {"top", "around"}) arguments.refuse_both("variables", option);
    return {courses_figure(content.series, {named_effect(content.model.variables, arguments.list("variables"))})};
}

Picture times_picture(const ResultFiles& files, const Arguments& arguments) {
    const ModelFile content = read_models_file(files.front(), WithData::no);
    std::vector<double> times;
    for (const std::string& text : arguments.list("values")) {
        double& time = times.emplace_back(-1);
        const char* end = text.data() + text.size();
        if (std::from_chars(text.data(), end, time).ptr == end && time >= 0 && time <= 1) continue;
        throw InputError(
            fmt::format("--values: '{}' is no time. Give numbers from 0 (the start) to 1 (the end).", text));
    }
    return panels_picture(
        time_panels(content.series, times),
        read_network_options(arguments, plot::whole_graph(files.front()), read_excerpt(arguments, content.model)));
}

}  // namespace

plot::Graph series_graph(const std::vector<Model>& series) {
    plot::Graph graph = plot::graph_of(series.front());
    graph.notes.back() = "Time runs from 0 at the start to 1 at the end.";
    for (const Model& model : series) graph.effects = plot::united({graph.effects, model.effects});
    return graph;
}

plot::Figure time_figure(const std::vector<Model>& series, const plot::Excerpt& excerpt) {
    plot::Quota quota(excerpt, 12);
    std::vector<std::vector<int>> shown;
    for (const EffectOverTime& effect : effects_over_time(series)) {
        if (quota.takes(effect.variables)) shown.push_back(effect.variables);
    }
    std::stable_partition(shown.begin(), shown.end(),
                          [](const std::vector<int>& variables) { return variables.size() == 3; });
    plot::Figure figure = courses_figure(series, shown);
    figure.notes.push_back(quota.note(plot::graph_of(series.front()), "most changing"));
    return figure;
}

plot::Panels time_panels(const std::vector<Model>& series, std::vector<double> times) {
    if (times.empty()) times = series.size() > 2 ? std::vector<double>{0, 0.5, 1} : std::vector<double>{0, 1};
    plot::Panels result{.graph = series_graph(series)};
    result.graph.effects.clear();
    for (const double time : times) {
        const Model& model = series[std::lround(time * static_cast<double>(series.size() - 1))];
        result.panels.push_back({fmt::format("Time {:.2g}", model.options.at_time), model.effects});
        result.graph.effects = plot::united({result.graph.effects, model.effects});
    }
    result.graph.notes.emplace_back(chance_note);
    return result;
}

std::vector<PictureKind> series_pictures() {
    std::vector<PictureKind> kinds{{"time", "top around variables", time_picture},
                                   {"networks", network_takes + " values", times_picture}};
    for (PictureKind& kind : model_pictures()) {
        if (kind.name == "networks") continue;
        kind.draw = [name = kind.name](const ResultFiles& files, const Arguments&) -> Picture {
            throw InputError(
                fmt::format("--kind {} shows one model, but '{}' has one for each time. Choose it with --at-time, such "
                            "as --at-time 0.5, or use --kind time or networks.",
                            name, files.front().name()));
        };
        kinds.push_back(std::move(kind));
    }
    return kinds;
}

std::string usual_series_picture(const ResultFile& /*file*/, const Arguments& arguments) {
    if (arguments.has("by")) return "conditioned";
    if (arguments.has("predictability") || lower_case(arguments.path("output").extension().string()) == ".graphml")
        return "network";
    return arguments.has("values") || asks_for_network(arguments) ? "networks" : "";
}

}  // namespace mnm
