#include "plot/layout/strokes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace mnm::plot {

std::vector<Point> bent_path(Point from, Point to, double bend) {
    if (bend == 0) return {from, to};
    constexpr int steps = 14;
    const Point way = unit(to - from);
    std::vector<Point> path(steps + 1);
    for (int i = 0; i <= steps; ++i) {
        const double share = 1.0 * i / steps;
        path[i] = from + share * (to - from) + 4 * bend * share * (1 - share) * Point{way.y, -way.x};
    }
    return path;
}

std::vector<Point> loop_path(Point node, double radius, Point way, double size) {
    constexpr int steps = 28;
    const Point centre = node + (radius + 0.6 * size) * way;
    std::vector<Point> path(steps + 1);
    for (int i = 0; i <= steps; ++i) {
        const double angle = 2 * std::numbers::pi * i / steps;
        path[i] = centre - size * std::cos(angle) * way + size * std::sin(angle) * Point{way.y, -way.x};
    }
    path = stopped_short(path, node, radius);
    std::reverse(path.begin(), path.end());
    return stopped_short(path, node, radius);
}

std::vector<Point> stopped_short(std::vector<Point> path, Point centre, double radius) {
    const auto within = [&](Point point) { return length(point - centre) < radius; };
    while (path.size() > 2 && within(path[path.size() - 2])) path.pop_back();
    Point outside = path[path.size() - 2];
    for (int halvings = 0; halvings < 14; ++halvings) {
        const Point middle = 0.5 * (outside + path.back());
        (within(middle) ? path.back() : outside) = middle;
    }
    return path;
}

Point point_along(const std::vector<Point>& path, double share) {
    double left = 0;
    for (std::size_t i = 1; i < path.size(); ++i) left += share * length(path[i] - path[i - 1]);
    for (std::size_t i = 1; i < path.size(); ++i) {
        const Point step = path[i] - path[i - 1];
        if (left <= length(step)) return path[i - 1] + left * unit(step);
        left -= length(step);
    }
    return path.back();
}

}  // namespace mnm::plot
