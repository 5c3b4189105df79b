#pragma once

#include "results/shared/kind.hpp"

namespace mnm {

[[nodiscard]] const std::vector<ResultKind>& result_kinds();

/// Throws an InputError if the file's kind is unknown to this program.
[[nodiscard]] const ResultKind& kind_of(const ResultFile& file);
/// With the groups of --node-group.
[[nodiscard]] std::unique_ptr<View> open_view(const ResultFile& file, const Arguments& arguments);

/// The files given to `plot` or `report`, in their order of use. Throws an InputError if there are several that are not
/// shown together.
[[nodiscard]] ResultFiles shown_together(ResultFiles files);

}  // namespace mnm
