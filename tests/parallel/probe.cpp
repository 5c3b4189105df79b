// A program on the runtime whose tasks do what a test asks: probe KEY=VALUE ...
//
// tasks, jobs     how many of each
// spin, sleep     microseconds of processor time and of waiting in each task
// block, result   bytes of the job's block and of each result
// lend            takes the block from the executor's memory
// fail, stall     the first task to throw (what=input|memory|other|setup|collect), and one that takes a minute
// victim          with fail or stall: every task of that rank instead
// hold            adds a last job that stalls, so that the run cannot end before a test has stopped it
// threads, limit, output, restart, interval, tag (part of the run's description), progress
//
// It prints one JSON object: a checksum of all results in order, and who computed what.

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <ctime>
#include <fstream>
#include <map>
#include <set>
#include <thread>

#include "base/error.hpp"
#include "base/text.hpp"
#include "parallel/duration.hpp"
#include "parallel/launcher.hpp"
#include "parallel/runtime.hpp"

namespace mnm {
namespace {

struct ProbeSettings {
    long job = 0;
    long spin = 0;
    long sleep = 0;
    long result = 0;
    long fail = -1;
    long stall = -1;
    long victim = -1;
    std::string what;

    void fields(auto& visit) { visit(job, spin, sleep, result, fail, stall, victim, what); }
};

struct ProbeResult {
    long process = 0;
    long block_alignment = 0;
    long block_file = 0;  ///< The inode of the shared memory that holds it, or 0.
    std::vector<std::uint8_t> value;

    void fields(auto& visit) { visit(process, block_alignment, block_file, value); }
};

double thread_seconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

long shared_file_of(const void* data) {
    const auto address = reinterpret_cast<std::uintptr_t>(data);
    std::ifstream maps("/proc/self/maps");
    for (std::string line; std::getline(maps, line);) {
        const auto fields = split(line, ' ');
        const auto range = split(fields[0], '-');
        if (address < std::stoul(range[1], nullptr, 16)) return fields[1].ends_with('s') ? std::stol(fields[4]) : 0;
    }
    return 0;
}

[[noreturn]] void fail_as_asked(const std::string& what) {
    if (what == "input") throw InputError("a planted input error");
    if (what == "memory") throw std::bad_alloc();
    throw std::runtime_error("a planted failure");
}

TaskFunction probe_setup(const JobInput& input) {
    const auto settings = unpack<ProbeSettings>(input.settings);
    const bool victim = settings.victim == environment_number("OMPI_COMM_WORLD_RANK").value_or(0);
    if (settings.what == "setup" && victim) fail_as_asked(settings.what);
    const ByteView block = input.blocks.at(0);
    const std::string content = checksum(block);
    const ProbeResult blank{getpid(), static_cast<long>(reinterpret_cast<std::uintptr_t>(block.data()) % 64),
                            block.empty() ? 0 : shared_file_of(block.data())};
    return [=](std::size_t task) {
        const auto number = static_cast<long>(task);
        const auto chosen = [&](long index, bool by_number) {
            return index >= 0 && (settings.victim < 0 ? by_number : victim);
        };
        // Later tasks throw too, since the first may be queued behind one that stalls.
        if (chosen(settings.fail, number >= settings.fail) && settings.what != "collect") fail_as_asked(settings.what);
        if (chosen(settings.stall, number == settings.stall)) std::this_thread::sleep_for(std::chrono::minutes(1));
        std::this_thread::sleep_for(std::chrono::microseconds(settings.sleep));
        if (settings.spin > 0) {
            for (const double end = thread_seconds() + 1e-6 * static_cast<double>(settings.spin);
                 thread_seconds() < end;) {
            }
        }
        ProbeResult result = blank;
        result.value.assign(settings.result, static_cast<std::uint8_t>(task + settings.job));
        result.value.insert(result.value.end(), content.begin(), content.end());
        return pack(result);
    };
}

const JobKind probe_kind("probe", probe_setup);

class Probe {
public:
    Probe(int argc, char** argv) {
        for (int index = 1; index < argc; ++index) {
            const auto parts = split(argv[index], '=');
            given_[parts.at(0)] = parts.at(1);
        }
    }

