#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace mnm::plot {

/// In pixels of 1/96 inch; y grows downwards.
struct Point {
    double x = 0;
    double y = 0;
};

inline Point operator+(Point a, Point b) {
    return {a.x + b.x, a.y + b.y};
}
inline Point operator-(Point a, Point b) {
    return {a.x - b.x, a.y - b.y};
}
inline Point operator*(double factor, Point a) {
    return {factor * a.x, factor * a.y};
}
inline double dot(Point a, Point b) {
    return a.x * b.x + a.y * b.y;
}
inline double length(Point a) {
    return std::sqrt(dot(a, a));
}

inline Point rounded(Point a) {
    return {std::round(a.x), std::round(a.y)};
}

/// The vector of length 1 along `a`; to the right if `a` has no direction.
inline Point unit(Point a) {
    const double size = length(a);
    return size > 0 ? (1 / size) * a : Point{1, 0};
}

/// The vector of length 1 at a share of a full turn, clockwise from the top.
[[nodiscard]] Point direction(double turn);

/// An upright rectangle; empty by default.
struct Box {
    double left = std::numeric_limits<double>::infinity();
    double top = std::numeric_limits<double>::infinity();
    double right = -std::numeric_limits<double>::infinity();
    double bottom = -std::numeric_limits<double>::infinity();

    [[nodiscard]] static Box around(Point centre, double width, double height) {
        return {centre.x - width / 2, centre.y - height / 2, centre.x + width / 2, centre.y + height / 2};
    }
    [[nodiscard]] bool empty() const { return left > right; }
    [[nodiscard]] double width() const { return empty() ? 0 : right - left; }
    [[nodiscard]] double height() const { return empty() ? 0 : bottom - top; }
    [[nodiscard]] double area() const { return width() * height(); }
    [[nodiscard]] Point corner() const { return {left, top}; }
    [[nodiscard]] Point centre() const { return {(left + right) / 2, (top + bottom) / 2}; }
    [[nodiscard]] Box moved(Point by) const { return {left + by.x, top + by.y, right + by.x, bottom + by.y}; }
    [[nodiscard]] Box grown(double by) const { return {left - by, top - by, right + by, bottom + by}; }
    [[nodiscard]] Point nearest(Point to) const {
        return {std::clamp(to.x, left, right), std::clamp(to.y, top, bottom)};
    }
    [[nodiscard]] bool meets(const Box& other) const {
        return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
    }

    void include(const Box& other) {
        *this = {std::min(left, other.left), std::min(top, other.top), std::max(right, other.right),
                 std::max(bottom, other.bottom)};
    }
    void include(Point point) { include(around(point, 0, 0)); }
};

struct Segment {
    Point from;
    Point to;
};

[[nodiscard]] Point nearest_on(const Segment& segment, Point point);
[[nodiscard]] double distance(const Segment& segment, Point point);

/// Whether the segments cross; a shared end is no crossing.
[[nodiscard]] bool crosses(const Segment& a, const Segment& b);
[[nodiscard]] bool crosses(const Segment& segment, const Box& box);

}  // namespace mnm::plot
