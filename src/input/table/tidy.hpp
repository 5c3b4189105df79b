#pragma once

#include "input/read.hpp"

namespace mnm::input {

/// What every format needs after reading: texts become printable UTF-8, row names and unnamed empty columns go, and
/// each column gets a name of its own. Throws an InputError if no data are left.
void tidy_table(RawTable& table, const ReadOptions& options);

}  // namespace mnm::input
