#pragma once

#include <vector>

#include "hdf5/hdf5.hpp"
#include "input/table/column_builder.hpp"

/// The tables of Python's libraries, which spread their values and names over several datasets. Only datasets that lie
/// in this file are read, and nothing is ever unpickled.
namespace mnm::input {

/// Whether the object is the group of a pandas frame or of an AnnData object.
[[nodiscard]] bool is_python_table(hdf5::Id object);

/// Throws an InputError, with the way to export them, for the layouts that need Python.
[[nodiscard]] std::vector<ColumnBuilder> read_python_table(hdf5::Id group, RawTable& table);

}  // namespace mnm::input
