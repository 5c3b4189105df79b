#include "plot/layout/strokes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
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

double bend_round(const std::vector<Point>& things, double clearance, const Segment& line, double least,
                  bool keeps_left) {
    const double span = length(line.to - line.from);
    const Point way = unit(line.to - line.from);
    const double most = std::min(0.3 * span, 1.7 * clearance);
    std::vector<Point> near;  // As the share of the way along the line, and the distance to its left.
    for (const Point thing : things) {
        const Point offset = thing - line.from;
        const Point place = {dot(offset, way) / span, dot(offset, {way.y, -way.x})};
        if (place.x > 0.01 && place.x < 0.99) near.push_back(place);
    }
    double best = least;
    double lowest = std::numeric_limits<double>::infinity();
    for (int step = 0; 3 * step <= most; ++step) {
        for (const double bend : {least + 3 * step, keeps_left ? least : -3.0 * step}) {
            double cost = 0.1 * std::abs(bend - least);
            for (const auto [share, left] : near)
                cost += std::max(0.0, clearance - std::abs(4 * bend * share * (1 - share) - left));
            if (cost >= lowest) continue;
            lowest = cost;
            best = bend;
        }
        if (lowest <= 0.3 * step) break;
    }
    return best;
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
