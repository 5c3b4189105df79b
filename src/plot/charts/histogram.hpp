#pragma once

#include <vector>

#include "data/dataset.hpp"
#include "plot/charts/chart.hpp"

namespace mnm::plot {

struct Bin {
    double low = 0;
    double high = 0;
    std::size_t count = 0;
};

/// A bar for each value where there are few, as for categories and Likert items; otherwise bins of a round width.
[[nodiscard]] std::vector<Bin> bins_of(const std::vector<double>& values);

/// An axis for a variable's categories, or for a range of its values.
[[nodiscard]] Axis variable_axis(const Variable& variable, Range range);

[[nodiscard]] Range range_of(const std::vector<Bin>& bins);
[[nodiscard]] Axis count_axis(const std::vector<Bin>& bins, std::string title, int ticks);
void draw_bins(Chart& chart, const std::vector<Bin>& bins);

/// The distributions of these columns, with the skewness of the continuous ones.
[[nodiscard]] Figure histograms_figure(const Dataset& data, const std::vector<int>& variables);

}  // namespace mnm::plot
