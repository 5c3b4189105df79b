#pragma once

#include "input/prepare/prepare.hpp"

namespace mnm::input {

/// The table's notes and warnings, and each column as unused with its count of missing cells.
[[nodiscard]] Prepared start_preparing(const RawTable& table);

/// Drops the rows of `data` that lack a value. Sets `kept_rows`, and reports the loss per column: as a note, or as a
/// warning from a tenth of the rows.
void keep_complete_rows(Prepared& result, bool advises_imputing = false);

/// Likewise, but keeps the gaps of variables and covariates. It drops only the rows that have no variable at all, or
/// that lack their weight, their occasion or their `group`.
void keep_answered_rows(Prepared& result, const Column& group = {});

}  // namespace mnm::input
