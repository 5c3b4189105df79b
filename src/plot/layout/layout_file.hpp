#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <map>
#include <utility>
#include "plot/canvas/geometry.hpp"
#include "plot/network/graph.hpp"

namespace mnm::plot {

/// Positions by name, so that one layout serves other models of the same variables.
using Places = std::vector<std::pair<std::string, Point>>;

/// As JSON.
[[nodiscard]] std::string layout_text(const Places& places);

/// Throws an InputError if the file is no layout or lacks a node that the graph shows.
[[nodiscard]] std::map<std::string, Point> read_layout(const std::filesystem::path& path, const Graph& graph);

}  // namespace mnm::plot
