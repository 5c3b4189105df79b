#include "plot/charts/chart.hpp"

#include <array>

#include "plot/canvas/lettering.hpp"

namespace mnm::plot {
namespace {

constexpr double tick_size = 11;
constexpr double title_size = 12;
constexpr double leading = 15;
constexpr double lone_mark_size = 3.6;
constexpr double band_opacity = 0.18;

double share_along(const Axis& axis, double value) {
    if (axis.logarithmic) return std::log(value / axis.low) / std::log(axis.high / axis.low);
    return (value - axis.low) / (axis.high - axis.low);
}

double widest_label(const Axis& axis) {
    double widest = 0;
    for (const Tick& tick : axis.ticks) widest = std::max(widest, text_width(tick.label, tick_size));
    return widest;
}

/// The label of a category, in lines that keep its bar narrow.
std::vector<std::string> tick_lines(const Tick& tick) {
    return wrapped(tick.label, tick_size, 80);
}

/// Writes lines one beneath the other, the first at `at`; upright ones go from left to right.
void draw_lines(Drawing& drawing, Point at, const std::vector<std::string>& lines, const Font& font) {
    for (const std::string& line : lines) {
        if (!line.empty()) drawing.text(at, line, font);
        (font.upright ? at.x : at.y) += leading;
    }
}

double widest_line(const std::vector<std::string>& lines, double size) {
    double widest = 0;
    for (const std::string& line : lines) widest = std::max(widest, text_width(line, size));
    return widest;
}

void draw_series_mark(Drawing& drawing, Point at, std::size_t index, double size = 2.7) {
    const std::string_view tint = series_pen(index).stroke;
    const bool hollow = index / 4 % 2 == 1;
    drawing.mark(static_cast<Shape>(index % 4), at, size, {.stroke = tint, .fill = hollow ? colour::paper : tint});
}

}  // namespace

double round_step(double least) {
    const double power = std::pow(10.0, std::floor(std::log10(least)));
    for (const double digit : {1, 2, 5}) {
        if (digit * power >= least * (1 - 1e-9)) return digit * power;
    }
    return 10 * power;
}

Axis number_axis(Range range, std::string title, int ticks) {
    if (range.low > range.high) range = {0, 1};
    if (range.low == range.high) range.high += std::max(0.1, 0.1 * std::abs(range.low));
    const double span = range.high - range.low;
    Axis axis{.low = range.low - 0.04 * span, .high = range.high + 0.04 * span, .title = std::move(title)};
    const double step = round_step(span / ticks);
    const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step) + 1e-9)));
    const double first = std::ceil(axis.low / step);
    for (int i = 0; i <= 2 * ticks && (first + i) * step <= axis.high; ++i) {
        const double value = (first + i) * step;
        axis.ticks.push_back({value, value == 0 ? "0" : decimal_text(value, decimals)});
    }
    return axis;
}

Axis category_axis(const std::vector<std::string>& labels, std::string title) {
    Axis axis{.low = -0.5, .high = labels.size() - 0.5, .title = std::move(title), .ruled = false};
    for (const std::string& label : labels) axis.ticks.push_back({static_cast<double>(axis.ticks.size()), label});
    return axis;
}

Axis bare(Axis axis) {
    axis.title.clear();
    for (Tick& tick : axis.ticks) tick.label.clear();
    return axis;
}

double width_for(const Axis& axis, double usual) {
    double widest = 0;
    for (const Tick& tick : axis.ticks) widest = std::max(widest, widest_line(tick_lines(tick), tick_size));
    return axis.ruled ? usual : std::max(usual, (widest + 5) * axis.ticks.size());
}

Chart::Chart(Point size, Axis x, Axis y, const std::string& title, const std::string& subtitle)
    : size_(size), x_(std::move(x)), y_(std::move(y)) {
    draw_x_axis();
    draw_y_axis();
    drawing.line({{0, 0}, {0, size.y}, size}, {colour::muted, 0.8});
    const std::vector<std::string> lines = wrapped(title, title_size, size.x);
    const double last = subtitle.empty() ? -12 : -12 - leading;
    draw_lines(drawing, {size.x / 2, last + leading * (1 - std::ssize(lines))}, lines,
               {.size = title_size, .align = Align::centre, .bold = true});
    if (!subtitle.empty()) drawing.text({size.x / 2, -12}, subtitle, {.size = tick_size, .align = Align::centre});
}

