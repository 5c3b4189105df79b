#include "parallel/cores.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <numeric>

#include "base/text.hpp"
#include "parallel/launcher.hpp"

namespace mnm {
namespace {

constexpr int most_cores = 4 * CPU_SETSIZE;

/// The cores' worth of time that a container may use.
double container_quota() {
    double quota = 0;
    double period = 0;
    std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period;
    return quota > 0 && period > 0 ? std::ceil(quota / period) : most_cores;
}

}  // namespace

std::vector<int> affinity_mask() {
    std::array<cpu_set_t, most_cores / CPU_SETSIZE> sets{};
    std::vector<int> mask(most_cores);
    if (sched_getaffinity(0, sizeof sets, sets.data()) != 0) mask[0] = 1;
    for (int core = 0; core < most_cores; ++core) {
        if (CPU_ISSET_S(core, sizeof sets, sets.data())) mask[core] = 1;
    }
    return mask;
}

Cores share_of_cores(const std::vector<int>& mask, const std::vector<int>& users, int ranks) {
    double share = 0;
    for (std::size_t core = 0; core < mask.size(); ++core) {
        if (mask[core] != 0) share += 1.0 / users[core];
    }
    share = std::min(share, container_quota() / ranks);
    const int reserved = environment_number("SLURM_CPUS_PER_TASK").value_or(0);
    const int on_node = environment_number("SLURM_CPUS_ON_NODE").value_or(most_cores);
    share = std::min<double>(share, reserved > 0 ? reserved : on_node / ranks);
    const int allowed = std::accumulate(mask.begin(), mask.end(), 0);
    return {.threads = std::max(1, static_cast<int>(share + 1e-9)),
            .allowed = allowed,
            .reserved = reserved,
            .bound = allowed < sysconf(_SC_NPROCESSORS_ONLN)};
}

std::string binding_warning(const std::vector<Cores>& ranks, int wanted_threads) {
    for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
        const Cores& cores = ranks[rank];
        const int wanted = wanted_threads > 0 ? wanted_threads : cores.reserved;
        if (!cores.bound || wanted <= cores.allowed) continue;
        return fmt::format(
            "the launcher bound rank {0} to {1}, too few for {2} threads. Give mpirun '--bind-to none' "
            "or '--map-by slot:PE={2}', or srun '--cpus-per-task={2}'.",
            rank, counted(cores.allowed, "core"), wanted);
    }
    return "";
}

std::string layout_in_words(const std::vector<int>& threads_of_ranks) {
    const auto [fewest, most] = std::minmax_element(threads_of_ranks.begin(), threads_of_ranks.end());
    const std::string threads = (*fewest < *most ? fmt::format("{} to ", *fewest) : "") + counted(*most, "thread");
    return threads_of_ranks.size() == 1 ? threads : fmt::format("{} ranks x {}", threads_of_ranks.size(), threads);
}

}  // namespace mnm
