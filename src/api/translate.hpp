#pragma once

#include "api/include/mnm/mnm.hpp"
#include "data/dataset.hpp"
#include "model/options.hpp"

/// From the public types to those of the program. Both throw an InputError for what cannot be fitted.
namespace mnm::api {

[[nodiscard]] Dataset to_dataset(const Data& data);
[[nodiscard]] FitOptions to_fit_options(const Options& options, const Dataset& data);

}  // namespace mnm::api
