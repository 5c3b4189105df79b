#include "base/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "base/text.hpp"

namespace mnm {
namespace {

/// Lines of /proc/self/cgroup read "0::/path" in version 2 and "4:memory:/path" in version 1.
double control_group_bytes(const std::filesystem::path& root) {
    double least = INFINITY;
    std::ifstream groups(root / "proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        const std::vector<std::string> fields = split(line, ':');
        if (fields.size() < 3 || !(fields[1].empty() || fields[1] == "memory")) continue;
        std::filesystem::path folder = root / "sys/fs/cgroup" / fields[1];
        for (const std::string& name : split(fields[2], '/')) {
            folder /= name;
            std::ifstream file(folder / (fields[1].empty() ? "memory.max" : "memory.limit_in_bytes"));
            if (double bytes = 0; file >> bytes) least = std::min(least, bytes);
        }
    }
    return least;
}

}  // namespace

MemoryLimit memory_limit(const std::filesystem::path& root) {
    MemoryLimit least{static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE)),
                      "this machine has"};
    const auto tighten = [&](double bytes, const char* source) {
        if (bytes < least.bytes) least = {bytes, source};
    };
    tighten(control_group_bytes(root), "this job or container may use");
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        if (rlimit limit{}; getrlimit(resource, &limit) == 0)
            tighten(static_cast<double>(limit.rlim_cur), "ulimit allows");
    }
    return least;
}

std::string bytes_in_words(double bytes) {
    if (bytes < 1e9) return fmt::format("{:.0f} MB", std::ceil(bytes / 1e6));
    return bytes < 1e12 ? fmt::format("{:.1f} GB", bytes / 1e9) : fmt::format("{:.1f} TB", bytes / 1e12);
}

}  // namespace mnm
