#pragma once

#include "data/dataset.hpp"
#include "model/options.hpp"
#include "report/json.hpp"
#include "store/archive.hpp"

/// The options of a fit in result files and in JSON, as model/option_table.hpp lists them.
namespace mnm {

/// `variables` is their number, which every index that is read must be below.
void store_fit_options(const Archive& file, FitOptions& options, std::size_t variables);

[[nodiscard]] Json options_json(const FitOptions& options, const std::vector<Variable>& variables);

}  // namespace mnm
