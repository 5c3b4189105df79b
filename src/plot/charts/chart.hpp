#pragma once

#include <string>
#include <vector>

#include "plot/canvas/figure.hpp"

namespace mnm::plot {

struct Tick {
    double value = 0;
    std::string label;
};

struct Axis {
    double low = 0;  ///< At the left or the bottom; it may be the larger end.
    double high = 1;
    std::vector<Tick> ticks;
    std::string title;
    bool logarithmic = false;
    bool ruled = true;  ///< Whether its ticks carry on as grid lines.
};

/// The smallest and largest of some numbers; NaN does not count.
struct Range {
    double low = std::numeric_limits<double>::infinity();
    double high = -std::numeric_limits<double>::infinity();

    void include(double value) {
        if (std::isfinite(value)) *this = {std::min(low, value), std::max(high, value)};
    }
};

/// The smallest of 1, 2 and 5 times a power of ten that is at least `least`.
[[nodiscard]] double round_step(double least);

/// A little wider than the range, with at most about `ticks` round numbers on it.
[[nodiscard]] Axis number_axis(Range range, std::string title, int ticks = 6);
/// Label k stands at k.
[[nodiscard]] Axis category_axis(const std::vector<std::string>& labels, std::string title);
/// The same axis without words, for the inner panels of a grid.
[[nodiscard]] Axis bare(Axis axis);

/// A panel with two axes. Its plotting area reaches from the origin to `size`; points are given in the axes' units.
class Chart {
public:
    Chart(Point size, Axis x, Axis y, const std::string& title = {}, const std::string& subtitle = {});

    [[nodiscard]] Point at(Point value) const;
    void line(const std::vector<Point>& values, const Pen& pen);
    void band(const std::vector<Point>& lower, const std::vector<Point>& upper, std::string_view fill);
    void bar(Point corner, Point opposite, const Pen& pen);
    /// A reference line across the panel.
    void level(double y, Dash dash = Dash::solid);

    /// A line through marks, broken where a value is NaN, in the style that `series_key` shows for this index.
    void series(const std::vector<Point>& values, std::size_t index);
    /// One such mark alone, as `series_mark_key` shows it.
    void series_mark(Point value, std::size_t index);

    Drawing drawing;

private:
    void draw_x_axis();
    void draw_y_axis();

    Point size_;
    Axis x_;
    Axis y_;
};

/// Series differ in colour, dashes and marks at once.
[[nodiscard]] Pen series_pen(std::size_t index);
[[nodiscard]] Key series_key(std::size_t index, std::string meaning);
[[nodiscard]] Key series_mark_key(std::size_t index, std::string meaning);
[[nodiscard]] Key band_key(std::string_view fill, std::string meaning);

/// The width at which the labels of a category axis clear each other, and at least `usual`.
[[nodiscard]] double width_for(const Axis& axis, double usual);

}  // namespace mnm::plot
