#pragma once

#include <string>
#include <vector>

#include <utility>
#include "plot/canvas/drawing.hpp"

namespace mnm::plot {

/// An entry of a legend: a small sample, drawn about the origin, and what it means.
struct Key {
    Drawing sample;
    std::string meaning;
};

[[nodiscard]] Key line_key(const Pen& pen, std::string meaning);
[[nodiscard]] Key mark_key(Shape shape, const Pen& pen, std::string meaning);

/// Labels with what they stand for, under a key unless its meaning is empty.
struct ItemGroup {
    Key heading;
    std::vector<std::pair<std::string, std::string>> items;
};

struct Figure {
    std::string description;  ///< What the figure shows; for screen readers and for the report's headings.
    Drawing body;
    std::vector<std::vector<Key>> legend;  ///< Keys that belong together stay on one line where they fit.
    std::vector<std::string> notes;        ///< What a reader must know, such as what was left out.
    std::string title;
    std::vector<ItemGroup> items;  ///< They follow the legend, in columns.
};

/// The title, the body, the legend and the notes, one beneath the other, as an `svg` element.
[[nodiscard]] std::string to_svg(const Figure& figure);

/// The same picture with every colour turned to a grey.
[[nodiscard]] std::string in_grey(std::string svg);

}  // namespace mnm::plot
