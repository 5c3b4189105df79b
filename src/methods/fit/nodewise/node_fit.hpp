#pragma once

#include "methods/fit/nodewise/workspace.hpp"
#include "solver/select.hpp"

namespace mnm {

/// A regression's solution on the scale on which it is reported, where a product of two Gaussian variables is z-scored,
/// with each coefficient held against the threshold.
[[nodiscard]] NodeFit report_node(const WorkspaceView& work, const TermSet& terms, const Selected& selected,
                                  Threshold threshold);

}  // namespace mnm
