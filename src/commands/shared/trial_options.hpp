#pragma once

#include <cstddef>
#include <vector>

#include "base/executor.hpp"
#include "options/command.hpp"

namespace mnm {

/// --output, --sizes and --replications, which `study` and `power` share.
[[nodiscard]] Options trial_options(const std::vector<std::size_t>& usual_sizes, std::size_t usual_replications);

/// Ascending and distinct.
[[nodiscard]] std::vector<std::size_t> read_sizes(const Arguments& arguments);

/// Throws an InputError if this rank's threads cannot each hold and fit a sample of that size.
void require_sample_memory(std::size_t rows, std::size_t variables, const Executor& executor, const Context& context);

}  // namespace mnm
