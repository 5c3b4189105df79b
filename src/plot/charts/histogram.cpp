#include "plot/charts/histogram.hpp"

#include <map>

#include "data/gaps.hpp"
#include "plot/canvas/lettering.hpp"

namespace mnm::plot {
namespace {

/// Nothing if there are too many distinct values, or if some lie too close for their bars to show.
std::vector<Bin> bars_of_values(const std::vector<double>& values, bool whole) {
    const std::size_t most = whole ? 40 : 15;
    std::map<double, std::size_t> counts;
    for (const double value : values) {
        ++counts[value];
        if (counts.size() > most) return {};
    }
    double gap = counts.size() > 1 ? std::numeric_limits<double>::infinity() : 1;
    for (auto next = std::next(counts.begin()); next != counts.end(); ++next) {
        gap = std::min(gap, next->first - std::prev(next)->first);
    }
    if (counts.rbegin()->first - counts.begin()->first > 40 * gap) return {};
    std::vector<Bin> bins;
    bins.reserve(counts.size());
    for (const auto& [value, count] : counts) bins.push_back({value - 0.4 * gap, value + 0.4 * gap, count});
    return bins;
}

double skewness_of(const std::vector<double>& values) {
    const auto n = static_cast<double>(values.size());
    double mean = 0;
    for (const double value : values) mean += value / n;
    double second = 0;
    double third = 0;
    for (const double value : values) {
        second += std::pow(value - mean, 2) / n;
        third += std::pow(value - mean, 3) / n;
    }
    return third / std::pow(second, 1.5);
}

}  // namespace

std::vector<Bin> bins_of(const std::vector<double>& values) {
    if (count_gaps(values) > 0) return bins_of(observed(values));
    if (values.empty()) return {};
    const bool whole = std::all_of(values.begin(), values.end(), [](double v) { return v == std::round(v); });
    std::vector<Bin> bins = bars_of_values(values, whole);
    if (!bins.empty()) return bins;
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    const double wanted = std::clamp(3 * std::cbrt(static_cast<double>(values.size())), 10.0, 36.0);
    const double step = round_step((*high - *low) / wanted);
    const double first = std::floor(*low / step);
    for (const double value : values) {
        const auto index = static_cast<std::size_t>(std::floor(value / step) - first);
        while (bins.size() <= index) bins.push_back({(first + bins.size()) * step, (first + bins.size() + 1) * step});
        ++bins[index].count;
    }
    return bins;
}

Axis variable_axis(const Variable& variable, Range range) {
    return variable.type == VariableType::categorical ? category_axis(variable.categories, variable.name)
                                                      : number_axis(range, variable.name);
}

Range range_of(const std::vector<Bin>& bins) {
    return bins.empty() ? Range{} : Range{bins.front().low, bins.back().high};
}

Axis count_axis(const std::vector<Bin>& bins, std::string title, int ticks) {
    Range range = {0, static_cast<double>(ticks)};
    for (const Bin& bin : bins) range.include(static_cast<double>(bin.count));
    Axis axis = number_axis(range, std::move(title), ticks);
    axis.low = 0;
    return axis;
}

void draw_bins(Chart& chart, const std::vector<Bin>& bins) {
    for (const Bin& bin : bins) {
        if (bin.count == 0) continue;
        chart.bar({bin.low, 0}, {bin.high, static_cast<double>(bin.count)},
                  {.stroke = colour::muted, .width = 0.5, .fill = colour::faint});
    }
}

Figure histograms_figure(const Dataset& data, const std::vector<int>& variables) {
    const std::size_t columns = variables.size() == 4 ? 2 : variables.size() > 9 ? 4 : 3;
    std::vector<Drawing> panels;
    for (const int v : variables) {
        const Column& column = data.columns[v];
        const std::vector<Bin> bins = bins_of(column.values);
        Axis x = variable_axis(column.variable, range_of(bins));
        const bool categorical = column.variable.type == VariableType::categorical;
        x.title = categorical ? "" : "skewness " + decimal_text(skewness_of(observed(column.values)), 2);
        const Point size = {width_for(x, 170), 115};
        Chart chart(size, x, count_axis(bins, panels.size() % columns == 0 ? "Rows" : "", 4), column.variable.name);
        draw_bins(chart, bins);
        panels.push_back(chart.drawing);
    }
    return {.description = "Histograms", .body = grid(panels, columns, 16)};
}

}  // namespace mnm::plot
