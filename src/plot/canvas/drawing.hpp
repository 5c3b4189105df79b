#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "plot/canvas/geometry.hpp"

namespace mnm::plot {

/// Blue and vermilion are from the palette of Okabe and Ito, which the colour-blind can tell apart.
namespace colour {
constexpr std::string_view positive = "#0072b2";
constexpr std::string_view negative = "#d55e00";
constexpr std::string_view unsigned_effect = "#787878";
constexpr std::string_view ink = "#1f2328";
constexpr std::string_view muted = "#59636e";
constexpr std::string_view faint = "#c3c9d0";
constexpr std::string_view grid = "#e8ebee";
constexpr std::string_view paper = "#ffffff";
constexpr std::string_view warning = "#f0e442";
}  // namespace colour

enum class Dash { solid, dashed, dotted, dash_dotted };

struct Pen {
    std::string_view stroke = "none";
    double width = 1;
    Dash dash = Dash::solid;
    std::string_view fill = "none";
    double opacity = 1;
};

enum class Align { left, centre, right };

struct Font {
    double size = 12;
    Align align = Align::left;
    std::string_view fill = colour::ink;
    bool bold = false;
    bool upright = false;  ///< Turned to read from the bottom up, and centred.
};

enum class Shape { circle, square, triangle, diamond };

/// Shapes and real text, which become SVG. A drawing knows the room it takes, so nothing is ever cut off.
class Drawing {
public:
    void line(const std::vector<Point>& points, const Pen& pen);
    void polygon(const std::vector<Point>& points, const Pen& pen);
    void rectangle(const Box& box, const Pen& pen);

    /// A shape that looks as large as a circle of that radius.
    void mark(Shape shape, Point centre, double radius, const Pen& pen);

    /// One line of text, with the middle of its height at `at`.
    void text(Point at, std::string_view content, const Font& font);

    /// Starts a group that `close` ends. The attributes are markup; the tooltip is plain text.
    void open(std::string_view attributes, std::string_view tooltip = {});
    void close();

    /// Adds another drawing, moved by `offset`.
    void place(const Drawing& other, Point offset);

    /// Adds another drawing beneath this one, with their left sides in line.
    void append(const Drawing& other, double gap);

    void reserve(const Box& room) { bounds_.include(room); }
    [[nodiscard]] const Box& bounds() const { return bounds_; }

    /// An `svg` element on white paper, for a file or a page. The description serves screen readers.
    [[nodiscard]] std::string svg(std::string_view description) const;

private:
    void outline(std::string_view element, const std::vector<Point>& points, const Pen& pen);

    std::string markup_;
    Box bounds_;
};

/// Panels in rows of `columns`, with their origins in line.
[[nodiscard]] Drawing grid(const std::vector<Drawing>& panels, std::size_t columns, double gap);

}  // namespace mnm::plot
