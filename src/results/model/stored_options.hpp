#pragma once

#include "data/dataset.hpp"
#include "hdf5/hdf5.hpp"
#include "model/options.hpp"
#include "report/json.hpp"

/// The options of a fit in result files and in JSON, as model/option_table.hpp lists them.
namespace mnm {

void write_fit_options(const hdf5::Group& group, const FitOptions& options);
/// The variables that options name must be indices below `variables`.
[[nodiscard]] FitOptions read_fit_options(const hdf5::Group& group, std::size_t variables);

[[nodiscard]] Json options_json(const FitOptions& options, const std::vector<Variable>& variables);

}  // namespace mnm
