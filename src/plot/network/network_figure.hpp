#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "plot/network/network.hpp"

namespace mnm::plot {

/// More are too many for one page.
constexpr std::size_t legible_effects = 300;

struct NetworkOptions {
    NetworkKind kind = NetworkKind::edges;
    bool edge_labels = false;
    bool live = false;  ///< Whether sliders can change the signs, so that the legend needs both.
    Excerpt excerpt;
    /// The whole model, with the effects of all its networks and times. It decides the layout, and has the nodes'
    /// labels, texts and groups.
    Graph whole;
    std::vector<double> rings;     ///< By variable; empty for none.
    bool circle = false;           ///< Whether the nodes stand on one.
    std::filesystem::path layout;  ///< A saved layout; empty to compute one.
};

/// The graph with the options' excerpt, nodes and rings: what the functions below take.
[[nodiscard]] Graph dressed(Graph graph, const NetworkOptions& options);

struct NetworkFigure {
    Figure figure;
    Arrangement arrangement;
};

[[nodiscard]] NetworkFigure network_figure(const Graph& graph, const NetworkOptions& options);

struct Panel {
    std::string title;
    std::vector<Effect> effects;
};

/// Networks side by side, on one layout and one scale of widths.
struct Panels {
    Graph graph;  ///< With the `united` effects of the panels, or those of them that are to be shown.
    std::vector<Panel> panels;
    std::string difference;  ///< What the graph's changing edges have in common: "edges that change with age".
};

[[nodiscard]] NetworkFigure panels_figure(const Panels& panels, const NetworkOptions& options);

struct TitledGraph {
    std::string title;
    Graph graph;
};

/// The same for networks of different kinds, which number their nodes alike. The first has all nodes.
[[nodiscard]] NetworkFigure graphs_figure(const std::vector<TitledGraph>& graphs, const NetworkOptions& options);

/// The model conditioned on each of these values of one variable, at every lag.
[[nodiscard]] Panels conditioned_panels(const Model& model, const std::vector<FixedValue>& values);

}  // namespace mnm::plot
