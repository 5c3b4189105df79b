#pragma once

#include "commands/context.hpp"
#include "methods/fit/fit.hpp"

namespace mnm {

/// Throws an InputError if a fit on this rank's threads needs more memory than the process may use.
void require_memory(const FitCost& cost, const Executor& executor, const Context& context);

}  // namespace mnm
