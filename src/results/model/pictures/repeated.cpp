#include "results/model/pictures/repeated.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "data/names.hpp"
#include "model/regression_rows.hpp"
#include "results/model/repeated.hpp"

namespace mnm {
namespace {

/// The model's effects on the nodes with these names, of which a between-person network may lack some.
plot::Graph graph_on(const std::vector<std::string>& names, const Model& model) {
    plot::Graph graph = plot::graph_of(names);
    for (plot::Node& node : graph.nodes) node.shown = false;
    std::vector<int> node_of;
    for (const Variable& variable : model.variables) {
        const auto node = std::ranges::find(names, variable.name);
        if (node == names.end()) throw InputError("the networks of the file have different variables. Fit them again.");
        graph.nodes[node_of.emplace_back(node - names.begin())].shown = true;
    }
    graph.effects = model.effects;
    for (Effect& effect : graph.effects) {
        for (int& variable : effect.variables) variable = node_of[variable];
    }
    if (model.options.network == Network::between) {
        graph.notes.push_back(fmt::format("It rests on the means of {} people.", model.rows));
    }
    if (graph.effects.empty()) graph.notes.emplace_back("No effect was found.");
    return graph;
}

}  // namespace

Picture networks_picture(const plot::ModelResults& results, const plot::NetworkOptions& options) {
    const std::vector<std::string> names = names_of(measured_variables(results.model.variables));
    std::vector<plot::TitledGraph> graphs{
        {network_title(results.model), dressed(plot::graph_of(results.model), options)}};
    plot::Graph all = graphs.front().graph;
    for (const Model& other : results.beside) {
        graphs.push_back({network_title(other), dressed(graph_on(names, other), options)});
        for (std::size_t v = 0; v < names.size(); ++v) all.nodes[v].shown |= graphs.back().graph.nodes[v].shown;
    }
    auto [figure, arrangement] = graphs_figure(graphs, options);
    return {std::move(figure), std::move(all), std::move(arrangement)};
}

}  // namespace mnm
