#pragma once

#include <string>
#include <vector>

#include "plot/network/graph.hpp"

namespace mnm::plot {

/// What a node says.
struct NodeName {
    std::string label;               ///< The variable's name, a short form of it, or the user's label.
    std::vector<std::string> lines;  ///< The label in one line or two.
    double font = 0;
};

/// The distance between those lines, in units of the font's size.
constexpr double name_leading = 1.2;

struct NodeNames {
    std::vector<NodeName> names;  ///< By node; empty for one that is not shown.
    double radius = 0;            ///< Of circles that hold them.
};

/// Fits the names into circles of at most this radius, in at most this font. A name that would be too small to read
/// gives way to the code that it starts with, or else to shortened words, or else to the variable's number. No two
/// nodes get the same short form.
[[nodiscard]] NodeNames fit_names(const Graph& graph, double radius, double font);

}  // namespace mnm::plot
