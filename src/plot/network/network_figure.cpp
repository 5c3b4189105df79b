#include "plot/network/network_figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>

#include "model/condition.hpp"
#include "model/fixed_value.hpp"
#include "model/levels.hpp"

namespace mnm::plot {
namespace {

/// An excerpt of more variables than this would be lost in the layout of the whole.
constexpr std::ptrdiff_t most_in_one_layout = 200;

void spread(Layout& layout, double factor) {
    for (Point& at : layout.positions) at = rounded(factor * at);
    for (auto& [name, at] : layout.places) at = rounded(factor * at);
}

/// By how much a layout must grow for the marks and numbers to find room at all.
double growth_needed(const Graph& graph, NetworkKind kind, const Layout& layout, bool labelled) {
    constexpr double fullest = 0.3;
    const double area = extent_of(graph, layout.positions).grown(layout.sizes.spacing / 2).area();
    const double needed = area_needed(graph, kind, layout.sizes, std::vector(graph.effects.size(), labelled)) / fullest;
    return needed > area ? std::sqrt(needed / area) : 1;
}

/// What the picture of a graph is laid out by.
Graph basis_of(const Graph& graph, const NetworkOptions& options) {
    const Excerpt& excerpt = options.excerpt;
    const bool is_excerpt = excerpt.top > 0 || excerpt.least > 0 || excerpt.around >= 0;
    const auto count = std::ranges::count(options.whole.nodes, true, &Node::shown);
    if (count == 0 || (is_excerpt && count > most_in_one_layout)) return graph;
    Graph basis = options.whole;
    cut(basis, {});
    const std::map<std::string, int> index = nodes_by_name(basis);
    for (const Node& node : graph.nodes) {
        if (node.shown) basis.nodes[index.at(node.name)].shown = true;
    }
    return basis;
}

Layout layout_of(const Graph& graph, const NetworkOptions& options) {
    Graph basis = basis_of(graph, options);
    Layout all = sized_for(basis);
    if (options.layout.empty()) {
        all.positions = options.circle ? on_circle(basis, all.sizes) : lay_out(basis, all.sizes);
        spread(all, growth_needed(basis, NetworkKind::edges, all, false));
    } else {
        const std::map<std::string, Point> saved = read_layout(options.layout, graph);
        for (std::size_t v = 0; v < basis.nodes.size(); ++v) {
            basis.nodes[v].shown &= saved.contains(basis.nodes[v].name);
            if (basis.nodes[v].shown) all.positions[v] = saved.at(basis.nodes[v].name);
        }
        all.positions = with_room(basis, all.sizes, std::move(all.positions));
    }
    Layout layout{all.sizes};
    for (std::size_t v = 0; v < basis.nodes.size(); ++v) {
        if (basis.nodes[v].shown) layout.places.emplace_back(basis.nodes[v].name, all.positions[v]);
    }
    const std::map<std::string, int> index = nodes_by_name(basis);
    for (const Node& node : graph.nodes) {
        layout.names.push_back(node.shown ? all.names[index.at(node.name)] : NodeName{});
        layout.positions.push_back(node.shown ? all.positions[index.at(node.name)] : Point{});
        if (node.ring) layout.sizes.radius = all.sizes.radius + ring_width;
    }
    return layout;
}

/// Spreads a computed layout until the squares and the numbers of all edges find room near their owners. Beyond some
/// hundred effects no size would make that legible, and it is spread only so far that they find room at all.
Arrangement roomy_arrangement(const Graph& graph, const NetworkOptions& options, Layout layout) {
    const auto changing = std::span(graph.changing).first(std::min(most_stressed, graph.changing.size()));
    std::vector<bool> labelled;
    labelled.reserve(graph.effects.size());
    for (const Effect& effect : graph.effects)
        labelled.push_back(options.edge_labels || std::ranges::count(changing, effect.variables) > 0);
    if (!options.layout.empty() || (options.kind == NetworkKind::edges && !options.edge_labels))
        return arrange(graph, options.kind, std::move(layout), labelled);

    const double for_arrows = options.kind == NetworkKind::edges ? 1 : options.edge_labels ? 1.7 : 1.3;
    spread(layout, std::max(for_arrows, growth_needed(graph, options.kind, layout, options.edge_labels)));
    for (int spreads = graph.effects.size() <= legible_effects ? 6 : 0;; --spreads) {
        Arrangement arrangement = arrange(graph, options.kind, layout, labelled);
        if (!arrangement.crowded || spreads == 0) return arrangement;
        spread(layout, 1.18);
    }
}

/// Everything but the body.
NetworkFigure framed(const Graph& graph, const NetworkOptions& options, Layout layout, const std::set<int>& signs) {
    NetworkFigure result{.arrangement = roomy_arrangement(graph, options, std::move(layout))};
    add_legend(result.figure, graph, result.arrangement, line_scale(graph, options.kind), signs);
    result.figure.notes = graph.notes;
    for (std::string& note : doubt_notes(graph, graph.effects)) result.figure.notes.push_back(std::move(note));
    if (graph.effects.empty()) result.figure.notes.emplace_back("There is no effect to show.");
    return result;
}

std::size_t columns_for(std::size_t panels, double width) {
    return std::min<std::size_t>(panels, width > 800 || panels == 4 ? 2 : 3);
}

Drawing panel_frame(const Box& frame, const std::string& title) {
    Drawing drawing;
    drawing.rectangle(frame, {.stroke = colour::faint, .width = 0.8});
    const double size = std::clamp(std::round(frame.width() / 28), 14.0, 30.0);
    drawing.text({frame.centre().x, frame.top - size}, title, {.size = size, .align = Align::centre, .bold = true});
    return drawing;
}

}  // namespace

Graph dressed(Graph graph, const NetworkOptions& options) {
    cut(graph, options.excerpt);
    graph.groups = options.whole.groups;
    graph.grey = options.whole.grey;
    const std::map<std::string, int> index = nodes_by_name(options.whole);
    for (Node& node : graph.nodes) {
        if (!node.shown) continue;
        node = options.whole.nodes[index.at(node.name)];
        node.shown = true;
    }
    for (std::size_t v = 0; v < options.rings.size(); ++v) {
        if (std::isfinite(options.rings[v])) graph.nodes[v].ring = options.rings[v];
    }
    return graph;
}

NetworkFigure network_figure(const Graph& graph, const NetworkOptions& options) {
    std::set<int> signs = signs_in(graph.effects, options.kind);
    if (options.live) signs.insert({1, -1});
    NetworkFigure result = framed(graph, options, layout_of(graph, options), signs);
    Figure& figure = result.figure;
    figure.description = options.kind == NetworkKind::edges     ? "Network"
                         : options.kind == NetworkKind::factors ? "Factor graph"
                                                                : "Nodewise factor graph";
    figure.body = draw_network(graph, graph.effects, result.arrangement, line_scale(graph, options.kind));
    for (std::string& note : conflict_notes(graph, graph.effects, "")) figure.notes.push_back(std::move(note));
    return result;
}

NetworkFigure panels_figure(const Panels& panels, const NetworkOptions& options) {
    const Graph& graph = panels.graph;
    std::set<int> signs;
    for (const Panel& panel : panels.panels) signs.merge(signs_in(panel.effects, options.kind));
    Layout layout = layout_of(graph, options);
    if (!options.edge_labels)
        layout.sizes.number = 16;  // The few numbers stay legible when the panels shrink to a page.
    NetworkFigure result = framed(graph, options, std::move(layout), signs);
    Figure& figure = result.figure;
    figure.description = "Networks side by side";
    if (!graph.changing.empty())
        figure.legend.insert(figure.legend.begin(), change_keys(panels.difference, "other effects"));
    if (graph.changing.size() > most_stressed) {
        figure.notes.push_back(
            fmt::format("There are {} {}. The {} that differ most are highlighted, and carry their weights.",
                        graph.changing.size(), panels.difference, most_stressed));
    }
    const Box frame = result.arrangement.bounds.grown(12);
    std::vector<Drawing> drawings;
    for (const Panel& panel : panels.panels) {
        Drawing& drawing = drawings.emplace_back(panel_frame(frame, panel.title));
        std::vector<Effect> shown = panel.effects;
        std::erase_if(shown, [&](const Effect& e) { return !result.arrangement.effects.contains(e.variables); });
        drawing.place(draw_network(graph, shown, result.arrangement, line_scale(graph, options.kind)), {});
        for (std::string& note : conflict_notes(graph, shown, " at " + panel.title)) {
            figure.notes.push_back(std::move(note));
        }
    }
    figure.body = grid(drawings, columns_for(drawings.size(), frame.width()), 12);
    return result;
}

NetworkFigure graphs_figure(const std::vector<TitledGraph>& graphs, const NetworkOptions& options) {
    Graph all = graphs.front().graph;
    for (const auto& [title, graph] : std::span(graphs).subspan(1)) {
        all.effects.insert(all.effects.end(), graph.effects.begin(), graph.effects.end());
        for (std::size_t v = 0; v < graph.nodes.size(); ++v) {
            if (graph.nodes[v].shown) all.nodes[v] = graph.nodes[v];
        }
    }
    Layout layout = layout_of(all, options);
    if (options.layout.empty() && options.edge_labels) spread(layout, 1.3);
    std::vector<Arrangement> arrangements;
    Box bounds;
    for (const auto& [title, graph] : graphs) {
        arrangements.push_back(
            arrange(graph, options.kind, layout, std::vector(graph.effects.size(), options.edge_labels)));
        bounds.include(arrangements.back().bounds);
    }
    // Widths can be compared between the networks, but each fades by its own strongest.
    LineScale scale = line_scale(all, options.kind);
    Figure figure{.description = "Networks side by side"};
    add_legend(figure, all, arrangements.front(), scale, signs_in(all.effects, options.kind));
    std::vector<Drawing> drawings;
    for (std::size_t k = 0; k < graphs.size(); ++k) {
        const auto& [title, graph] = graphs[k];
        scale.opaque = line_scale(graph, options.kind).opaque;
        drawings.emplace_back(panel_frame(bounds.grown(12), title))
            .place(draw_network(graph, graph.effects, arrangements[k], scale), {});
        for (const auto& notes : {graph.notes, conflict_notes(graph, graph.effects, "")}) {
            for (const std::string& note : notes) figure.notes.push_back(fmt::format("{}. {}", title, note));
        }
    }
    figure.body = grid(drawings, columns_for(drawings.size(), bounds.width()), 12);
    return {std::move(figure), std::move(arrangements.front())};
}

Panels conditioned_panels(const Model& model, const std::vector<FixedValue>& values) {
    const int moderator = values.front().variable;
    const std::string name = held_name(model, moderator);
    const std::vector<int> copies = predictors_of(model.variables, measured_index(model.variables, moderator));
    Panels result{.graph = graph_of(model),
                  .difference = (is_lagged(model.variables) ? "arrows" : "edges") + (" that change with " + name)};
    std::vector<LevelNetwork> networks;
    std::vector<std::vector<Effect>> lists;
    for (const FixedValue& value : values) {
        std::vector<FixedValue> held(copies.size(), value);
        for (std::size_t k = 0; k < copies.size(); ++k) held[k].variable = copies[k];
        networks.push_back({value, condition(model, held)});
        lists.push_back(networks.back().model.effects);
        result.panels.push_back({fixed_text(model, value), lists.back()});
        if (outside_observed_range(model, value)) {
            result.graph.notes.push_back(fixed_text(model, value) + " lies outside the observed range.");
        }
    }
    result.graph.effects = united(lists);
    result.graph.nodes[moderator].shown = false;
    for (const DifferingEdge& edge : differing_edges(networks)) result.graph.changing.push_back(edge.variables);
    if (const std::string origin = origin_of(model, moderator); !origin.empty()) {
        result.graph.notes.push_back(fmt::format("Values of {} count from {}.", name, origin));
    }
    if (model.variables[moderator].lag > 0) {
        result.graph.notes.push_back(fmt::format("As {} is held, no arrow starts from it.", name));
    }
    if (std::ranges::none_of(copies, [&](int copy) { return moderates(model, copy); })) {
        result.graph.notes.push_back(
            fmt::format("No moderation effect of {} was found, so the networks are equal.", name));
    }
    return result;
}

}  // namespace mnm::plot
