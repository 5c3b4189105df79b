#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "plot/canvas/geometry.hpp"
#include "plot/network/graph.hpp"

namespace mnm::plot {

/// JSON with the position of each shown node by name, so that one layout serves other models of the same variables.
[[nodiscard]] std::string layout_text(const Graph& graph, const std::vector<Point>& positions);

/// Positions by node. Throws an InputError if the file is no layout or lacks a shown node.
[[nodiscard]] std::vector<Point> read_layout(const std::filesystem::path& path, const Graph& graph);

}  // namespace mnm::plot
