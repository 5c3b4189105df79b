#include "plot/charts/dot_plot.hpp"

namespace mnm::plot {
namespace {

constexpr Pen estimate_pen = {.fill = colour::positive};
constexpr Pen other_pen = {.stroke = colour::ink, .width = 1};
constexpr Pen interval_pen = {.stroke = colour::positive, .width = 5, .opacity = 0.3};

}  // namespace

Range range_of(const std::vector<DotRow>& rows) {
    Range range = {0, 0};
    for (const DotRow& row : rows) {
        for (const double value : {row.dot.estimate, row.dot.other, row.dot.lower, row.dot.upper}) range.include(value);
    }
    return range;
}

Drawing draw_dots(const DotPanel& panel, const Axis& x, double width) {
    std::vector<std::string> labels;
    labels.reserve(panel.rows.size());
    for (const DotRow& row : panel.rows) labels.push_back(row.label);
    Axis y = category_axis(labels, "");
    std::swap(y.low, y.high);
    y.ruled = true;
    const double row_height = labels.size() <= 8 ? 22 : 16;
    Chart chart({width, row_height * labels.size()}, x, y, panel.title);
    chart.line({{0, y.low}, {0, y.high}}, {colour::muted, 0.8});
    const Font remark_font = {.size = 11, .align = Align::right, .fill = colour::muted};
    const double remark_right = width + 58;
    if (!panel.remarks.empty()) chart.drawing.text({remark_right, -12}, panel.remarks, remark_font);
    double level = 0;
    for (const auto& [label, dot, remark] : panel.rows) {
        if (std::isfinite(dot.lower)) chart.line({{dot.lower, level}, {dot.upper, level}}, interval_pen);
        if (std::isfinite(dot.estimate))
            chart.drawing.mark(Shape::circle, chart.at({dot.estimate, level}), 3.4, estimate_pen);
        if (std::isfinite(dot.other)) chart.drawing.mark(Shape::diamond, chart.at({dot.other, level}), 3.6, other_pen);
        for (std::size_t k = 0; k < dot.series.size(); ++k) chart.series_mark({dot.series[k], level}, k);
        if (!remark.empty()) chart.drawing.text({remark_right, chart.at({0, level}).y}, remark, remark_font);
        ++level;
    }
    return chart.drawing;
}

Drawing stack_dots(std::vector<DotPanel> panels, const std::string& axis_title) {
    std::erase_if(panels, [](const DotPanel& panel) { return panel.rows.empty(); });
    std::vector<DotRow> all;
    for (const DotPanel& panel : panels) all.insert(all.end(), panel.rows.begin(), panel.rows.end());
    std::vector<Drawing> drawings;
    for (const DotPanel& panel : panels) {
        const Axis x = number_axis(range_of(all), &panel == &panels.back() ? axis_title : "", 8);
        drawings.push_back(draw_dots(panel, x, 360));
    }
    return grid(drawings, 1, 14);
}

std::vector<Key> dot_keys(const std::string& estimate, const std::string& other, const std::string& interval) {
    std::vector<Key> keys;
    keys.emplace_back(Key{.meaning = estimate}).sample.mark(Shape::circle, {}, 3.4, estimate_pen);
    if (!other.empty()) keys.emplace_back(Key{.meaning = other}).sample.mark(Shape::diamond, {}, 3.6, other_pen);
    if (!interval.empty()) keys.push_back(line_key(interval_pen, interval));
    return keys;
}

}  // namespace mnm::plot
