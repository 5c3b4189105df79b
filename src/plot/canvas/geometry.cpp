#include "plot/canvas/geometry.hpp"

#include <numbers>

namespace mnm::plot {
namespace {

/// Positive on one side of the segment's line, negative on the other, and 0 on it.
double side_of(const Segment& segment, Point point) {
    const Point along = segment.to - segment.from;
    const Point offset = point - segment.from;
    return along.x * offset.y - along.y * offset.x;
}

}  // namespace

Point direction(double turn) {
    const double angle = 2 * std::numbers::pi * turn;
    return {std::sin(angle), -std::cos(angle)};
}

Point nearest_on(const Segment& segment, Point point) {
    const Point along = segment.to - segment.from;
    const double squared = dot(along, along);
    const double share = squared > 0 ? std::clamp(dot(point - segment.from, along) / squared, 0.0, 1.0) : 0;
    return segment.from + share * along;
}

double distance(const Segment& segment, Point point) {
    return length(point - nearest_on(segment, point));
}

bool crosses(const Segment& a, const Segment& b) {
    constexpr double rounding = 1e-6;
    return side_of(a, b.from) * side_of(a, b.to) < -rounding && side_of(b, a.from) * side_of(b, a.to) < -rounding;
}

bool crosses(const Segment& segment, const Box& box) {
    const Point along = segment.to - segment.from;
    if (!Box::around(segment.from + 0.5 * along, std::abs(along.x), std::abs(along.y)).meets(box)) return false;
    const double reach = (std::abs(along.x) * box.height() + std::abs(along.y) * box.width()) / 2;
    return std::abs(side_of(segment, box.centre())) < reach;
}

}  // namespace mnm::plot