void Chart::draw_x_axis() {
    std::size_t most_lines = 1;
    double free_from = -std::numeric_limits<double>::infinity();
    for (const Tick& tick : x_.ticks) {
        const double x = size_.x * share_along(x_, tick.value);
        if (x_.ruled) drawing.line({{x, 0}, {x, size_.y}}, {colour::grid, 0.8});
        drawing.line({{x, size_.y}, {x, size_.y + 4}}, {colour::muted, 0.8});
        const std::vector<std::string> lines = tick_lines(tick);
        const double half = widest_line(lines, tick_size) / 2 + 1;
        if (tick.label.empty() || x - half < free_from) continue;
        draw_lines(drawing, {x, size_.y + 13}, lines, {.size = tick_size, .align = Align::centre});
        free_from = x + half;
        most_lines = std::max(most_lines, lines.size());
    }
    draw_lines(drawing, {size_.x / 2, size_.y + 16 + leading * most_lines}, wrapped(x_.title, title_size, size_.x + 30),
               {.size = title_size, .align = Align::centre});
}

void Chart::draw_y_axis() {
    for (const Tick& tick : y_.ticks) {
        const double y = size_.y * (1 - share_along(y_, tick.value));
        if (y_.ruled) drawing.line({{0, y}, {size_.x, y}}, {colour::grid, 0.8});
        drawing.line({{-4, y}, {0, y}}, {colour::muted, 0.8});
        if (!tick.label.empty()) drawing.text({-7, y}, tick.label, {.size = tick_size, .align = Align::right});
    }
    const std::vector<std::string> lines = wrapped(y_.title, title_size, size_.y + 30);
    // A title that is longer than the axis sticks out below, and leaves the corner above to the chart's own.
    const double middle = std::max(size_.y / 2, widest_line(lines, title_size) / 2 - 15);
    draw_lines(drawing, {-widest_label(y_) - 5 - leading * lines.size(), middle}, lines,
               {.size = title_size, .upright = true});
}

Point Chart::at(Point value) const {
    return {size_.x * share_along(x_, value.x), size_.y * (1 - share_along(y_, value.y))};
}

void Chart::line(const std::vector<Point>& values, const Pen& pen) {
    std::vector<Point> points;
    for (const Point value : values) {
        if (std::isfinite(value.x) && std::isfinite(value.y)) {
            points.push_back(at(value));
        } else {
            drawing.line(points, pen);
            points.clear();
        }
    }
    drawing.line(points, pen);
}

void Chart::band(const std::vector<Point>& lower, const std::vector<Point>& upper, std::string_view fill) {
    std::vector<Point> outline = lower;
    outline.insert(outline.end(), upper.rbegin(), upper.rend());
    std::erase_if(outline, [](Point value) { return !std::isfinite(value.y); });
    for (Point& point : outline) point = at(point);
    drawing.polygon(outline, {.fill = fill, .opacity = band_opacity});
}

void Chart::bar(Point corner, Point opposite, const Pen& pen) {
    Box box;
    box.include(at(corner));
    box.include(at(opposite));
    drawing.rectangle(box, pen);
}

void Chart::level(double y, Dash dash) {
    line({{x_.low, y}, {x_.high, y}}, {colour::muted, 0.8, dash});
}

void Chart::series(const std::vector<Point>& values, std::size_t index) {
    line(values, series_pen(index));
    for (const Point value : values) {
        if (std::isfinite(value.y)) draw_series_mark(drawing, at(value), index);
    }
}

void Chart::series_mark(Point value, std::size_t index) {
    draw_series_mark(drawing, at(value), index, lone_mark_size);
}

Pen series_pen(std::size_t index) {
    // Okabe and Ito's palette without its yellow, which is faint on white.
    static constexpr std::array<std::string_view, 7> tints = {colour::positive, colour::negative, "#009e73", "#cc79a7",
                                                              colour::ink,      "#e69f00",        "#56b4e9"};
    return {tints[index % tints.size()], 1.6, static_cast<Dash>((index + index / 4) % 4)};
}

Key series_key(std::size_t index, std::string meaning) {
    Key key{.meaning = std::move(meaning)};
    key.sample.line({{-17, 0}, {17, 0}}, series_pen(index));
    draw_series_mark(key.sample, {}, index);
    return key;
}

Key series_mark_key(std::size_t index, std::string meaning) {
    Key key{.meaning = std::move(meaning)};
    draw_series_mark(key.sample, {}, index, lone_mark_size);
    return key;
}

Key band_key(std::string_view fill, std::string meaning) {
    Key key{.meaning = std::move(meaning)};
    key.sample.rectangle(Box::around({}, 26, 11), {.fill = fill, .opacity = band_opacity});
    return key;
}

}  // namespace mnm::plot
