#pragma once

#include <deque>

#include "parallel/duration.hpp"
#include "parallel/mpi/world.hpp"
#include "parallel/remote.hpp"

namespace mnm {

/// Rank 0's side of the protocol. The cost of a batch does not depend on the number of ranks.
class OtherRanks final : public Remote {
public:
    explicit OtherRanks(World& world) : world_(world) {}

    void set_threads(std::vector<int> threads) override { threads_ = std::move(threads); }
    void dismiss(int exit_code, bool tasks_running) override;
    void begin(const Job& job, const std::vector<Digest>& blocks) override;
    void feed(Schedule& schedule) override;
    [[nodiscard]] std::vector<Outcome> take() override;
    void cancel() override;
    [[nodiscard]] BlockMemory memory() override { return &memory_; }
    [[nodiscard]] int threads() const override;
    [[nodiscard]] bool busy() const override { return batches_out_ > 0; }
    [[nodiscard]] double pause() const override;

private:
    void fill(std::deque<int>& places, Schedule& schedule);
    void publish_job();
    void tell_all(int tag, Bytes bytes);

    World& world_;
    LentMemory memory_;
    std::vector<int> threads_;
    std::vector<BlockLabel> shared_;  ///< What the machines hold.

    const Job* job_ = nullptr;
    std::vector<BlockLabel> labels_;
    World::Parcel order_;
    std::vector<bool> knows_job_;
    std::vector<int> batches_at_;
    std::size_t batches_out_ = 0;
    std::deque<int> idle_;   ///< A rank for each thread without a batch.
    std::deque<int> spare_;  ///< A rank for each thread without a second batch.
    std::optional<double> prefetch_seconds_;
    Stopwatch since_message_;
};

}  // namespace mnm
