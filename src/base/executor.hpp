#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/block.hpp"
#include "base/bytes.hpp"

namespace mnm {

/// What every rank knows about a job. It stays valid while the job runs.
struct JobInput {
    Bytes settings;                ///< Small; copied to every rank.
    std::vector<ByteView> blocks;  ///< Large, read-only and 8-byte aligned; the ranks of a machine share one copy.

    /// Appends the spans of a struct that lists them in `fields`, as for packing. A `BlockReader` gives it back.
    void add(auto spans) {
        const auto append = [this](const auto&... each) { (blocks.push_back(std::as_bytes(each)), ...); };
        spans.fields(append);
    }
};

/// Reads the structs that were added to a job's input, in the same order.
class BlockReader {
public:
    explicit BlockReader(const JobInput& input) : rest_(input.blocks) {}

    template <class Spans>
    [[nodiscard]] Spans next() {
        Spans spans;
        const auto fill = [this]<class... T>(std::span<const T>&... each) { ((each = numbers_in<T>(take())), ...); };
        spans.fields(fill);
        return spans;
    }

private:
    ByteView take();

    std::span<const ByteView> rest_;
};

/// Computes one task. Several threads call it at once, and its result depends on the input and the index alone.
using TaskFunction = std::function<Bytes(std::size_t task)>;

/// A named way to turn a job's input into its tasks. Define each at namespace scope, beside the code that runs it:
/// that makes it known by name on the other ranks, which run nothing but tasks.
class JobKind {
public:
    /// Runs once per job in each process that computes tasks of it.
    using Setup = TaskFunction (*)(const JobInput&);

    JobKind(std::string_view kind_name, Setup kind_setup) noexcept;
    [[nodiscard]] static const JobKind& named(std::string_view wanted);

    const std::string_view name;
    const Setup setup;

private:
    const JobKind* next_;
};

/// The setup of a job whose tasks are `task(shared, index)`, where `Shared` is made from the job's input.
template <class Shared, auto task>
TaskFunction tasks_on(const JobInput& input) {
    return [shared = std::make_shared<const Shared>(input)](std::size_t index) { return task(*shared, index); };
}

struct Job {
    const JobKind& kind;
    std::string label;  ///< The tasks in the user's words, for progress: "regressions", "replicates".
    std::size_t tasks = 0;
    JobInput input;
    bool preparatory = false;  ///< Quick, with bulky results: repeated on resuming, not journalled or shown.
};

/// Receives each result once, in the order of the tasks and never from two threads at once.
using Collect = std::function<void(std::size_t task, ByteView result)>;

/// Runs jobs. Methods are plain sequential code that hands its loops to an executor; whether threads or ranks do the
/// work, and whether results come from a journal, makes no difference to them. An exception in a task leaves `run`.
class Executor {
public:
    virtual ~Executor() = default;
    virtual void run(const Job& job, const Collect& collect) = 0;
    /// The number of tasks that can run at once. Results must not depend on it.
    [[nodiscard]] virtual int workers() const = 0;
    /// Memory for blocks that the other ranks of this machine read in place, where any other block is copied once. For
    /// the thread that calls `run`, and for as long as the executor lives.
    [[nodiscard]] virtual BlockMemory memory() { return heap_memory(); }
};

/// Runs the tasks in the calling thread: for a method inside another method's task.
class SerialExecutor final : public Executor {
public:
    void run(const Job& job, const Collect& collect) override;
    [[nodiscard]] int workers() const override { return 1; }
};

}  // namespace mnm
