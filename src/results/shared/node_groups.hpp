#pragma once

#include "model/model.hpp"
#include "options/command.hpp"

namespace mnm {

/// --node-group, for a command that draws nothing.
[[nodiscard]] Options bridge_options();

/// Replaces the groups of the model's variables by those of --node-group, if it is given.
void use_node_groups(const Arguments& arguments, Model& model);

/// For where the groups serve only bridge centrality: throws an InputError if --node-group gave fewer than two.
void require_bridges(const Arguments& arguments, const Model& model);

}  // namespace mnm
