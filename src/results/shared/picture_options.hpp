#pragma once

#include <string>
#include <vector>

#include "results/shared/kind.hpp"

namespace mnm {

/// The result files, -o and --title: what `plot` and `report` both start with.
[[nodiscard]] Options picture_file_options(const std::string& output_help);
/// Those that choose the effects, the nodes' looks and the layout.
[[nodiscard]] Options network_options();

/// For a report without a network: throws an InputError if one of the `network_options` was given.
void refuse_network_options(const Arguments& arguments);

/// The options that every picture of a network heeds, for `PictureKind::takes`.
inline const std::string network_takes =
    "top min-weight around node-group node-label node-text layout save-layout edge-labels";
/// Whether an option was given that suggests such a picture.
[[nodiscard]] bool asks_for_network(const Arguments& arguments);
[[nodiscard]] Picture panels_picture(plot::Panels panels, const plot::NetworkOptions& options);

struct NodeGroup {
    std::string label;
    std::vector<int> variables;
};

/// What --node-group asks for; `names` are the variables.
[[nodiscard]] std::vector<NodeGroup> read_node_groups(const Arguments& arguments,
                                                      const std::vector<std::string>& names);

/// What --top, --min-weight and --around ask for; `names` are the variables.
[[nodiscard]] plot::Excerpt read_excerpt(const Arguments& arguments, const std::vector<std::string>& names);
/// The same for a model, of whose variables a fixed one has no effects to show.
[[nodiscard]] plot::Excerpt read_excerpt(const Arguments& arguments, const Model& model);

/// What all other options of networks ask for, with the nodes of `whole` changed to suit.
[[nodiscard]] plot::NetworkOptions read_network_options(const Arguments& arguments, plot::Graph whole,
                                                        plot::Excerpt excerpt);

/// Throws an InputError that starts with `option` if the model is conditioned on the variable.
void require_free(const Model& model, int variable, std::string_view option);

}  // namespace mnm
