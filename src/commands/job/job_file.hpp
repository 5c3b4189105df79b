#pragma once

#include "commands/job/step.hpp"

namespace mnm {

/// Reads the [[step]] tables and checks every key and value. Options in `overrides` replace those of each step that
/// takes them, and its --data fills in {data} and {name}. An InputError gives the line.
[[nodiscard]] std::vector<Step> read_job_file(const std::filesystem::path& file, const Arguments& overrides);

}  // namespace mnm
