#include "parallel/crew.hpp"

#include <fmt/format.h>

#include <system_error>

#include "parallel/duration.hpp"

namespace mnm {
namespace {

/// A batch ends early at this size, should its results be far larger than those before.
constexpr std::size_t largest_outcome_bytes = std::size_t{16} << 20;

}  // namespace

Crew::~Crew() {
    cancel();
    {
        const std::lock_guard lock(mutex_);
        dismissed_ = true;
    }
    has_batch_.notify_all();
    for (std::thread& thread : threads_) thread.join();
}

void Crew::begin(std::function<TaskFunction()> setup, Refill refill) {
    const std::scoped_lock lock(mutex_, setup_mutex_);
    setup_ = std::move(setup);
    refill_ = std::move(refill);
    task_function_ = nullptr;
    setup_failure_.reset();
    cancelled_ = false;
}

void Crew::end() {
    begin(nullptr);
}

void Crew::push(const Batch& batch) {
    std::unique_lock lock(mutex_);
    if (!at_limit_ && std::ssize(threads_) < std::min(size_, load_ + 1)) {
        try {
            threads_.emplace_back([this] { work(); });
        } catch (const std::system_error& error) {
            const std::string refusal = fmt::format("cannot start thread {} ({})", threads_.size() + 1, error.what());
            if (threads_.empty()) {
                const Failure failure{Failure::Kind::other, refusal + ". See the limits that 'ulimit -a' shows."};
                outcomes_.push_back({.batch = batch, .failure = failure});
                cancel();
                return;
            }
            at_limit_ = true;
            fmt::print(stderr, "warning: {}. Going on with {}.\n", refusal, threads_.size());
        }
    }
    queue_.push_back(batch);
    ++load_;
    lock.unlock();
    has_batch_.notify_one();
}

std::vector<Outcome> Crew::take(double seconds) {
    std::unique_lock lock(mutex_);
    if (seconds > 0) {
        has_outcome_.wait_for(lock, std::chrono::duration<double>(seconds), [this] { return !outcomes_.empty(); });
    }
    return std::exchange(outcomes_, {});
}

bool Crew::hungry() const {
    const std::lock_guard lock(mutex_);
    return load_ < size_ && !cancelled_;
}

bool Crew::busy() const {
    const std::lock_guard lock(mutex_);
    return load_ > 0 || !outcomes_.empty();
}

void Crew::work() {
    std::unique_lock lock(mutex_);
    for (;;) {
        has_batch_.wait(lock, [this] { return dismissed_ || !queue_.empty(); });
        if (dismissed_) return;
        const Batch batch = queue_.front();
        queue_.pop_front();
        lock.unlock();
        Outcome outcome = compute(batch);
        lock.lock();
        const bool go_on = refill_ && !outcome.failure && !cancelled_;
        outcomes_.push_back(std::move(outcome));
        if (const std::optional<Batch> next = go_on ? refill_() : std::nullopt) {
            queue_.push_back(*next);
        } else {
            --load_;
        }
        has_outcome_.notify_one();
    }
}

Outcome Crew::compute(const Batch& batch) {
    Outcome outcome{.batch = batch};
    if (cancelled_) return outcome;
    try {
        const TaskFunction& run_task = task_function();
        const Stopwatch watch;
        std::size_t bytes = 0;
        do {
            outcome.results.push_back(run_task(batch.first + outcome.results.size()));
            bytes += outcome.results.back().size();
            outcome.seconds = watch.seconds();
        } while (outcome.results.size() < batch.count && outcome.seconds < batch.patience &&
                 bytes < largest_outcome_bytes && !cancelled_);
    } catch (...) {
        outcome.failure = Failure::current();
    }
    return outcome;
}

const TaskFunction& Crew::task_function() {
    const std::lock_guard lock(setup_mutex_);
    if (setup_failure_) setup_failure_->raise();
    try {
        if (!task_function_) task_function_ = setup_();
    } catch (...) {
        setup_failure_ = Failure::current();
        throw;
    }
    return task_function_;
}

}  // namespace mnm
