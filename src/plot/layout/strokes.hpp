#pragma once

#include <vector>

#include "plot/canvas/geometry.hpp"

namespace mnm::plot {

/// One line of an effect: an edge, an arrow, a loop, or a leg of a triangle.
struct Stroke {
    std::vector<Point> path;
    bool head = false;  ///< Whether it ends in the head of an arrow.
};

/// A line whose middle lies `bend` to the left of the straight one.
[[nodiscard]] std::vector<Point> bent_path(Point from, Point to, double bend);

/// The bend, of at least `least`, with which a line passes these nodes and marks at their `clearance`, or as near to
/// that as it can; else it would seem to end there. A line that need not keep left can also get a negative bend.
[[nodiscard]] double bend_round(const std::vector<Point>& things, double clearance, const Segment& line, double least,
                                bool keeps_left);

/// A circle of radius `size` that stands out from a node in the direction `way`, from rim to rim.
[[nodiscard]] std::vector<Point> loop_path(Point node, double radius, Point way, double size);

/// The path up to where it comes within `radius` of `centre` for good.
[[nodiscard]] std::vector<Point> stopped_short(std::vector<Point> path, Point centre, double radius);

/// The point at a share of the path's length.
[[nodiscard]] Point point_along(const std::vector<Point>& path, double share);

}  // namespace mnm::plot
