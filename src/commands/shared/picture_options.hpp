#pragma once

#include <string>
#include <vector>

#include "options/command.hpp"
#include "plot/network_figure.hpp"
#include "store/result_file.hpp"

namespace mnm {

/// The result files, -o and --title: what `plot` and `report` both start with.
[[nodiscard]] Options picture_file_options(const std::string& output_help);
/// --top, --around, --node-group and --layout.
[[nodiscard]] Options network_options();

/// Throws an InputError if there are several and they are not a model and its bootstraps.
[[nodiscard]] std::vector<ResultFile> open_results(const Arguments& arguments);

/// What `network_options` and --edge-labels ask for; `names` are the variables.
[[nodiscard]] plot::NetworkOptions read_network_options(const Arguments& arguments,
                                                        const std::vector<std::string>& names);

/// The same for a model, of whose variables a fixed one has no effects to show.
[[nodiscard]] plot::NetworkOptions read_network_options(const Arguments& arguments, const Model& model);

/// Throws an InputError that starts with `option` if the model is conditioned on the variable.
void require_free(const Model& model, int variable, std::string_view option);

}  // namespace mnm
