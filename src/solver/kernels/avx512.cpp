#define MNM_KERNEL_SET avx512
#include "solver/kernels/body.hpp"

namespace mnm {

const Kernels avx512_kernels = avx512::table("AVX512");
const Kernels vnni_kernels = avx512::table<true>("AVX512-VNNI");

}  // namespace mnm
