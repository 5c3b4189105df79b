#pragma once

#include <string>
#include <vector>

#include "plot/canvas/drawing.hpp"

namespace mnm::plot {

/// An entry of a legend: a small sample, drawn about the origin, and what it means.
struct Key {
    Drawing sample;
    std::string meaning;
};

[[nodiscard]] Key line_key(const Pen& pen, std::string meaning);
[[nodiscard]] Key mark_key(Shape shape, const Pen& pen, std::string meaning);

struct Figure {
    std::string description;  ///< What the figure shows; for screen readers and for the report's headings.
    Drawing body;
    std::vector<std::vector<Key>> legend;  ///< Keys that belong together stay on one line where they fit.
    std::vector<std::string> notes;        ///< What a reader must know, such as what was left out.
    std::string title;
};

/// The title, the body, the legend and the notes, one beneath the other, as an `svg` element.
[[nodiscard]] std::string to_svg(const Figure& figure);

}  // namespace mnm::plot
