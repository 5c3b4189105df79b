#pragma once

#include <deque>
#include <span>
#include <vector>

namespace mnm {

/// What the last steps have shown of the error in an old Hessian (Anderson's acceleration).
///
/// The next step will resemble that combination of them whose falls in the gradient come closest to the fall that is
/// needed. So it will meet the same combination of their surprises, and can allow for it. That saves a fifth of the
/// steps and lets a Hessian serve twice as long.
class Secants {
public:
    /// Per coefficient; those added later count as 0.
    struct Step {
        std::vector<double> fall;      ///< Of the gradient.
        std::vector<double> surprise;  ///< The gradient afterwards, less the one that the Hessian foretold.
    };

    void add(Step step);
    void clear() { steps_.clear(); }
    [[nodiscard]] bool empty() const { return steps_.empty(); }
    /// Of a step that makes the gradient fall by `needed` where `free` is 1, whatever it does where that is 0.
    [[nodiscard]] std::vector<double> expected_surprise(std::span<const double> needed,
                                                        std::span<const double> free) const;

private:
    std::deque<Step> steps_;  ///< The latest first.
};

}  // namespace mnm
