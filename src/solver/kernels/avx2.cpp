#define MNM_KERNEL_SET avx2
#include "solver/kernels/body.hpp"

namespace mnm {

const Kernels avx2_kernels = avx2::table("AVX2");

}  // namespace mnm
