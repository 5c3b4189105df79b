#pragma once

#include <map>
#include <vector>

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
    void add(const Segment& line) { lines_.push_back(line); }
    /// Boxes are numbered from 0 as they come. An empty one only takes up its number.
    void add(const Box& box);
    void remove(std::size_t number) { boxes_[number] = {}; }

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
    std::vector<Segment> lines_;
    bool crowded_ = false;
};

}  // namespace mnm::plot
