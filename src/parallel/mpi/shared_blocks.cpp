#include "parallel/mpi/shared_blocks.hpp"

#include <algorithm>
#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <cstring>

namespace mnm {
namespace {

/// MPI counts in ints, so a block travels in pieces.
constexpr std::size_t piece_bytes = std::size_t{64} << 20;

boost::mpi::communicator ranks_of_this_machine(const boost::mpi::communicator& all) {
    MPI_Comm machine = MPI_COMM_NULL;
    BOOST_MPI_CHECK_RESULT(MPI_Comm_split_type, (all, MPI_COMM_TYPE_SHARED, all.rank(), MPI_INFO_NULL, &machine));
    return {machine, boost::mpi::comm_take_ownership};
}

bool true_on_all(const boost::mpi::communicator& ranks, bool here) {
    return boost::mpi::all_reduce(ranks, here ? 0 : 1, std::plus<int>()) == 0;
}

void broadcast_block(const boost::mpi::communicator& ranks, std::byte* data, std::size_t size) {
    for (std::size_t start = 0; start < size && ranks.size() > 1; start += piece_bytes) {
        const auto count = static_cast<int>(std::min(piece_bytes, size - start));
        boost::mpi::broadcast(ranks, reinterpret_cast<char*>(data + start), count, 0);
    }
}

}  // namespace

SharedBlocks::SharedBlocks(const boost::mpi::communicator& all)
    : all_(all), machine_(ranks_of_this_machine(all)), first_ranks_(all.split(machine_.rank() == 0 ? 0 : 1)) {}

void SharedBlocks::replace(const std::vector<BlockLabel>& labels, const std::vector<ByteView>& originals) {
    std::erase_if(copies_, [&](const Copy& copy) { return std::count(labels.begin(), labels.end(), copy.label) == 0; });
    for (std::size_t index = 0; index < labels.size(); ++index) {
        const BlockLabel& label = labels[index];
        if (std::none_of(copies_.begin(), copies_.end(), [&](const Copy& copy) { return copy.label == label; })) {
            copies_.push_back({label, distribute(label, all_.rank() == 0 ? originals[index] : ByteView())});
        }
    }
}

ByteView SharedBlocks::find(const BlockLabel& label) const {
    for (const Copy& copy : copies_) {
        if (copy.label == label) return {copy.data.get(), label.size};
    }
    throw std::logic_error("a job uses a block that was not shared");
}

std::shared_ptr<const std::byte> SharedBlocks::distribute(const BlockLabel& label, ByteView original) {
    const bool first = machine_.rank() == 0;
    const bool alone = machine_.size() == 1;
    const bool original_serves = all_.rank() == 0 && (alone || label.loan.process != 0);
    std::shared_ptr<std::byte> own = allocate(label, alone ? heap_memory() : &lent_, first && !original_serves);
    if (own && all_.rank() == 0) std::memcpy(own.get(), original.data(), original.size());
    // Rank 0 only reads the memory that it broadcasts.
    std::byte* source = own ? own.get() : const_cast<std::byte*>(original.data());
    if (first) broadcast_block(first_ranks_, source, label.size);

    Loan loan = own ? lent_.find({source, label.size}) : label.loan;
    broadcast_block(machine_, reinterpret_cast<std::byte*>(&loan), sizeof loan);
    // The lender borrows too. It can then close the file, which lasts as long as it is mapped.
    std::shared_ptr<const std::byte> borrowed = loan.process != 0 ? borrow(loan, label.size) : nullptr;
    const bool shared = true_on_all(machine_, borrowed != nullptr);

    const std::shared_ptr<std::byte> spare = allocate(label, heap_memory(), !shared && !first);
    if (shared) return borrowed;
    broadcast_block(machine_, first ? source : spare.get(), label.size);
    return first ? own : spare;
}

std::shared_ptr<std::byte> SharedBlocks::allocate(const BlockLabel& label, BlockMemory memory, bool wanted) const {
    const std::size_t bytes = label.size + 64;
    std::shared_ptr<std::byte> room;
    try {
        if (wanted) {
            auto* start = static_cast<std::byte*>(memory->allocate(bytes));
            room.reset(label.place_in(start), [=](std::byte*) { memory->deallocate(start, bytes); });
        }
    } catch (const std::bad_alloc&) {
        room = nullptr;  // All ranks throw together.
    }
    if (!true_on_all(all_, !wanted || room != nullptr)) throw std::bad_alloc();
    return room;
}

}  // namespace mnm
