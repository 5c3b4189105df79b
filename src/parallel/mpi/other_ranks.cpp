#include "parallel/mpi/other_ranks.hpp"

#include <numeric>
#include <thread>

#include "parallel/mpi/protocol.hpp"
#include "parallel/stop.hpp"

namespace mnm {

int OtherRanks::threads() const {
    return std::accumulate(threads_.begin() + 1, threads_.end(), 0);
}

void OtherRanks::begin(const Job& job, const std::vector<Digest>& blocks) {
    job_ = &job;
    labels_.clear();
    for (std::size_t index = 0; index < blocks.size(); ++index) {
        const ByteView block = job.input.blocks[index];
        labels_.push_back(
            {blocks[index], block.size(), reinterpret_cast<std::uintptr_t>(block.data()) % 64, memory_.find(block)});
    }
    order_.reset();
    knows_job_.assign(threads_.size(), false);
    batches_at_.assign(threads_.size(), 0);
    idle_.clear();
    const int most = *std::max_element(threads_.begin(), threads_.end());
    for (int thread = 0; thread < most; ++thread) {
        for (int rank = 1; rank < world_.size(); ++rank) {
            if (thread < threads_[rank]) idle_.push_back(rank);
        }
    }
    spare_ = idle_;
}

void OtherRanks::feed(Schedule& schedule) {
    fill(idle_, schedule);
    prefetch_seconds_ = schedule.prefetch_seconds();
    if (prefetch_seconds_ && idle_.empty()) fill(spare_, schedule);
}

void OtherRanks::fill(std::deque<int>& places, Schedule& schedule) {
    for (; !places.empty(); places.pop_front()) {
        const std::optional<Batch> batch = schedule.take();
        if (!batch) return;
        const int rank = places.front();
        if (!order_) publish_job();
        if (!knows_job_[rank]) {
            world_.send(rank, threads_tag, World::parcel(pack(threads_[rank])));
            world_.send(rank, job_tag, order_);
            knows_job_[rank] = true;
        }
        world_.send(rank, batch_tag, World::parcel(pack(*batch)));
        ++batches_at_[rank];
        ++batches_out_;
        since_message_ = {};
    }
}

void OtherRanks::publish_job() {
    JobOrder order{.kind = std::string(job_->kind.name), .settings = job_->input.settings};
    std::vector<BlockLabel> large;
    std::vector<ByteView> originals;
    for (std::size_t index = 0; index < labels_.size(); ++index) {
        const ByteView block = job_->input.blocks[index];
        order.blocks.push_back({labels_[index]});
        if (worth_sharing(block.size())) {
            large.push_back(labels_[index]);
            originals.push_back(block);
        } else {
            order.blocks.back().bytes.assign(block.begin(), block.end());
        }
    }
    const auto is_shared = [&](const BlockLabel& label) {
        return std::count(shared_.begin(), shared_.end(), label) > 0;
    };
    if (!std::all_of(large.begin(), large.end(), is_shared)) {
        shared_.clear();
        tell_all(share_tag, pack(large));
        world_.share(large, originals);
        shared_ = large;
    }
    order_ = World::parcel(pack(order));
}

std::vector<Outcome> OtherRanks::take() {
    std::vector<Outcome> outcomes;
    while (const std::optional<Message> message = world_.receive()) {
        since_message_ = {};
        if (message->tag == signal_tag) {
            note_stop_signal(unpack<int>(message->bytes));
            continue;
        }
        const int rank = message->source;
        (--batches_at_[rank] < threads_[rank] ? idle_ : spare_).push_back(rank);
        --batches_out_;
        outcomes.push_back(unpack<Outcome>(message->bytes));
    }
    return outcomes;
}

void OtherRanks::cancel() {
    prefetch_seconds_.reset();
    for (int rank = 1; rank < world_.size(); ++rank) {
        if (batches_at_[rank] > 0) world_.send(rank, cancel_tag, World::parcel({}));
    }
}

double OtherRanks::pause() const {
    if (world_.in_transit()) return 2e-4;
    if (prefetch_seconds_) return std::clamp(*prefetch_seconds_ / 4, 1e-4, 0.01);
    const double waited = since_message_.seconds();  // A rank that ends a long task can afford a longer wait.
    return polling_pause(waited, std::clamp(waited / 100, 0.002, 0.01));
}

void OtherRanks::tell_all(int tag, Bytes bytes) {
    const World::Parcel parcel = World::parcel(std::move(bytes));
    for (int rank = 1; rank < world_.size(); ++rank) world_.send(rank, tag, parcel);
}

void OtherRanks::dismiss(int exit_code, bool tasks_running) {
    tell_all(quit_tag, pack(tasks_running));
    const Stopwatch waited;
    for (int serving = world_.size() - 1; serving > 0;) {
        if (const std::optional<Message> message = world_.receive()) {
            if (message->tag == goodbye_tag) --serving;
        } else {
            std::this_thread::sleep_for(std::chrono::duration<double>(polling_pause(waited.seconds(), 0.002)));
        }
    }
    world_.leave(exit_code);
}

}  // namespace mnm
