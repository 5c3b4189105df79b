#include "commands/shared/trial_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "base/error.hpp"
#include "base/memory.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"

namespace mnm {

Options trial_options(const std::vector<std::size_t>& usual_sizes, std::size_t usual_replications) {
    return {{.name = "output", .kind = OptionKind::output, .help = "The result file", .required = true},
            {.name = "sizes",
             .kind = OptionKind::list,
             .help = "Sample sizes",
             .placeholder = "N,...",
             .fallback = fmt::format("{}", fmt::join(usual_sizes, ",")),
             .min = 10,
             .max = 1e6},
            {.name = "replications",
             .kind = OptionKind::integer,
             .help = "Samples of each size",
             .fallback = std::to_string(usual_replications),
             .min = 1,
             .max = 1e5}};
}

std::vector<std::size_t> read_sizes(const Arguments& arguments) {
    const std::vector<std::int64_t> given = arguments.integers("sizes");
    const std::set<std::size_t> sizes(given.begin(), given.end());
    return {sizes.begin(), sizes.end()};
}

void require_sample_memory(std::size_t rows, std::size_t variables, const Executor& executor, const Context& context) {
    constexpr double copies = 4;  // The sample, its first rows, and the fit's scaled columns.
    const int threads = std::max(1, executor.workers() / context.runtime().ranks());
    const double needed = copies * threads * static_cast<double>(sizeof(double) * rows * variables);
    const MemoryLimit limit = memory_limit();
    if (needed <= limit.bytes) return;
    throw InputError(fmt::format(
        "samples of {} rows and {} variables need about {} of memory on {}, and {} {}. Lower --sizes or --threads.",
        rows, variables, bytes_in_words(needed), counted(threads, "thread"), limit.source,
        bytes_in_words(limit.bytes)));
}

}  // namespace mnm
