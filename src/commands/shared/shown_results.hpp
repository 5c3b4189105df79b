#pragma once

#include "options/command.hpp"
#include "results/shared/kind.hpp"

namespace mnm {

/// The files that `plot` or `report` was given. --network and --at-time choose a model in the file of the fit.
[[nodiscard]] ResultFiles open_results(const Arguments& arguments, Context& context);

}  // namespace mnm
