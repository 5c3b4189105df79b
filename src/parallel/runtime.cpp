#include "parallel/runtime.hpp"

#include <fmt/format.h>
#include <malloc.h>

#include <cstdio>
#include <cstdlib>
#include <optional>

#include "parallel/cores.hpp"
#include "parallel/dispatcher.hpp"
#include "parallel/launcher.hpp"
#include "parallel/stop.hpp"

#ifdef MNM_MPI
#include <sys/mman.h>
#include <memory>
#include "parallel/mpi/other_ranks.hpp"
#include "parallel/mpi/serve.hpp"
#endif

namespace mnm {
namespace {

class RankZero final : public Runtime {
public:
    RankZero(const Launch& launch, std::vector<Cores> cores, Remote* others)
        : launch_(launch), cores_(std::move(cores)), others_(others) {}

    std::unique_ptr<Run> start(const RunOptions& options) override {
        std::vector<int> threads;
        threads.reserve(cores_.size());
        for (const Cores& cores : cores_) threads.push_back(options.threads > 0 ? options.threads : cores.threads);
        if (others_ != nullptr) others_->set_threads(threads);
        if (launch_.by_launcher && !warned_) {
            const std::string warning = binding_warning(cores_, options.threads);
            warned_ = !warning.empty();
            if (warned_) fmt::print(stderr, "warning: {}\n", warning);
        }
        const auto abandon = [this](const Failure& reason) {
            reason.print();
            end(reason.exit_code(), /*tasks_running=*/true);
            std::_Exit(reason.exit_code());
        };
        return std::make_unique<Dispatcher>(options, Workforce{threads[0], others_, layout_in_words(threads), abandon});
    }

    [[nodiscard]] int ranks() const override { return static_cast<int>(cores_.size()); }

    int run(const std::function<int(Runtime&)>& command) {
        int exit_code = 0;
        try {
            exit_code = command(*this);
        } catch (...) {
            const Failure failure = Failure::current();
            failure.print();
            exit_code = failure.exit_code();
        }
        end(exit_code, /*tasks_running=*/false);
        return exit_code;
    }

private:
    void end(int exit_code, bool tasks_running) {
        std::fflush(nullptr);
        if (others_ != nullptr) others_->dismiss(exit_code, tasks_running);
    }

    const Launch& launch_;
    const std::vector<Cores> cores_;
    Remote* const others_;
    bool warned_ = false;
};

/// One copy speaks. The others leave quietly, lest the launcher kill that one first.
int refuse_launch(const Launch& launch, const std::string& reason) {
    if (launch.copy != 0) return 0;
    const Failure failure{Failure::Kind::input, reason};
    failure.print();
    return failure.exit_code();
}

#ifdef MNM_MPI
Launch this_launch() {
    return detect_launch(World::is_open_mpi());
}

int run_as_one_of_several(const Launch& launch, const std::function<int(Runtime&)>& command) {
    if (!launch.obstacle.empty()) return refuse_launch(launch, launch.obstacle);
    if (launch.copy == 0 && !launch.doubt.empty()) fmt::print(stderr, "warning: {}\n", launch.doubt);
    // It outlives the world: after an error the launcher signals the ranks that are still leaving MPI.
    std::optional<DeferredStop> deferred_stop;
    World world(launch);
    if (world.size() < launch.copies) {
        return refuse_launch(launch, unconnected_copies("the launcher", launch.copies,
                                                        "Use the mpirun of the MPI that mnm was built with."));
    }
    std::vector<Cores> cores = world.gather_cores();
    // Not sooner: MPI waits for ever for a rank that never comes, and SIGTERM must be able to end that.
    deferred_stop.emplace();
    if (world.rank() != 0) {
        serve(world);
        return 0;
    }
    OtherRanks others(world);
    return RankZero(launch, std::move(cores), &others).run(command);
}
#else
Launch this_launch() {
    return detect_launch(/*open_mpi=*/false);
}

int run_as_one_of_several(const Launch& launch, const std::function<int(Runtime&)>& /*command*/) {
    return refuse_launch(launch, unconnected_copies("the launcher", launch.copies,
                                                    "This mnm was built without MPI. Start it once, and it uses all "
                                                    "the cores of one machine; for several machines, build it from "
                                                    "source with their MPI."));
}
#endif

/// Each task frees megabytes that the next one needs again. By default glibc hands them back to the kernel in between,
/// and a twentieth of a wide fit goes to page faults.
void keep_freed_memory() {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
}

/// A quarter of a small fit goes to touching fresh memory for the first time. So this asks for huge pages at the start
/// of the heap, where the system grants them. Memory that is never used costs nothing.
void start_heap_on_huge_pages() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    constexpr std::size_t huge_page = 2 << 20;
    constexpr std::size_t size = 6 * huge_page;
    const std::unique_ptr<void, decltype(&std::free)> block(std::malloc(size), &std::free);
    void* start = block.get();
    std::size_t rest = size;
    if (start != nullptr && std::align(huge_page, huge_page, start, rest) != nullptr)
        madvise(start, rest, MADV_HUGEPAGE);
#endif
}

}  // namespace

int run_on_ranks(const std::function<int(Runtime&)>& command) {
    catch_stop_signals();
    keep_freed_memory();
    start_heap_on_huge_pages();
    const Launch launch = this_launch();
    if (launch.copies != 1) return run_as_one_of_several(launch, command);
    const std::vector<int> mask = affinity_mask();
    return RankZero(launch, {share_of_cores(mask, mask, 1)}, nullptr).run(command);
}

}  // namespace mnm
