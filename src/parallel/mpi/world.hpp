#pragma once

#include <memory>

#include "parallel/cores.hpp"
#include "parallel/digest.hpp"
#include "parallel/launcher.hpp"
#include "parallel/lent_memory.hpp"

namespace mnm {

struct Message {
    int source = 0;
    int tag = 0;
    Bytes bytes;  ///< Padded with zeros to a multiple of 8.
};

/// A block of a job's input, known by its content.
struct BlockLabel {
    Digest content{};
    std::size_t size = 0;
    /// The original's address modulo 64. Copies keep it, because vectorised sums round differently at another one.
    std::size_t alignment = 0;
    Loan loan;  ///< For the ranks of rank 0's machine.

    bool operator==(const BlockLabel&) const = default;
    /// Where the copy goes in memory of `size + 64` bytes.
    [[nodiscard]] std::byte* place_in(std::byte* memory) const {
        return memory + (alignment - reinterpret_cast<std::uintptr_t>(memory)) % 64;
    }
    void fields(auto& visit) { visit(content, size, alignment, loan); }
};

/// The MPI processes, for the main thread only. A blocking MPI call spins and takes a core from the computing threads,
/// so messages are posted and polled for.
class World {
public:
    [[nodiscard]] static bool is_open_mpi();

    explicit World(const Launch& launch);
    World(const World&) = delete;
    World& operator=(const World&) = delete;
    ~World();

    [[nodiscard]] int rank() const;
    [[nodiscard]] int size() const;
    /// Collective. The cores of every rank, on rank 0.
    [[nodiscard]] std::vector<Cores> gather_cores();

    /// Several ranks can be sent one parcel.
    using Parcel = std::shared_ptr<const Bytes>;
    [[nodiscard]] static Parcel parcel(Bytes bytes);
    void send(int rank, int tag, const Parcel& parcel);
    /// The next whole message. Those of one sender keep their order.
    [[nodiscard]] std::optional<Message> receive();
    /// Whether a message is partly sent or received; it moves only while `receive` is called.
    [[nodiscard]] bool in_transit() const;

    /// Collective. Makes these the blocks that every machine holds, sending those that it lacks from rank 0's
    /// `originals`. Throws on every rank if a machine is short of memory.
    void share(const std::vector<BlockLabel>& labels, const std::vector<ByteView>& originals);
    [[nodiscard]] ByteView shared(const BlockLabel& label) const;

    /// Collective. Leaves MPI on the way to exiting with `exit_code`. Shared blocks stay readable.
    void leave(int exit_code);
    /// Kills all ranks.
    [[noreturn]] void abort(int exit_code);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace mnm
