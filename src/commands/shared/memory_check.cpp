#include "commands/shared/memory_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/memory.hpp"
#include "base/text.hpp"

namespace mnm {

void require_memory(const FitCost& cost, const Executor& executor, const Context& context) {
    const int threads = std::max(1, executor.workers() / context.runtime().ranks());
    const MemoryLimit limit = memory_limit();
    const double needed = cost.shared_bytes + cost.worker_bytes * std::min<double>(threads, cost.regressions);
    if (needed <= limit.bytes) return;
    const double fitting = std::floor((limit.bytes - cost.shared_bytes) / cost.worker_bytes);
    const std::string remedy = fitting >= 1 ? fmt::format("Run it with --threads {:.0f}", fitting)
                                            : "Use fewer variables (--columns) or moderators (--moderators)";
    throw InputError(fmt::format("this fit needs about {} of memory on {}, and {} {}. {}, or find more memory.",
                                 bytes_in_words(needed), counted(threads, "thread"), limit.source,
                                 bytes_in_words(limit.bytes), remedy));
}

}  // namespace mnm
