#include "methods/refit/refits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace mnm {
namespace {

struct Batches {
    std::uint64_t count = 0;
    std::uint64_t per_task = 1;

    void fields(auto& visit) { visit(count, per_task); }
};

/// Passes jobs on, with the refit that they belong to in their label.
class WithinRefit final : public Executor {
public:
    WithinRefit(Executor& outer, std::string refit) : outer_(outer), refit_(std::move(refit)) {}

    void run(const Job& job, const Collect& collect) override {
        Job labelled = job;
        labelled.label += " of " + refit_;
        outer_.run(labelled, collect);
    }
    [[nodiscard]] int workers() const override { return outer_.workers(); }
    [[nodiscard]] BlockMemory memory() override { return outer_.memory(); }

private:
    Executor& outer_;
    std::string refit_;
};

}  // namespace

TaskFunction refit_tasks(const JobInput& input, MakeRefit make) {
    return [refit = make(input.blocks.front()), batches = unpack<Batches>(input.settings)](std::size_t task) {
        SerialExecutor serial;
        if (batches.per_task == 1) return refit(task, serial);
        std::vector<Bytes> results;
        const std::size_t end = std::min((task + 1) * batches.per_task, batches.count);
        for (std::size_t index = task * batches.per_task; index < end; ++index) results.push_back(refit(index, serial));
        return pack(results);
    };
}

std::size_t refits_per_task(const FitCost& cost, std::size_t count) {
    const auto refits = static_cast<double>(count);
    // One task would be too long to lose at an interruption, or each worker would hold what a machine can share.
    const bool too_large = cost.seconds > 60 || cost.shared_bytes > 256e6;
    // A spread refit draws, scales and combines on one core, so from some dozens on whole refits keep more cores busy.
    const bool too_few = refits < std::min(cost.regressions, 50.0) && cost.seconds > 0.2;
    if (too_large || too_few) return 0;
    constexpr double shortest_task_seconds = 5e-4;
    constexpr double fewest_tasks = 1000;
    return static_cast<std::size_t>(
        std::max(1.0, std::min(shortest_task_seconds / cost.seconds, refits / fewest_tasks)));
}

void run_refits(const RefitKind& kind, ByteView input, std::size_t count, const FitCost& cost, Executor& executor,
                const Collect& collect) {
    const std::size_t per_task = refits_per_task(cost, count);
    if (per_task == 0) {
        const RefitFunction refit = kind.make(input);
        for (std::size_t index = 0; index < count; ++index) {
            WithinRefit within(executor, fmt::format("{} {} of {}", kind.job.name, index + 1, count));
            collect(index, refit(index, within));
        }
        return;
    }
    const Job job{.kind = kind.job,
                  .label = per_task == 1 ? fmt::format("{}s", kind.job.name)
                                         : fmt::format("sets of {} {}s", per_task, kind.job.name),
                  .tasks = (count + per_task - 1) / per_task,
                  .input = {pack(Batches{count, per_task}), {input}}};
    executor.run(job, [&](std::size_t task, ByteView batch) {
        if (per_task == 1) return collect(task, batch);
        std::size_t index = task * per_task;
        for (const Bytes& result : unpack<std::vector<Bytes>>(batch)) collect(index++, result);
    });
}

}  // namespace mnm
