#include "parallel/mpi/serve.hpp"

#include <cstdlib>

#include "parallel/crew.hpp"
#include "parallel/duration.hpp"
#include "parallel/mpi/protocol.hpp"
#include "parallel/stop.hpp"

namespace mnm {
namespace {

constexpr double longest_worker_pause = 0.01;

class Worker {
public:
    explicit Worker(World& world) : world_(world) {}

    void serve() {
        for (;;) {
            while (const std::optional<Message> message = world_.receive()) {
                if (message->tag == quit_tag) return quit(unpack<bool>(message->bytes));
                obey(*message);
                since_message_ = {};
            }
            if (stop_signal() != 0 && !std::exchange(signal_passed_on_, true)) {
                world_.send(0, signal_tag, World::parcel(pack(stop_signal())));
            }
            for (const Outcome& outcome : crew_->take(pause())) {
                world_.send(0, outcome_tag, World::parcel(pack(outcome)));
                since_message_ = {};
            }
        }
    }

private:
    void obey(const Message& message) {
        if (message.tag == batch_tag) return crew_->push(unpack<Batch>(message.bytes));
        if (message.tag == cancel_tag) return crew_->cancel();
        crew_->end();
        if (message.tag == job_tag) return begin(unpack<JobOrder>(message.bytes));
        if (message.tag == share_tag) return join_sharing(unpack<std::vector<BlockLabel>>(message.bytes));
        if (const int threads = unpack<int>(message.bytes); threads != crew_->size()) crew_.emplace(threads);
    }

    void begin(JobOrder order) {
        input_ = {.settings = std::move(order.settings)};
        small_blocks_.clear();
        for (const auto& [label, bytes] : order.blocks) {
            if (worth_sharing(label.size)) {
                input_.blocks.push_back(world_.shared(label));
                continue;
            }
            std::byte* copy = label.place_in(small_blocks_.emplace_back(label.size + 64).data());
            std::copy(bytes.begin(), bytes.end(), copy);
            input_.blocks.emplace_back(copy, label.size);
        }
        crew_->begin([this, kind = std::move(order.kind)] { return JobKind::named(kind).setup(input_); });
    }

    void join_sharing(const std::vector<BlockLabel>& labels) {
        try {
            world_.share(labels, {});
        } catch (const std::bad_alloc&) {
            return;  // Rank 0 has the same exception, and reports it.
        }
    }

    void quit(bool tasks_running) {
        if (!tasks_running) crew_->end();
        world_.send(0, goodbye_tag, World::parcel({}));
        world_.leave(0);
        if (tasks_running) std::_Exit(0);
    }

    /// A finished batch ends the pause, so only an idle thread or a message on its way calls for a short one.
    [[nodiscard]] double pause() const {
        if (crew_->hungry()) {
            return polling_pause(since_message_.seconds(), world_.in_transit() ? 2e-4 : longest_worker_pause);
        }
        return world_.in_transit() ? 1e-3 : longest_worker_pause;
    }

    World& world_;
    JobInput input_;
    std::vector<Bytes> small_blocks_;
    std::optional<Crew> crew_{std::in_place, 1};
    Stopwatch since_message_;
    bool signal_passed_on_ = false;
};

}  // namespace

void serve(World& world) {
    Worker worker(world);
    try {
        worker.serve();
    } catch (...) {
        // The protocol itself has failed, so rank 0 cannot be told.
        Failure failure = Failure::current();
        failure.message = "rank " + std::to_string(world.rank()) + ": " + failure.message;
        failure.print();
        world.abort(1);
    }
}

}  // namespace mnm
