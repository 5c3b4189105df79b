#include "plot/canvas/drawing.hpp"

#include <fmt/format.h>

#include "plot/canvas/lettering.hpp"

namespace mnm::plot {
namespace {

/// Dashes grow with the line, so that they show at any width. The report's script (page/network.js) does the same.
std::string dash_pattern(const Pen& pen) {
    const double w = pen.width;
    if (pen.dash == Dash::dashed) return fmt::format("{:.1f} {:.1f}", 4 + 1.5 * w, 2.5 + 0.5 * w);
    if (pen.dash == Dash::dotted) return fmt::format("{:.1f} {:.1f}", 1 + 0.4 * w, 1.8 + 0.3 * w);
    return fmt::format("{0:.1f} {1:.1f} {2:.1f} {1:.1f}", 5 + 2 * w, 2 + 0.5 * w, w);
}

std::string pen_attributes(const Pen& pen) {
    std::string text = fmt::format(R"(fill="{}")", pen.fill);
    if (pen.stroke != "none") text += fmt::format(R"( stroke="{}" stroke-width="{:.2f}")", pen.stroke, pen.width);
    if (pen.dash != Dash::solid) text += fmt::format(R"( stroke-dasharray="{}")", dash_pattern(pen));
    if (pen.opacity < 1) text += fmt::format(R"( fill-opacity="{0:.2f}" stroke-opacity="{0:.2f}")", pen.opacity);
    return text;
}

}  // namespace

void Drawing::outline(std::string_view element, const std::vector<Point>& points, const Pen& pen) {
    if (points.empty()) return;
    std::string list;
    for (const Point point : points) {
        list += fmt::format("{}{:.1f},{:.1f}", list.empty() ? "" : " ", point.x, point.y);
        bounds_.include(point);
    }
    markup_ += fmt::format("<{} points=\"{}\" {}/>\n", element, list, pen_attributes(pen));
}

void Drawing::line(const std::vector<Point>& points, const Pen& pen) {
    outline("polyline", points, pen);
}

void Drawing::polygon(const std::vector<Point>& points, const Pen& pen) {
    outline("polygon", points, pen);
}

void Drawing::rectangle(const Box& box, const Pen& pen) {
    markup_ += fmt::format("<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\" {}/>\n", box.left,
                           box.top, box.width(), box.height(), pen_attributes(pen));
    bounds_.include(box);
}

void Drawing::mark(Shape shape, Point centre, double radius, const Pen& pen) {
    if (shape == Shape::circle) {
        markup_ += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{:.1f}\" {}/>\n", centre.x, centre.y, radius,
                               pen_attributes(pen));
        bounds_.include(Box::around(centre, 2 * radius, 2 * radius));
        return;
    }
    const int corners = shape == Shape::triangle ? 3 : 4;
    const double reach = radius * (shape == Shape::triangle ? 1.4 : 1.2);
    const double first = shape == Shape::square ? 0.125 : 0;
    std::vector<Point> points(corners);
    for (int i = 0; i < corners; ++i) points[i] = centre + reach * direction(first + 1.0 * i / corners);
    polygon(points, pen);
}

void Drawing::text(Point at, std::string_view content, const Font& font) {
    const double width = text_width(content, font.size) * (font.bold ? 1.13 : 1);
    const double height = 1.2 * font.size;
    const Align align = font.upright ? Align::centre : font.align;
    std::string attributes = fmt::format(R"(font-size="{:g}" fill="{}")", font.size, font.fill);
    if (align != Align::left)
        attributes += align == Align::centre ? R"( text-anchor="middle")" : R"( text-anchor="end")";
    if (font.bold) attributes += R"( font-weight="bold")";
    if (font.upright) attributes += fmt::format(R"x( transform="rotate(-90 {:.1f} {:.1f})")x", at.x, at.y);
    if (content.find("  ") != std::string_view::npos) attributes += R"( xml:space="preserve")";
    // The baseline is set by hand, since word processors and drawing programs ignore `dominant-baseline`.
    markup_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", at.x, at.y + 0.35 * font.size, attributes,
                           escaped(content));
    const double shift = align == Align::left ? width / 2 : align == Align::right ? -width / 2 : 0;
    const Point extent = font.upright ? Point{height, width} : Point{width, height};
    bounds_.include(Box::around(at + Point{shift, 0}, extent.x, extent.y));
}

void Drawing::open(std::string_view attributes, std::string_view tooltip) {
    markup_ += fmt::format("<g {}>", attributes);
    if (!tooltip.empty()) markup_ += fmt::format("<title>{}</title>", escaped(tooltip));
    markup_ += '\n';
}

void Drawing::close() {
    markup_ += "</g>\n";
}

void Drawing::place(const Drawing& other, Point offset) {
    if (other.bounds_.empty()) return;
    open(fmt::format(R"x(transform="translate({:.1f} {:.1f})")x", offset.x, offset.y));
    markup_ += other.markup_;
    close();
    bounds_.include(other.bounds_.moved(offset));
}

void Drawing::append(const Drawing& other, double gap) {
    place(other, bounds_.empty() ? Point{} : Point{bounds_.left, bounds_.bottom + gap} - other.bounds_.corner());
}

std::string Drawing::svg(std::string_view description) const {
    constexpr double margin = 14;
    const Box page = (bounds_.empty() ? Box::around({}, 0, 0) : bounds_).grown(margin);
    return fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{2:.0f}\" height=\"{3:.0f}\" "
        "viewBox=\"{0:.0f} {1:.0f} {2:.0f} {3:.0f}\" role=\"img\" aria-label=\"{4}\" stroke-linejoin=\"round\" "
        "font-family=\"Arial, Helvetica, 'Liberation Sans', sans-serif\">\n"
        "<rect x=\"{0:.0f}\" y=\"{1:.0f}\" width=\"{2:.0f}\" height=\"{3:.0f}\" fill=\"{5}\"/>\n{6}</svg>\n",
        page.left, page.top, page.width(), page.height(), escaped(description), colour::paper, markup_);
}

Drawing grid(const std::vector<Drawing>& panels, std::size_t columns, double gap) {
    std::vector<Box> column_room(columns);
    std::vector<Box> row_room((panels.size() + columns - 1) / columns);
    for (std::size_t i = 0; i < panels.size(); ++i) {
        column_room[i % columns].include(panels[i].bounds());
        row_room[i / columns].include(panels[i].bounds());
    }
    Drawing drawing;
    Point corner;
    for (std::size_t i = 0; i < panels.size(); ++i) {
        const Box& column = column_room[i % columns];
        const Box& row = row_room[i / columns];
        drawing.place(panels[i], corner - Point{column.left, row.top});
        corner.x += column.width() + gap;
        if ((i + 1) % columns == 0) corner = {0, corner.y + row.height() + gap};
    }
    return drawing;
}

}  // namespace mnm::plot
