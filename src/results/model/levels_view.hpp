#pragma once

#include <memory>

#include "report/view.hpp"
#include "results/model/file.hpp"

namespace mnm {

/// A model as one network for each level of the variable `content.by`, side by side.
[[nodiscard]] std::unique_ptr<View> levels_view(ModelFile content);

}  // namespace mnm
