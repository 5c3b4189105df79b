#pragma once

#include "base/executor.hpp"
#include "parallel/batch.hpp"
#include "parallel/digest.hpp"
#include "parallel/schedule.hpp"

namespace mnm {

/// The ranks other than 0, as rank 0 uses them.
class Remote {
public:
    virtual ~Remote() = default;

    /// For the jobs that follow: the threads of every rank, 0 included.
    virtual void set_threads(std::vector<int> threads) = 0;
    /// Ends the other ranks' service, and leaves MPI with them.
    virtual void dismiss(int exit_code, bool tasks_running) = 0;

    /// `blocks` are the digests of the job's blocks. Nothing is sent until a rank gets a batch.
    virtual void begin(const Job& job, const std::vector<Digest>& blocks) = 0;
    /// Gives a batch to each thread that needs one.
    virtual void feed(Schedule& schedule) = 0;
    /// The outcomes that have arrived; it does not wait.
    [[nodiscard]] virtual std::vector<Outcome> take() = 0;
    virtual void cancel() = 0;

    /// See `Executor::memory`.
    [[nodiscard]] virtual BlockMemory memory() = 0;
    [[nodiscard]] virtual int threads() const = 0;
    /// Whether the outcome of some batch has yet to arrive.
    [[nodiscard]] virtual bool busy() const = 0;
    /// The seconds that may pass until the next `take` without keeping a rank waiting.
    [[nodiscard]] virtual double pause() const = 0;
};

}  // namespace mnm
