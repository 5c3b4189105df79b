#pragma once

#include <string>

#include "store/result_file.hpp"

namespace mnm {

/// Makes the file present one of its networks alone, as a model file would. False if it has none of that name.
[[nodiscard]] bool select_network(ResultFile& file, const std::string& name);

/// The same for the model of a time-varying result that is nearest to a time from 0 to 1. Returns that model's time.
[[nodiscard]] double select_time(ResultFile& file, double time);

}  // namespace mnm
