#include "results/shared/node_groups.hpp"

#include "base/error.hpp"
#include "data/names.hpp"
#include "model/centrality.hpp"
#include "model/regression_rows.hpp"
#include "results/shared/picture_options.hpp"

namespace mnm {

Options bridge_options() {
    return {{.name = "node-group",
             .help = "A group of variables for bridge centrality; by default those of the codebook",
             .placeholder = "LABEL=NAMES",
             .repeated = true}};
}

void use_node_groups(const Arguments& arguments, Model& model) {
    if (!arguments.has("node-group")) return;
    for (Variable& variable : model.variables) variable.group.clear();
    for (const auto& [label, variables] : read_node_groups(arguments, names_of(measured_variables(model.variables)))) {
        for (const int v : variables) model.variables[v].group = label;
    }
}

void require_bridges(const Arguments& arguments, const Model& model) {
    if (arguments.has("node-group") && !has_bridges(model)) {
        throw InputError(
            "--node-group: a bridge leads from one group to another, so give at least two groups of variables that are "
            "not exogenous, as in --node-group mood=sad,tense --node-group sleep=tired,awake.");
    }
}

}  // namespace mnm
