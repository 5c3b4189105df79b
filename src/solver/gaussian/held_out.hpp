#pragma once

#include <map>
#include <vector>

#include "solver/path.hpp"

namespace mnm {

/// The rows that a fold leaves out, to score its solutions on.
class HeldOut {
public:
    HeldOut(const Regression& regression, const Design& full, const Design& fold);

    /// With weights whose largest is 1. A category's probability counts as 1e-5 at least.
    [[nodiscard]] double deviance(const Solution& solution);

private:
    [[nodiscard]] const std::vector<double>& column(Term term);

    const Regression& regression_;
    const Design& full_;
    std::vector<Index> rows_;
    std::map<Term, std::vector<double>> columns_;
};

}  // namespace mnm
