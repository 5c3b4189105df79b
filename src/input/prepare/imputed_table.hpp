#pragma once

#include <string>

#include "input/prepare/prepare.hpp"

namespace mnm::input {

/// Prepares a long table of imputations, as the R package mice writes it. The named column numbers them; its 0, if any,
/// marks the original rows, and a column ".id" tells the rows apart. Neither is a variable.
///
/// `.data` has a gap wherever the original has one or the imputations differ, and `.imputations` has their values. A
/// row that the imputations leave incomplete is dropped. Types and advice come from the first imputation.
[[nodiscard]] Prepared prepare_imputed(RawTable table, Roles roles, const std::string& column);

}  // namespace mnm::input
