#pragma once

#include "model/model.hpp"

namespace mnm {

/// The running mean of fits that have the same variables and options: of each scaling, intercept and coefficient. A
/// coefficient counts as 0 where it was not selected, and is kept if any fit kept it. The mean has no effects.
struct MeanModel {
    void add(const Model& one);

    int count = 0;
    Model model;
};

}  // namespace mnm
