#include "parallel/mpi/world.hpp"

#include <unistd.h>

#include <algorithm>
#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/collectives/gather.hpp>
#include <boost/mpi/environment.hpp>
#include <climits>
#include <cstdlib>
#include <list>
#include <system_error>
#include <thread>

#include "parallel/mpi/shared_blocks.hpp"

namespace mnm {
namespace {

/// MPI counts in ints. Counting words lets a message hold 16 GB.
using Word = std::uint64_t;

constexpr std::chrono::milliseconds finalize_patience{2000};

/// Ranks on one machine need no network, and Open MPI starts in half the time if it does not look for one. A site's own
/// choice of transports stands: half of it with half of ours could leave the ranks without any.
void skip_network_search() {
    if (!World::is_open_mpi()) return;
    for (const char* choice : {"OMPI_MCA_pml", "OMPI_MCA_btl", "OMPI_MCA_mtl"}) {
        if (std::getenv(choice) != nullptr) return;
    }
    setenv("OMPI_MCA_pml", "ob1", /*replace=*/0);
    setenv("OMPI_MCA_btl", "self,vader", /*replace=*/0);
}

}  // namespace

struct World::State {
    struct Outgoing {
        Parcel parcel;
        boost::mpi::request request;
    };
    struct Incoming {
        Message message;
        boost::mpi::request request;
        bool whole = false;
    };

    bool by_srun = false;
    std::optional<boost::mpi::environment> environment{std::in_place, boost::mpi::threading::funneled};
    boost::mpi::communicator all;
    SharedBlocks blocks{all};
    std::list<Outgoing> outgoing;
    std::list<Incoming> incoming;

    /// Starts to receive the next message, if one is announced.
    bool accept_next() {
        // Open MPI looks at the network only after a probe has failed.
        auto status = all.iprobe();
        if (!status) status = all.iprobe();
        if (!status) return false;
        const int words = status->count<Word>().value();
        Incoming& next = incoming.emplace_back();
        next.message = {status->source(), status->tag(), Bytes(words * sizeof(Word))};
        next.request =
            all.irecv(status->source(), status->tag(), reinterpret_cast<Word*>(next.message.bytes.data()), words);
        return true;
    }
};

bool World::is_open_mpi() {
#ifdef OPEN_MPI
    return true;
#else
    return false;
#endif
}

World::World(const Launch& launch) {
    if (launch.one_machine) skip_network_search();
    state_ = std::make_unique<State>();
    state_->by_srun = launch.by_srun;
}

World::~World() = default;

int World::rank() const {
    return state_->all.rank();
}
int World::size() const {
    return state_->all.size();
}

std::vector<Cores> World::gather_cores() {
    const boost::mpi::communicator& machine = state_->blocks.machine();
    const std::vector<int> mask = affinity_mask();
    std::vector<int> users(mask.size());
    boost::mpi::all_reduce(machine, mask.data(), static_cast<int>(mask.size()), users.data(), std::plus<int>());

    const Bytes mine = pack(share_of_cores(mask, users, machine.size()));
    std::vector<char> gathered(mine.size() * size());
    boost::mpi::gather(state_->all, reinterpret_cast<const char*>(mine.data()), static_cast<int>(mine.size()),
                       gathered.data(), 0);
    std::vector<Cores> cores(rank() == 0 ? size() : 0);
    Unpacker unpacker(std::as_bytes(std::span(gathered)));
    for (Cores& entry : cores) unpacker(entry);
    return cores;
}

World::Parcel World::parcel(Bytes bytes) {
    const std::size_t words = (bytes.size() + sizeof(Word) - 1) / sizeof(Word);
    if (words > INT_MAX) throw std::runtime_error("a message between ranks exceeds 16 GB");
    bytes.resize(words * sizeof(Word));
    return std::make_shared<const Bytes>(std::move(bytes));
}

void World::send(int rank, int tag, const Parcel& parcel) {
    boost::mpi::request request = state_->all.isend(rank, tag, reinterpret_cast<const Word*>(parcel->data()),
                                                    static_cast<int>(parcel->size() / sizeof(Word)));
    if (!request.test()) state_->outgoing.push_back({parcel, request});
}

std::optional<Message> World::receive() {
    auto& incoming = state_->incoming;
    while (state_->accept_next()) {
    }
    for (auto entry = incoming.begin(); entry != incoming.end(); ++entry) {
        entry->whole = entry->whole || entry->request.test();
        const auto same_sender = [&](const auto& other) { return other.message.source == entry->message.source; };
        if (!entry->whole || std::any_of(incoming.begin(), entry, same_sender)) continue;
        Message message = std::move(entry->message);
        incoming.erase(entry);
        return message;
    }
    state_->outgoing.remove_if([](State::Outgoing& sent) { return sent.request.test().has_value(); });
    return std::nullopt;
}

bool World::in_transit() const {
    return !state_->outgoing.empty() || !state_->incoming.empty();
}

void World::share(const std::vector<BlockLabel>& labels, const std::vector<ByteView>& originals) {
    state_->blocks.replace(labels, originals);
}

ByteView World::shared(const BlockLabel& label) const {
    return state_->blocks.find(label);
}

void World::leave(int exit_code) {
    for (State::Outgoing& sent : state_->outgoing) sent.request.wait();
    // Under srun on several machines, Open MPI 4.1 often hangs while closing its connections. All work is done by now,
    // and srun does not mind a process that leaves early. A rank with an exit code goes last: srun may kill the ranks
    // that remain, and would report their death instead.
    std::jthread watchdog;
    if (state_->by_srun) {
        try {
            watchdog = std::jthread([exit_code] {
                std::this_thread::sleep_for(exit_code == 0 ? finalize_patience : finalize_patience * 3 / 2);
                _exit(exit_code);
            });
        } catch (const std::system_error&) {
            _exit(exit_code);  // The site allows no further thread.
        }
        if (exit_code == 0) watchdog.detach();
    }
    state_->environment.reset();
}

void World::abort(int exit_code) {
    state_->all.abort(exit_code);
    std::_Exit(exit_code);
}

}  // namespace mnm
