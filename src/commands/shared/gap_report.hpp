#pragma once

#include <string>

#include "data/dataset.hpp"

namespace mnm {

/// The part of `mnm check` on missing values: their share, the commonest patterns, and pairs that were hardly observed
/// together. `rows` are all rows that have an answer. Nothing if they have no gap.
[[nodiscard]] std::string gaps_section(const Dataset& rows);

}  // namespace mnm
