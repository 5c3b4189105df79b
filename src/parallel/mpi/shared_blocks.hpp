#pragma once

#include <boost/mpi/communicator.hpp>

#include "parallel/mpi/world.hpp"

namespace mnm {

/// Rank 0's large blocks, once on each machine. The first rank of a machine receives a block by broadcast and lends it
/// to the others. Where one of them cannot borrow it, each keeps a copy of its own.
///
/// MPI's shared windows would do the same, but a site's settings can rule them out (OMPI_MCA_osc=ucx), and Open MPI
/// leaves the other ranks waiting if only one fails to make its part.
class SharedBlocks {
public:
    explicit SharedBlocks(const boost::mpi::communicator& all);

    [[nodiscard]] const boost::mpi::communicator& machine() const { return machine_; }
    /// Collective; see `World::share`.
    void replace(const std::vector<BlockLabel>& labels, const std::vector<ByteView>& originals);
    [[nodiscard]] ByteView find(const BlockLabel& label) const;

private:
    struct Copy {
        BlockLabel label;
        std::shared_ptr<const std::byte> data;
    };

    [[nodiscard]] std::shared_ptr<const std::byte> distribute(const BlockLabel& label, ByteView original);
    /// Collective. Room for the block on the ranks that want it; throws on all if one is short of memory.
    [[nodiscard]] std::shared_ptr<std::byte> allocate(const BlockLabel& label, BlockMemory memory, bool wanted) const;

    boost::mpi::communicator all_;
    boost::mpi::communicator machine_;
    boost::mpi::communicator first_ranks_;
    LentMemory lent_;
    std::vector<Copy> copies_;
};

}  // namespace mnm
