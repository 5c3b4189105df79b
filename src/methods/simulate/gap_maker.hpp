#pragma once

#include <cstdint>
#include <vector>

#include "base/random.hpp"
#include "data/dataset.hpp"

namespace mnm {

/// The missing values that simulated data are to have.
struct GapDesign {
    double share = 0;            ///< Of the values of each variable that has gaps.
    std::vector<int> variables;  ///< Those variables, ascending; empty for all.
    int cause = -1;              ///< A variable that has no gaps, and whose high values make them likelier; or none.
    bool together = false;       ///< All lack the same rows, as when only some people get a part of a questionnaire.

    void fields(auto& visit) { visit(share, variables, cause, together); }
};

/// Deletes values from the rows of one sample. A row's gaps depend on no later row, so a smaller sample stays the start
/// of a larger one. With a cause, the chance of a gap rises in a straight line with the cause's rank among the first
/// rows, as steeply as the share allows: from 0 to 20% for a share of 10%.
class GapMaker {
public:
    GapMaker(GapDesign design, std::uint64_t seed);

    /// The next rows of the sample, with their gaps.
    [[nodiscard]] Dataset operator()(Dataset rows);

private:
    [[nodiscard]] double chance_at(double cause);

    GapDesign design_;
    Random random_;
    std::vector<double> causes_;  ///< Ascending.
};

}  // namespace mnm
