#pragma once

#include <string>
#include <vector>

#include "hdf5/hdf5.hpp"
#include "input/table/column_builder.hpp"

/// The values of HDF5 objects that others wrote, of whatever type. Failures are InputErrors.
namespace mnm::input {

/// Passes on the result of an HDF5 call, unless it reports a failure.
hdf5::Id checked_call(hdf5::Id result);
[[nodiscard]] hdf5::Shape dataset_shape(hdf5::Id dataset);

[[nodiscard]] hdf5::Handle open_object(hdf5::Id root, const std::string& path);
[[nodiscard]] bool has_attribute(hdf5::Id object, const char* name);
/// Empty unless the object has such an attribute, with one text.
[[nodiscard]] std::string text_attribute(hdf5::Id object, const char* name);

/// The texts of a dataset or attribute; none if it is not a list of texts.
[[nodiscard]] std::vector<std::string> texts_of(hdf5::Id object);

/// The columns of a dataset: one of a vector, one for each member of a compound, or those of a matrix (its rows, if
/// `transposed`). An enumeration becomes a factor, and R's integer NA is missing. So is a `_FillValue` or
/// `missing_value`, and `scale_factor` and `add_offset` apply, as netCDF has it.
[[nodiscard]] std::vector<ColumnBuilder> dataset_columns(hdf5::Id dataset, bool transposed);

}  // namespace mnm::input
