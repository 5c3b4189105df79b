#pragma once

#include <string>
#include <vector>

#include "methods/simulate/gap_maker.hpp"
#include "options/command.hpp"

namespace mnm {

/// --gaps and its companions, for the commands that simulate data.
[[nodiscard]] Options gap_options();
[[nodiscard]] GapDesign read_gap_design(const Arguments& arguments, const std::vector<std::string>& names);

}  // namespace mnm
