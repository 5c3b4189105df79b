#pragma once

#include <string>
#include <vector>

#include "results/shared/kind.hpp"

namespace mnm {

/// The result files, -o and --title: what `plot` and `report` both start with.
[[nodiscard]] Options picture_file_options(const std::string& output_help);
/// --top, --around, --node-group and --layout.
[[nodiscard]] Options network_options();

/// For a report without a network: throws an InputError if one of the `network_options` was given.
void refuse_network_options(const Arguments& arguments);

/// The options that every picture of a network heeds, for `PictureKind::takes`.
inline const std::string network_takes = "top around node-group layout save-layout edge-labels";
[[nodiscard]] Picture panels_picture(plot::Panels panels, const plot::NetworkOptions& options);

/// What --node-group asks for; `names` are the variables.
[[nodiscard]] std::vector<plot::NodeGroup> read_node_groups(const Arguments& arguments,
                                                            const std::vector<std::string>& names);

/// What `network_options` and --edge-labels ask for; `names` are the variables.
[[nodiscard]] plot::NetworkOptions read_network_options(const Arguments& arguments,
                                                        const std::vector<std::string>& names);

/// The same for a model, of whose variables a fixed one has no effects to show.
[[nodiscard]] plot::NetworkOptions read_network_options(const Arguments& arguments, const Model& model);

/// Throws an InputError that starts with `option` if the model is conditioned on the variable.
void require_free(const Model& model, int variable, std::string_view option);

}  // namespace mnm
