#pragma once

#include <memory>

#include "solver/path.hpp"

namespace mnm {

/// The lasso or elastic net path (alpha > 0) of a Gaussian response whose candidates are too many for a Gram matrix.
/// screen/screen.hpp describes the method. The design and its layout must outlive the path.
[[nodiscard]] std::unique_ptr<Path> screened_path(const Design& design, const TermSet& terms, const Penalty& penalty);

}  // namespace mnm
