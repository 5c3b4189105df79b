#include "parallel/launcher.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <charconv>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>

namespace mnm {
namespace {

bool in_environment(const char* name) {
    return std::getenv(name) != nullptr;
}

/// `srun --pty bash` leaves one shell, however many tasks it has. What is started from that shell inherits the
/// variables of a task, and so does a batch script submitted from it; only a further srun makes real tasks again. The
/// process that SLURM started tells them apart: it has the terminal, or is the batch script.
bool inherits_from_a_shell() {
    if (!in_environment("SLURM_PTY_PORT")) return false;
    const int task = environment_number("SLURM_TASK_PID").value_or(0);
    if (task == getpid()) return false;
    const std::filesystem::path process = fmt::format("/proc/{}", task);
    std::error_code out_of_sight;
    const std::string input = std::filesystem::read_symlink(process / "fd/0", out_of_sight).string();
    if (out_of_sight) return std::ifstream("/dev/tty").is_open();  // As from a container with processes of its own.
    std::string command;
    std::getline(std::ifstream(process / "cmdline"), command);
    return input.starts_with("/dev/pts/") || command.find("/slurm_script") != std::string::npos;
}

/// The shells of sbatch and salloc have SLURM_NTASKS too, but no step or one with a number near 2^32.
bool is_srun_task() {
    return environment_number("SLURM_STEP_ID") && !inherits_from_a_shell();
}

Launch srun_launch(bool open_mpi) {
    Launch launch{.by_launcher = true,
                  .by_srun = true,
                  .one_machine = environment_number("SLURM_STEP_NUM_NODES") == 1,
                  .copies = environment_number("SLURM_STEP_NUM_TASKS").value_or(1),
                  .copy = environment_number("SLURM_PROCID").value_or(0)};
    if (launch.copies == 1 || in_environment("PMIX_RANK")) return launch;
    const std::string remedy = "Use 'srun --mpi=pmix' ('srun --mpi=list' shows what there is) or mpirun.";
    if (!in_environment("PMI_RANK")) {
        launch.obstacle = unconnected_copies("srun", launch.copies, remedy);
    } else if (open_mpi) {
        launch.doubt = "Open MPI seldom works with 'srun --mpi=pmi2'. " + remedy;
    }
    return launch;
}

}  // namespace

std::optional<int> environment_number(const char* name) {
    const char* text = std::getenv(name);
    if (text == nullptr) return std::nullopt;
    int value = 0;
    const auto [end, error] = std::from_chars(text, text + std::strlen(text), value);
    return error == std::errc() && *end == '\0' && value >= 0 ? std::optional(value) : std::nullopt;
}

std::string unconnected_copies(const std::string& launcher, int copies, const std::string& remedy) {
    return fmt::format(
        "{} started {} copies of mnm that cannot reach each other, so each would do all the work. {} If "
        "the copies are meant to work apart, on different outputs, set MNM_ALONE=1.",
        launcher, copies > 0 ? std::to_string(copies) : "several", remedy);
}

Launch detect_launch(bool open_mpi) {
    if (environment_number("MNM_ALONE") == 1) return {};
    if (const auto copies = environment_number("OMPI_COMM_WORLD_SIZE")) {
        return {.by_launcher = true,
                .one_machine = environment_number("OMPI_COMM_WORLD_LOCAL_SIZE") == copies,
                .copies = *copies,
                .copy = environment_number("OMPI_COMM_WORLD_RANK").value_or(0)};
    }
    const bool by_hydra = in_environment("MPI_LOCALNRANKS");
    if (is_srun_task() && !by_hydra) return srun_launch(open_mpi);
    if (const auto copies = environment_number("PMI_SIZE"); copies && (by_hydra || !in_environment("SLURM_STEP_ID"))) {
        Launch launch{.by_launcher = true, .copies = *copies, .copy = environment_number("PMI_RANK").value_or(0)};
        if (open_mpi && by_hydra && *copies > 1) {
            launch.obstacle = unconnected_copies("the mpiexec of MPICH or Intel MPI", *copies,
                                                 "This mnm was built with Open MPI: use its mpirun.");
        }
        return launch;
    }
    if (const auto copy = environment_number("PMIX_RANK"); copy && !in_environment("SLURM_STEP_ID")) {
        return {.by_launcher = true, .copies = 0, .copy = *copy};
    }
    return {};
}

}  // namespace mnm
