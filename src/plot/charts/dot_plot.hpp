#pragma once

#include <string>
#include <vector>

#include "plot/charts/chart.hpp"

namespace mnm::plot {

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

struct Dot {
    double estimate = no_value;  ///< A filled circle.
    double other = no_value;     ///< A hollow diamond, such as a bootstrap mean.
    double lower = no_value;
    double upper = no_value;
    std::vector<double> series;  ///< Values between those two, each with the mark of a series.
};

struct DotRow {
    std::string label;
    Dot dot;
    std::string remark;  ///< In a column to the right.
};

struct DotPanel {
    std::string title;
    std::vector<DotRow> rows;
    std::string remarks;  ///< The heading of that column.
};

/// Of all values, and zero.
[[nodiscard]] Range range_of(const std::vector<DotRow>& rows);

/// A line for each row, from the top down.
[[nodiscard]] Drawing draw_dots(const DotPanel& panel, const Axis& x, double width);

/// Panels beneath each other on one axis; empty ones are left out.
[[nodiscard]] Drawing stack_dots(std::vector<DotPanel> panels, const std::string& axis_title);

/// For the parts of a dot that have a meaning.
[[nodiscard]] std::vector<Key> dot_keys(const std::string& estimate, const std::string& other,
                                        const std::string& interval);

}  // namespace mnm::plot
