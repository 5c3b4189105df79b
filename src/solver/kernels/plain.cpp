#include <cstdlib>
#include <string_view>

#define MNM_KERNEL_SET plain
#include "solver/kernels/body.hpp"

namespace mnm {

const Kernels plain_kernels = plain::table("plain");

const Kernels& kernels() {
    static const Kernels& chosen = []() -> const Kernels& {
#ifdef __x86_64__
        const char* wanted = std::getenv("MNM_KERNELS");
        const bool allowed = wanted == nullptr || std::string_view(wanted) != "plain";
        if (allowed && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return avx2_kernels;
#endif
        return plain_kernels;
    }();
    return chosen;
}

}  // namespace mnm
