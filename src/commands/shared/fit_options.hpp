#pragma once

#include <string>
#include <vector>

#include "model/options.hpp"
#include "options/command.hpp"

namespace mnm {

/// An option for every field of `FitOptions`, --seed included. `without` leaves some out.
[[nodiscard]] Options fit_options();

/// `base`, changed by the options that were given; `names` are the variables, which options name or number from 1.
/// Throws an InputError for options that contradict each other or would have no effect.
[[nodiscard]] FitOptions read_fit_options(const Arguments& arguments, const std::vector<std::string>& names,
                                          FitOptions base = {});

}  // namespace mnm
