#pragma once

#include <vector>

#include "results/model/pictures/model_results.hpp"
#include "results/shared/kind.hpp"

namespace mnm {

/// The model of repeated measures and those beside it, on one layout.
[[nodiscard]] Picture networks_picture(const plot::ModelResults& results, const plot::NetworkOptions& options);

}  // namespace mnm
