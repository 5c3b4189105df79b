#include "plot/layout/obstacles.hpp"

namespace mnm::plot {
namespace {

int square_of(double coordinate) {
    constexpr double side = 64;
    return static_cast<int>(std::floor(coordinate / side));
}

/// Visits the squares of the grid that a box touches, until a visit returns true.
bool any_square(const Box& box, const auto& visit) {
    for (int x = square_of(box.left); x <= square_of(box.right); ++x) {
        for (int y = square_of(box.top); y <= square_of(box.bottom); ++y) {
            if (visit(std::pair(x, y))) return true;
        }
    }
    return false;
}

}  // namespace

void Obstacles::add(const Box& box) {
    boxes_.push_back(box);
    any_square(box, [&](std::pair<int, int> square) {
        squares_[square].push_back(boxes_.size() - 1);
        return false;
    });
}

bool Obstacles::is_free(const Box& box) const {
    return !any_square(box, [&](std::pair<int, int> square) {
        const auto found = squares_.find(square);
        return found != squares_.end() && std::any_of(found->second.begin(), found->second.end(),
                                                      [&](std::size_t number) { return boxes_[number].meets(box); });
    });
}

Box Obstacles::free_near(const Box& box) const {
    // A spiral in steps of the golden angle covers the plane evenly, and in the end leaves the picture.
    for (int i = 0;; ++i) {
        const Box place = box.moved(5 * std::pow(i, 0.6) * direction(0.381966 * i));
        if (is_free(place)) return place;
    }
}

Box Obstacles::take_best(const std::vector<Candidate>& candidates, double tolerable) {
    // A label that comes this near to something else might seem to belong to it.
    constexpr double elbow_room = 1.9;
    std::vector<Candidate> free;
    Box reach;
    for (const auto& [box, cost] : candidates) {
        if (!is_free(box)) continue;
        free.push_back({box, cost + (is_free(box.grown(elbow_room)) ? 0 : 0.7)});
        reach.include(box);
    }
    std::vector<std::pair<Segment, double>> near;
    for (std::size_t i = 0; i < lines_.size() && !free.empty(); ++i) {
        if (crosses(lines_[i].first, reach)) near.push_back(lines_[i]);
    }
    Candidate best = {.cost = std::numeric_limits<double>::infinity()};
    for (Candidate& candidate : free) {
        if (candidate.cost >= best.cost) continue;
        double covered = 0;
        for (const auto& [line, weight] : near) covered += crosses(line, candidate.box) ? weight : 0;
        candidate.cost += std::sqrt(covered);  // In a thicket, one line more matters little.
        if (candidate.cost < best.cost) best = candidate;
    }
    crowded_ |= free.empty() || best.cost >= tolerable;
    add(free.empty() ? free_near(candidates.front().box) : best.box);
    return boxes_.back();
}

Box Obstacles::bounds() const {
    Box all;
    for (const Box& box : boxes_) all.include(box);
    return all;
}

}  // namespace mnm::plot
