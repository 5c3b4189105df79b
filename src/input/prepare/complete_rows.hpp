#pragma once

#include "input/prepare/prepare.hpp"

namespace mnm::input {

/// The table's notes and warnings, and each column as unused with its count of missing cells.
[[nodiscard]] Prepared start_preparing(const RawTable& table);

/// Drops the rows of `data` that lack a value. Sets `kept_rows`, and reports the loss per column: as a note, or as a
/// warning from a tenth of the rows.
void keep_complete_rows(Prepared& result);

}  // namespace mnm::input
