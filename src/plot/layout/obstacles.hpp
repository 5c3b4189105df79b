#pragma once

#include <map>
#include <vector>

#include <utility>
#include "plot/canvas/geometry.hpp"

namespace mnm::plot {

/// A place where a label or a mark could go.
struct Candidate {
    Box box;
    double cost = 0;  ///< In units of one covered line.
};

/// What a picture holds so far: boxes, which nothing may cover, and lines, which nothing should. Boxes are filed by the
/// squares of a grid, so that the search for a free place does not slow down with their number.
class Obstacles {
public:
    /// A line counts by how much it catches the eye, with 1 for a usual one.
    void add(const Segment& line, double weight = 1) { lines_.emplace_back(line, weight); }
    void add(const Box& box);

    /// The free candidate that costs least with the lines that it covers; if none is free, a free place as near to the
    /// first as can be found. It becomes an obstacle itself.
    Box take_best(const std::vector<Candidate>& candidates, double tolerable);

    /// Whether some `take_best` had no free candidate of a tolerable cost.
    [[nodiscard]] bool crowded() const { return crowded_; }
    [[nodiscard]] Box bounds() const;

private:
    [[nodiscard]] bool is_free(const Box& box) const;
    [[nodiscard]] Box free_near(const Box& box) const;

    std::vector<Box> boxes_;
    std::map<std::pair<int, int>, std::vector<std::size_t>> squares_;
    std::vector<std::pair<Segment, double>> lines_;
    bool crowded_ = false;
};

}  // namespace mnm::plot
