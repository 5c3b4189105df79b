#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "base/executor.hpp"
#include "parallel/batch.hpp"

namespace mnm {

/// The computing threads of one process, started as they are needed. The thread that owns the crew computes nothing,
/// so it is free to answer other ranks and signals however long a task takes.
class Crew {
public:
    /// Where a thread that has finished a batch finds its next one without waiting for the owner.
    using Refill = std::function<std::optional<Batch>()>;

    explicit Crew(int threads) : size_(threads) {}
    Crew(const Crew&) = delete;
    Crew& operator=(const Crew&) = delete;
    ~Crew();

    /// Both need `busy()` to be false. The first thread to get a batch runs `setup`.
    void begin(std::function<TaskFunction()> setup, Refill refill = {});
    void end();

    void push(const Batch& batch);
    /// Makes all batches of this job end after their current task.
    void cancel() { cancelled_ = true; }
    /// The outcomes so far, after waiting up to `seconds` if there is none.
    [[nodiscard]] std::vector<Outcome> take(double seconds);

    [[nodiscard]] int size() const { return size_; }
    /// Whether a thread has nothing to do.
    [[nodiscard]] bool hungry() const;
    /// Whether the outcome of some batch has yet to be taken.
    [[nodiscard]] bool busy() const;

private:
    void work();
    [[nodiscard]] Outcome compute(const Batch& batch);
    [[nodiscard]] const TaskFunction& task_function();

    const int size_;
    std::atomic<bool> cancelled_ = false;

    std::mutex setup_mutex_;
    std::function<TaskFunction()> setup_;
    TaskFunction task_function_;
    std::optional<Failure> setup_failure_;

    mutable std::mutex mutex_;
    std::condition_variable has_batch_;
    std::condition_variable has_outcome_;
    Refill refill_;
    std::deque<Batch> queue_;
    std::vector<Outcome> outcomes_;
    int load_ = 0;  ///< Batches queued or running.
    bool dismissed_ = false;
    bool at_limit_ = false;  ///< The system has refused a further thread.
    std::vector<std::thread> threads_;
};

}  // namespace mnm
