#pragma once

#include <span>

#include "methods/fit/inference/statistic.hpp"

namespace mnm {

/// One test from those of M >= 2 imputations, with the uncertainty of imputing.
///
/// An estimate follows Rubin's rules: its variance is the mean one plus (1 + 1/M) times that between the imputations,
/// and its degrees of freedom are Barnard and Rubin's. The signed root of its chi-square is pooled in the same way. A
/// block of coefficients has no sign, and gets the statistic D2 of Li, Meng, Raghunathan and Rubin.
[[nodiscard]] Statistic pool_statistics(std::span<const Statistic> each);

}  // namespace mnm
