#include "plot/layout/untangle.hpp"

namespace mnm::plot {
namespace {

Segment segment_of(const Component& component, const Spring& spring) {
    return {component.positions[spring.first], component.positions[spring.second]};
}

bool too_near(const Component& component, std::size_t i, std::size_t j) {
    const Point offset = component.positions[j] - component.positions[i];
    return dot(offset, offset) < component.apart * component.apart;
}

/// From 0, where the spring clears the node or ends in it, to 1, where a strong one runs through its middle.
double intrusion(const Component& component, const Spring& spring, int node, double clearance) {
    if (spring.first == node || spring.second == node) return 0;
    return (0.25 + 0.75 * spring.strength) *
           std::max(0.0, 1 - distance(segment_of(component, spring), component.positions[node]) / clearance);
}

/// The intrusions that a move of this node changes.
double intrusions_at(const Component& component, int node, double clearance) {
    const int nodes = static_cast<int>(component.nodes.size());
    double sum = 0;
    for (const Spring& spring : component.springs) {
        sum += std::pow(intrusion(component, spring, node, clearance), 2);
        if (spring.first != node && spring.second != node) continue;
        for (int other = 0; other < nodes; ++other) sum += std::pow(intrusion(component, spring, other, clearance), 2);
    }
    return sum;
}

bool overlaps_another(const Component& component, std::size_t node) {
    for (std::size_t other = 0; other < component.nodes.size(); ++other) {
        if (other != node && too_near(component, node, other)) return true;
    }
    return false;
}

/// Moves two overlapping nodes just clear of each other, along the line between them.
void push_apart(Component& component, std::size_t i, std::size_t j) {
    // Nodes in one place part in different directions, or they would form a row.
    const Point offset = component.positions[j] - component.positions[i];
    const Point away = length(offset) > 0 ? unit(offset) : direction(0.381966 * (i + j));
    const Point step = ((component.apart - length(offset)) / 2 + 0.5) * away;
    component.positions[i] = component.positions[i] - step;
    component.positions[j] = component.positions[j] + step;
}

}  // namespace

double tangle(const Component& component, double clearance) {
    const auto& springs = component.springs;
    double sum = 0;
    for (std::size_t i = 0; i < springs.size(); ++i) {
        const Segment segment = segment_of(component, springs[i]);
        sum += std::pow(springs[i].strength * length(segment.to - segment.from) / component.apart, 2) / 3;
        for (std::size_t j = 0; j < i; ++j) {
            if (crosses(segment, segment_of(component, springs[j]))) sum += springs[i].strength * springs[j].strength;
        }
        for (int node = 0; node < static_cast<int>(component.nodes.size()); ++node) {
            sum += 3 * intrusion(component, springs[i], node, clearance);
        }
    }
    return sum;
}

void remove_overlaps(Component& component) {
    for (int sweep = 1;; ++sweep) {
        bool moved = false;
        for (std::size_t i = 0; i < component.nodes.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                if (!too_near(component, i, j)) continue;
                push_apart(component, i, j);
                moved = true;
            }
        }
        if (!moved) return;
        // A crowd can jam; the growing drawing makes sure that the loop ends.
        if (sweep % 20 != 0) continue;
        for (Point& position : component.positions) position = 1.02 * position;
    }
}

void clear_edges(Component& component, double clearance) {
    constexpr int directions = 12;
    // Further and further out there is always more room, so straying has a price.
    const std::vector<Point> homes = component.positions;
    const auto cost_at = [&](int node) {
        const double strayed = length(component.positions[node] - homes[node]) / clearance;
        return intrusions_at(component, node, clearance) + 0.12 * strayed * strayed;
    };
    for (const double step : {0.7, 0.7, 0.5, 0.5, 0.3, 0.3}) {
        for (int node = 0; node < static_cast<int>(component.nodes.size()); ++node) {
            const Point start = component.positions[node];
            Point best = start;
            double least = cost_at(node) - 0.01;  // A move must be worth it.
            for (int i = 0; i < directions && least > 0; ++i) {
                component.positions[node] = start + step * clearance * direction(1.0 * i / directions);
                if (overlaps_another(component, node)) continue;
                if (const double cost = cost_at(node); cost < least) {
                    least = cost;
                    best = component.positions[node];
                }
            }
            component.positions[node] = best;
        }
    }
}

}  // namespace mnm::plot
