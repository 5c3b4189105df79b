#include "plot/charts/scatter.hpp"

#include <fmt/format.h>

#include <optional>

#include "base/error.hpp"
#include "base/text.hpp"
#include "plot/canvas/lettering.hpp"
#include "plot/charts/histogram.hpp"

namespace mnm::plot {
namespace {

constexpr std::size_t most_points = 1500;
constexpr Pen fitted_pen = {colour::negative, 2};

struct Slice {
    std::string title;
    std::vector<std::size_t> rows;
};

/// The largest value of each slice: every value where there are few, else the quartiles.
std::vector<double> slice_ends(const Column& column) {
    std::vector<double> sorted = column.values;
    std::sort(sorted.begin(), sorted.end());
    std::vector<double> ends = sorted;
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
    if (ends.size() <= 5 || column.variable.type == VariableType::categorical) return ends;
    ends.clear();
    for (std::size_t quarter = 1; quarter <= 4; ++quarter) ends.push_back(sorted[(sorted.size() - 1) * quarter / 4]);
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
    return ends;
}

std::vector<Slice> slices_of(const Column& column) {
    const std::vector<double> ends = slice_ends(column);
    std::vector<Slice> slices(ends.size());
    std::vector<Range> ranges(ends.size());
    for (std::size_t row = 0; row < column.values.size(); ++row) {
        const auto k = std::lower_bound(ends.begin(), ends.end(), column.values[row]) - ends.begin();
        slices[k].rows.push_back(row);
        ranges[k].include(column.values[row]);
    }
    const Variable& variable = column.variable;
    for (std::size_t k = 0; k < slices.size(); ++k) {
        const auto [low, high] = ranges[k];
        slices[k].title = variable.name;
        if (variable.type == VariableType::categorical) {
            slices[k].title += " = " + variable.categories[static_cast<std::size_t>(low)];
        } else {
            slices[k].title +=
                low == high ? " = " + short_text(low) : ": " + short_text(low) + " to " + short_text(high);
        }
    }
    return slices;
}

/// A column as one direction of a scatter plot.
struct Direction {
    const std::vector<double>* values;
    Axis axis;
    double jitter = 0;    ///< The width over which equal values are spread.
    bool ordered = true;  ///< Whether a slope means anything: not so among three categories or more.
};

Direction direction_of(const Column& column) {
    const std::vector<Bin> bins = bins_of(column.values);
    const bool apart = bins.size() > 1 && bins[0].high < bins[1].low;
    return {&column.values, variable_axis(column.variable, range_of(bins)),
            apart ? 0.7 * (bins[0].high - bins[0].low) : 0, column.variable.categories.size() <= 2};
}

/// Spreads points evenly over a disc, without random numbers: the seeds of a sunflower.
Point jitter_of(std::size_t index) {
    const double radius = std::sqrt(std::fmod(0.7548776662 * index, 1.0)) / 2;
    return radius * direction(0.5698402910 * index);
}

struct FittedLine {
    double slope = 0;
    std::vector<Point> ends;
};

/// The least-squares line, as far as the rows and the axis reach; none if x does not vary.
std::optional<FittedLine> fitted_line(const std::vector<Point>& points, const Axis& y) {
    Point mean;
    Range reach;
    for (const Point point : points) {
        mean = mean + (1.0 / points.size()) * point;
        reach.include(point.x);
    }
    if (reach.low == reach.high) return {};
    Point moments;
    for (const Point point : points) moments = moments + (point.x - mean.x) * (point - mean);
    FittedLine line{.slope = moments.y / moments.x};
    for (const double x : {reach.low, reach.high}) {
        const double fitted = std::clamp(mean.y + line.slope * (x - mean.x), y.low, y.high);
        line.ends.push_back({line.slope == 0 ? x : mean.x + (fitted - mean.y) / line.slope, fitted});
    }
    return line;
}

Drawing scatter_panel(const Direction& x, const Direction& y, const Slice& slice, bool first) {
    std::vector<Point> points;
    points.reserve(slice.rows.size());
    for (const std::size_t row : slice.rows) points.push_back({(*x.values)[row], (*y.values)[row]});
    const auto line = x.ordered && y.ordered ? fitted_line(points, y.axis) : std::nullopt;
    const Point size = {width_for(x.axis, 145), std::max(130.0, 15.0 * y.axis.ticks.size())};
    Chart chart(size, x.axis, first ? y.axis : bare(y.axis), slice.title,
                (line ? "slope " + decimal_text(line->slope, 2) + ", " : "") + counted(points.size(), "row"));
    const std::size_t shown = std::min(points.size(), most_points);
    for (std::size_t i = 0; i < shown; ++i) {
        const Point jitter = jitter_of(i);
        const Point value = points[i * points.size() / shown] + Point{x.jitter * jitter.x, y.jitter * jitter.y};
        chart.drawing.mark(Shape::circle, chart.at(value), 1.3, {.fill = colour::ink, .opacity = 0.35});
    }
    if (line) chart.line(line->ends, fitted_pen);
    return chart.drawing;
}

}  // namespace

Figure scatter_figure(const Dataset& data, const std::vector<int>& triple, bool directed) {
    Dataset three{.columns = {data.columns[triple[0]], data.columns[triple[1]], data.columns[triple[2]]}};
    if (drop_incomplete_rows(three).empty()) {
        throw InputError("--kind scatter: no row has all three variables. Give others to --variables.");
    }
    std::vector<std::vector<Drawing>> rows(directed ? 1 : 3);
    std::size_t columns = 0;
    bool jittered = false;
    bool thinned = false;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const Direction y = direction_of(three.columns[i]);
        const Direction x = direction_of(three.columns[(i + 2) % 3]);
        for (const Slice& slice : slices_of(three.columns[(i + 1) % 3])) {
            rows[i].push_back(scatter_panel(x, y, slice, rows[i].empty()));
            thinned |= slice.rows.size() > most_points;
        }
        columns = std::max(columns, rows[i].size());
        jittered |= y.jitter > 0;
    }
    std::vector<Drawing> panels;
    for (std::vector<Drawing>& row : rows) {
        row.resize(columns);
        panels.insert(panels.end(), row.begin(), row.end());
    }
    Figure figure{.description = "Conditional scatter plots",
                  .body = grid(panels, columns, 14),
                  .legend = {{line_key(fitted_pen, "least-squares line of the panel's rows")}}};
    if (jittered)
        figure.notes.emplace_back("Equal values are spread out a little; the lines use the values as they are.");
    if (thinned)
        figure.notes.push_back(fmt::format("A panel draws at most {} of its rows; its line uses all.", most_points));
    if (three.rows() < data.rows()) {
        figure.notes.push_back(
            fmt::format("Only the {} that have all three variables are shown.", counted(three.rows(), "row")));
    }
    if (!data.weights.empty()) figure.notes.emplace_back("Rows count equally here, whatever their weights.");
    return figure;
}

}  // namespace mnm::plot
