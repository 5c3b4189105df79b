#pragma once

#include <optional>

#include "solver/path.hpp"
#include "solver/screen/screen.hpp"

namespace mnm {

/// The outer loop of screening (see screen.hpp): solve on the working set, verify the new points, add the violators.
class WorkingSetPath : public Path {
public:
    void solve(const PathPlan& plan) final {
        for (bool finished = false; !finished || unproven() > 0;) {
            finished = finished || advance(plan);
            std::vector<Term> violators;
            while (violators.empty() && unproven() > 0) violators = verify();
            finished = grow(std::move(violators), finished) && finished;
        }
    }

protected:
    /// Solves further points, and says whether the plan is done.
    virtual bool advance(const PathPlan& plan) = 0;
    /// Adds the violators, if any, and says whether all points solved so far remain valid.
    virtual bool grow(std::vector<Term> violators, bool finished) = 0;
    /// Has the screen check some of the points from `proven_` on, and moves `proven_` past those that are optimal.
    virtual std::vector<Term> verify() = 0;

    [[nodiscard]] Index unproven() const { return screen_ ? std::ssize(points()) - proven_ : 0; }

    std::optional<Screen> screen_;  ///< None if the working set holds every candidate.
    Index proven_ = 0;              ///< The points before this one are optimal among all candidates.
};

}  // namespace mnm
