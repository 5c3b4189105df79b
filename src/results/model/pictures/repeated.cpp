#include "results/model/pictures/repeated.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "data/names.hpp"
#include "model/regression_rows.hpp"
#include "results/model/repeated.hpp"

namespace mnm {
namespace {

/// The model's effects on the nodes with these names, of which a between-person network may lack some.
plot::Graph graph_on(const std::vector<std::string>& names, const Model& model) {
    plot::Graph graph = plot::graph_of(names);
    graph.effects = effects_on(graph, model);
    for (plot::Node& node : graph.nodes)
        node.shown = std::ranges::count(model.variables, node.name, &Variable::name) > 0;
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
    for (const Model& other : results.beside)
        graphs.push_back({network_title(other), dressed(graph_on(names, other), options)});
    auto [figure, arrangement] = graphs_figure(graphs, options);
    return {std::move(figure), std::move(graphs.front().graph), std::move(arrangement)};
}

}  // namespace mnm
