#define MNM_KERNEL_SET neon
#define MNM_NEON
#include "solver/kernels/body.hpp"

namespace mnm {

const Kernels neon_kernels = neon::table("NEON");

}  // namespace mnm
