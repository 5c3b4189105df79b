#pragma once

#include <memory>

#include "solver/path.hpp"

namespace mnm {

/// The lasso or elastic net path (alpha > 0) of a Gaussian response whose candidates are too many for a Gram matrix.
/// It solves the path on a working set of the most promising terms, has a `Screen` prove that all others stay zero, and
/// starts over with the violators until none is left. The design and its layout must outlive it.
[[nodiscard]] std::unique_ptr<Path> screened_path(const Design& design, const TermSet& terms, const Penalty& penalty);

}  // namespace mnm
