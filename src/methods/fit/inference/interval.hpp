#pragma once

#include "methods/fit/inference/unpenalised.hpp"

namespace mnm {

/// The standard error of a signed effect's weight, which `refits` gave.
///
/// It is the root of the summed squares of how far each row moves the weight (HC3): through the coefficient in each of
/// the effect's regressions, and through the means and sds that put those coefficients on their scale. So it assumes
/// neither equal variances nor independent regressions.
[[nodiscard]] double standard_error(const Refits& refits, const Effect& effect, Combine combine);

}  // namespace mnm
