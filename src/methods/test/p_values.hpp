#pragma once

#include <span>
#include <vector>

#include "methods/test/columns.hpp"

namespace mnm::test {

/// Two statistics of the same draws, of which the first is the sample, as one test.
class Calibration {
public:
    Calibration(const Values& overall, const Values& largest);

    /// Per draw, higher for a more extreme one: minus the better of its two ranks. A fraction that grows with its
    /// distance from the other draws breaks ties, also between the tests of different moderators.
    [[nodiscard]] const Values& scores() const { return scores_; }
    /// The share of the draws that are as extreme as the sample, which is one of them.
    [[nodiscard]] double p_value() const;
    /// The test's p-value if this were its largest statistic and the overall one said nothing.
    [[nodiscard]] double edge_p_value(double statistic) const;

private:
    Values scores_;
    Values ascending_scores_;
    Values ascending_largest_;
};

/// P-values adjusted for the number of tests by Westfall and Young's step-down method, from the scores of each test.
/// Unlike Holm's, they can be as small as 1 / draws however many tests there are. Each test has its own permutations,
/// so they treat the tests as independent, and err on the safe side for related moderators.
[[nodiscard]] Values step_down(std::span<const Values> scores);

}  // namespace mnm::test