    int run(Runtime& runtime) {
        const auto run = runtime.start({.threads = static_cast<int>(number("threads")),
                                        .time_limit = std::stod(text("limit", "0")),
                                        .progress = number("progress", 1) != 0,
                                        .output = text("output"),
                                        .description = {{"--tag", text("tag")}},
                                        .restart = number("restart") != 0,
                                        .checkpoint_seconds = std::stod(text("interval", "2"))});
        Block<std::byte> block(number("block"), number("lend") != 0 ? run->memory() : heap_memory());
        for (std::size_t at = 0; at < block.size(); at += 4093) block[at] = static_cast<std::byte>(at / 4093);
        const Stopwatch watch;
        const double before = thread_seconds();
        for (long job = 0; job < number("jobs", 1); ++job) {
            if (job % 2 == 0 && !block.empty()) block.back() = static_cast<std::byte>(job);
            run_job(*run, job, block, number("stall", -1));
        }
        if (number("hold") != 0) run_job(*run, -1, block, 0);
        const double dispatching = thread_seconds() - before;
        const double seconds = watch.seconds();
        if (!text("output").empty()) std::ofstream(text("output")) << sum_;
        run->finish();
        rusage usage{};
        getrusage(RUSAGE_SELF, &usage);
        fmt::print(R"({{"sum": "{}", "layout": "{}", "workers": {}, "processes": {}, "on_rank_0": {}, "sharing": {}, )"
                   R"("copies": {}, "seconds": {}, "dispatch_seconds": {}, "peak_kb": {}}})"
                   "\n",
                   sum_, run->layout(), run->workers(), processes_.size(), on_rank_0_, sharing_.size(), places_.size(),
                   seconds, dispatching, usage.ru_maxrss);
        return 0;
    }

private:
    void run_job(Executor& executor, long job, ByteView block, long stall) {
        const ProbeSettings settings{
            job,   number("spin"),       number("sleep"), number("result", 8), number("fail", -1),
            stall, number("victim", -1), text("what")};
        std::size_t expected = 0;
        const auto tasks = static_cast<std::size_t>(number("tasks", 1));
        executor.run({probe_kind, "probes", tasks, {pack(settings), {block}}}, [&](std::size_t task, ByteView bytes) {
            if (task != expected++) throw std::logic_error("a result came out of order");
            if (settings.what == "collect" && static_cast<long>(task) == settings.fail) fail_as_asked(settings.what);
            ProbeResult result = unpack<ProbeResult>(bytes);
            const bool resumable = given_.contains("output");
            if (!resumable &&
                result.block_alignment != static_cast<long>(reinterpret_cast<std::uintptr_t>(block.data()) % 64)) {
                throw std::logic_error("a copy of the block is aligned differently");
            }
            processes_.insert(result.process);
            if (result.block_file != 0) sharing_.insert(result.process);
            places_.insert(result.block_file != 0 ? result.block_file : -result.process);
            on_rank_0_ += result.process == self_ ? 1 : 0;
            result.value.insert(result.value.end(), sum_.begin(), sum_.end());
            sum_ = checksum(std::as_bytes(std::span(result.value)));
        });
        if (expected != tasks) throw std::logic_error("a result is missing");
    }

    [[nodiscard]] std::string text(const std::string& key, const std::string& fallback = "") const {
        return given_.contains(key) ? given_.at(key) : fallback;
    }
    [[nodiscard]] long number(const std::string& key, long fallback = 0) const {
        return std::stol(text(key, std::to_string(fallback)));
    }

    std::map<std::string, std::string> given_;
    const long self_ = getpid();
    std::string sum_;
    std::set<long> processes_;
    std::set<long> sharing_;
    std::set<long> places_;  ///< The copies of the block that tasks have read.
    long on_rank_0_ = 0;
};

}  // namespace
}  // namespace mnm

int main(int argc, char** argv) {
    return mnm::run_on_ranks([&](mnm::Runtime& runtime) { return mnm::Probe(argc, argv).run(runtime); });
}
