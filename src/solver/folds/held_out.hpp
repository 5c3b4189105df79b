#pragma once

#include <vector>

#include "base/block.hpp"
#include "solver/path.hpp"

namespace mnm {

/// The rows that a fold leaves out, to score its solutions on.
class HeldOut {
public:
    HeldOut(const Regression& regression, const Design& full, const Design& fold);

    /// With weights whose largest is 1. A category's probability counts as 1e-5 at least.
    [[nodiscard]] double deviance(const Solution& solution);

private:
    [[nodiscard]] const double* column(int index);

    const Regression& regression_;
    const Design& full_;
    std::vector<Index> rows_;
    std::vector<Block<double>> columns_;  ///< The base columns in these rows; empty until they are needed.
};

}  // namespace mnm
