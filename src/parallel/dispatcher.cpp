#include "parallel/dispatcher.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/error.hpp"
#include "base/text.hpp"
#include "parallel/ordered_results.hpp"

namespace mnm {
namespace {

constexpr double signal_poll_seconds = 0.05;
/// Collecting pauses this often to keep the ranks supplied.
constexpr double collecting_seconds = 0.005;
/// How long a stopped job waits for the tasks under way.
constexpr double grace_seconds = 1.5;
/// A run may pass its time limit by this much to save a first task, so that repeating it gets somewhere.
constexpr double overtime_seconds = 5;

/// A device or a pipe has no place for a journal beside it.
bool can_have_journal(const std::string& output) {
    std::error_code ignored;
    return !output.empty() && !output.starts_with("/dev/std") && !output.starts_with("/dev/fd/") &&
           !std::filesystem::is_other(output, ignored);
}

/// Equal digests mean equal results, whichever run or place in a run the job has.
Digest job_digest(const Job& job, const std::vector<Digest>& blocks) {
    Packer packer;
    packer(job.kind.name, job.tasks, job.input.settings, blocks);
    return digest(packer.bytes);
}

}  // namespace

struct Dispatcher::ActiveJob {
    const Job& job;
    Schedule schedule;
    Journal* journal = nullptr;
    Progress* progress = nullptr;
    Digest key{};
    OrderedResults results;
    std::size_t done = 0;
    std::optional<Failure> failure;
};

Dispatcher::Dispatcher(const RunOptions& options, Workforce workforce)
    : workforce_(std::move(workforce)), time_limit_(options.time_limit), crew_(workforce_.threads) {
    if (can_have_journal(options.output)) journal_ = std::make_unique<Journal>(options);
    if (!options.progress) return;
    progress_.emplace();
    if (journal_ && journal_->saved_tasks() > 0) {
        fmt::print(stderr, "Resuming with {} from {}\n", counted(journal_->saved_tasks(), "finished task"),
                   journal_->path());
    }
}

int Dispatcher::workers() const {
    return crew_.size() + (workforce_.remote != nullptr ? workforce_.remote->threads() : 0);
}

BlockMemory Dispatcher::memory() {
    return workforce_.remote != nullptr ? workforce_.remote->memory() : Executor::memory();
}

void Dispatcher::finish() {
    if (journal_) journal_->remove();
    journal_.reset();
}

void Dispatcher::run(const Job& job, const Collect& collect) {
    if (job.tasks == 0) return;
    ActiveJob active{.job = job, .schedule = Schedule(workers())};
    begin(active);
    try {
        drive(active, collect);
    } catch (const Interrupted&) {
        wind_down(active, Failure::current()).raise();
    } catch (...) {
        (void)wind_down(active, Failure::current());
        throw;
    }
    if (active.progress != nullptr) active.progress->end();
    crew_.end();
}

void Dispatcher::begin(ActiveJob& active) {
    const Job& job = active.job;
    if (!job.preparatory) {
        active.journal = journal_.get();
        active.progress = progress_ ? &*progress_ : nullptr;
    }
    std::vector<Digest> blocks;
    if (active.journal != nullptr || workforce_.remote != nullptr) {
        for (const ByteView block : job.input.blocks) blocks.push_back(digest(block));
    }

    std::size_t covered = 0;
    if (active.journal != nullptr) {
        active.key = job_digest(job, blocks);
        std::vector<SavedBatch> batches = active.journal->saved(active.key);
        std::sort(batches.begin(), batches.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
        for (const SavedBatch& saved : batches) {
            const std::size_t end = saved.first + saved.count;
            if (saved.first >= job.tasks || end > job.tasks || end <= covered) continue;
            active.schedule.add(covered, saved.first);
            active.results.add(saved);
            active.done += end - std::max(covered, saved.first);
            covered = end;
        }
    }
    active.schedule.add(covered, job.tasks);

    if (active.progress != nullptr) active.progress->begin(job.label, job.tasks, active.done);
    if (workforce_.remote != nullptr) workforce_.remote->begin(job, blocks);
    crew_.begin([&job] { return job.kind.setup(job.input); }, [&active] { return active.schedule.take(); });
}

void Dispatcher::drive(ActiveJob& active, const Collect& collect) {
    OrderedResults& results = active.results;
    while (results.collected() < active.job.tasks) {
        stop_if_asked(active);
        while (crew_.hungry()) {
            const std::optional<Batch> batch = active.schedule.take();
            if (!batch) break;
            crew_.push(*batch);
        }
        if (workforce_.remote != nullptr) workforce_.remote->feed(active.schedule);

        const bool collecting = results.ready();
        for (const Stopwatch watch; results.ready() && watch.seconds() < collecting_seconds;) {
            results.collect_batch(collect);
        }
        active.schedule.set_collected(results.collected());

        receive(active, /*may_sleep=*/!collecting);
        if (active.failure) active.failure->raise();
        if (journal_) journal_->check();
        if (active.progress != nullptr) active.progress->update(active.done);
    }
}

void Dispatcher::receive(ActiveJob& active, bool may_sleep) {
    const auto accept = [&](std::vector<Outcome> outcomes) {
        for (Outcome& outcome : outcomes) {
            active.schedule.report(outcome);
            if (!active.failure) active.failure = outcome.failure;
            if (active.journal != nullptr) active.journal->add(active.key, outcome);
            advanced_ |= active.journal != nullptr && !outcome.results.empty();
            active.done += outcome.results.size();
            active.results.add(outcome.batch.first, std::move(outcome.results));
        }
    };
    Remote* remote = workforce_.remote;
    const double pause = remote != nullptr && remote->busy() ? remote->pause() : signal_poll_seconds;
    accept(crew_.take(may_sleep ? pause : 0));
    if (remote != nullptr) accept(remote->take());
}

void Dispatcher::stop_if_asked(const ActiveJob& active) const {
    if (stop_signal() != 0) throw Interrupted(fmt::format("stopped by {}", stop_signal_name()));
    if (time_limit_ <= 0 || active.done == active.job.tasks) return;
    const double overtime = journal_ && !advanced_ ? overtime_seconds : 0;
    if (seconds_since_start() >= time_limit_ + overtime) throw Interrupted("stopped at the time limit");
}

Failure Dispatcher::wind_down(ActiveJob& active, Failure reason) {
    crew_.cancel();
    if (workforce_.remote != nullptr) workforce_.remote->cancel();
    if (active.progress != nullptr) active.progress->end();
    const auto save = [&] {
        try {
            if (journal_ && reason.kind == Failure::Kind::interrupted) journal_->flush();
        } catch (...) {
            reason = Failure::current();
        }
    };
    save();  // Before any waiting: mpirun sends SIGKILL a second after SIGTERM.
    const Stopwatch waited;
    while (busy() && (!workforce_.abandon || waited.seconds() < grace_seconds)) receive(active, /*may_sleep=*/true);
    save();

    if (reason.kind == Failure::Kind::interrupted) {
        if (!active.job.preparatory) {
            reason.message += fmt::format(" after {} of {} {}", active.done, active.job.tasks, active.job.label);
        }
        const bool saved = journal_ && (advanced_ || journal_->saved_tasks() > 0);
        reason.message += saved
                              ? ". The work is saved in " + journal_->path() + ": run the same command again to resume."
                              : ". Nothing was saved, so the same command will begin anew.";
    }
    if (busy()) workforce_.abandon(reason);
    crew_.end();
    return reason;
}

bool Dispatcher::busy() const {
    return crew_.busy() || (workforce_.remote != nullptr && workforce_.remote->busy());
}

}  // namespace mnm
