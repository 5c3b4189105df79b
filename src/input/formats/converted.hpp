#pragma once

#include <vector>

#include "base/output_file.hpp"
#include "hdf5/hdf5.hpp"
#include "input/table/column_builder.hpp"

/// The HDF5 file that `mnm convert` writes: a matrix with names, which any program can read, and beside it what makes
/// some columns more than numbers. docs/reference/data-files.md gives the layout.
namespace mnm::input {

void write_converted(const RawTable& table, const OutputFile& output);

/// For a file that mnm wrote: throws an InputError if it holds a result, or data in a newer layout.
void check_converted(const hdf5::Group& root);
/// Gives the columns of its matrix their texts, labels and kinds back.
void restore_labels(const hdf5::Group& root, std::vector<ColumnBuilder>& columns);

}  // namespace mnm::input
