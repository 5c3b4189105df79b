#pragma once

// The text of the kernels, which each source file of this folder compiles for its own instruction set. It calls nothing
// from the standard library: the linker might pick the AVX2 copy of an inline function for everyone.

#include "solver/kernels/algebra.hpp"
#include "solver/kernels/screening.hpp"
#include "solver/kernels/series.hpp"

namespace mnm::MNM_KERNEL_SET {

template <bool Vnni = false>
constexpr Kernels table(const char* name) {
    return {
        name,        cross,     add_columns,       multiply,      dot,          gather_rows,  scatter_rows,  scale,
        count_above, exp_rows,  log_rows,          logistic_rows, softmax_rows, next_entry,   round_product, add_floats,
        add_product, rough_sum, scan_panels<Vnni>, next_reaching, largest,      find_suspects};
}

}  // namespace mnm::MNM_KERNEL_SET
