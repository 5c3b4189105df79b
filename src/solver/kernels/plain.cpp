#include <strings.h>

#include <cstdlib>

#define MNM_KERNEL_SET plain
#include "solver/kernels/body.hpp"

namespace mnm {

const Kernels plain_kernels = plain::table("plain");

std::vector<const Kernels*> supported_kernels() {
    std::vector<const Kernels*> sets = {&plain_kernels};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) sets.push_back(&avx2_kernels);
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl")) {
        sets.push_back(&avx512_kernels);
        if (__builtin_cpu_supports("avx512vnni")) sets.push_back(&vnni_kernels);
    }
#elif defined(__aarch64__)
    sets.push_back(&neon_kernels);
#endif
    return sets;
}

const Kernels& kernels() {
    static const Kernels& chosen = []() -> const Kernels& {
        const char* wanted = std::getenv("MNM_KERNELS");
        const std::vector<const Kernels*> sets = supported_kernels();
        for (const Kernels* set : sets) {
            if (wanted != nullptr && strcasecmp(wanted, set->name) == 0) return *set;
        }
        return *sets.back();
    }();
    return chosen;
}

}  // namespace mnm
