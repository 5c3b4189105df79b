#pragma once

#include "options/command.hpp"
#include "parallel/runtime.hpp"

namespace mnm {

/// Identifies a file by its content, so that a run resumes after its data have been moved, but not after they changed.
[[nodiscard]] std::string content_of(const std::filesystem::path& path);

/// All that the result of a command depends on: for its journal, and for skipping a finished step of a job.
[[nodiscard]] std::vector<RunField> describe_run(const Arguments& arguments);

}  // namespace mnm
