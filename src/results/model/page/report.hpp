#pragma once

#include "results/shared/kind.hpp"

namespace mnm {

/// A model and its bootstraps have one page and one set of pictures, whichever of their files are given.
[[nodiscard]] ResultKind model_kind();
[[nodiscard]] ResultKind bootstrap_kind();

namespace page {
/// The counts and settings at the head of a model's report.
void add_facts(Page& page, const Model& model);
}  // namespace page

}  // namespace mnm
