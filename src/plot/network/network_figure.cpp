#include "plot/network/network_figure.hpp"

#include <fmt/format.h>

#include <set>

#include <algorithm>
#include <span>
#include "model/condition.hpp"
#include "model/fixed_value.hpp"
#include "model/levels.hpp"
#include "plot/layout/layout_file.hpp"

namespace mnm::plot {
namespace {

void spread(std::vector<Point>& positions, double factor) {
    for (Point& at : positions) at = {std::round(factor * at.x), std::round(factor * at.y)};
}

/// Spreads a computed layout until labels find room near their owners. Beyond some hundred effects no size would make
/// that legible, and it is spread only so far that they find room at all.
Arrangement roomy_arrangement(const Graph& graph, const NetworkOptions& options, const Proportions& sizes,
                              const std::vector<bool>& labelled) {
    if (!options.layout.empty()) {
        return arrange(graph, options.kind, sizes, with_room(graph, sizes, read_layout(options.layout, graph)),
                       labelled);
    }
    std::vector<Point> positions = lay_out(graph, sizes);
    constexpr double fullest = 0.3;
    const double area = extent_of(graph, positions).grown(sizes.edge / 2).area();
    const double needed = area_needed(graph, options.kind, sizes, labelled) / fullest;
    const double for_arrows = options.kind == NetworkKind::nodewise && options.edge_labels ? 1.4 : 1;
    spread(positions, std::max(for_arrows, needed > area ? std::sqrt(needed / area) : 1));
    for (int spreads = graph.effects.size() <= legible_effects ? 6 : 0;; --spreads) {
        Arrangement arrangement = arrange(graph, options.kind, sizes, positions, labelled);
        if (!arrangement.crowded || spreads == 0) return arrangement;
        spread(positions, 1.18);
    }
}

/// Everything but the body.
NetworkFigure framed(const Graph& graph, const NetworkOptions& options, const Proportions& sizes,
                     const std::vector<bool>& labelled, const std::set<int>& signs) {
    NetworkFigure result{.arrangement = roomy_arrangement(graph, options, sizes, labelled)};
    result.figure.legend = network_legend(graph, result.arrangement, width_scale(graph.effects, options.kind), signs);
    result.figure.notes = graph.notes;
    for (std::string& note : doubt_notes(graph, graph.effects)) result.figure.notes.push_back(std::move(note));
    if (graph.effects.empty()) result.figure.notes.emplace_back("There is no effect to show.");
    return result;
}

std::size_t columns_for(std::size_t panels, double width) {
    return std::min<std::size_t>(panels, width > 620 || panels == 4 ? 2 : 3);
}

Drawing panel_frame(const Box& frame, const std::string& title) {
    Drawing drawing;
    drawing.rectangle(frame, {.stroke = colour::faint, .width = 0.8});
    drawing.text({frame.centre().x, frame.top - 13}, title, {.size = 14, .align = Align::centre, .bold = true});
    return drawing;
}

}  // namespace

Graph dressed(Graph graph, const NetworkOptions& options) {
    cut(graph, options.excerpt);
    for (const auto& [label, variables] : options.groups) {
        for (const int v : variables) graph.nodes[v].group = static_cast<int>(graph.groups.size());
        graph.groups.push_back(label);
    }
    for (std::size_t v = 0; v < options.rings.size(); ++v) {
        if (std::isfinite(options.rings[v])) graph.nodes[v].ring = options.rings[v];
    }
    return graph;
}

NetworkFigure network_figure(const Graph& graph, const NetworkOptions& options) {
    std::set<int> signs = signs_in(graph.effects, options.kind);
    if (options.live) signs.insert({1, -1});
    NetworkFigure result = framed(graph, options, proportions_of(graph, false),
                                  std::vector(graph.effects.size(), options.edge_labels), signs);
    Figure& figure = result.figure;
    figure.description = options.kind == NetworkKind::edges     ? "Network"
                         : options.kind == NetworkKind::factors ? "Factor graph"
                                                                : "Nodewise factor graph";
    figure.body = draw_network(graph, graph.effects, result.arrangement, width_scale(graph.effects, options.kind));
    for (std::string& note : conflict_notes(graph, graph.effects, "")) figure.notes.push_back(std::move(note));
    return result;
}

NetworkFigure panels_figure(const Panels& panels, const NetworkOptions& options) {
    const Graph& graph = panels.graph;
    constexpr std::size_t legible_numbers = 16;
    const std::set differing(panels.differing.begin(), panels.differing.end());
    std::vector<bool> labelled;
    labelled.reserve(graph.effects.size());
    for (const Effect& effect : graph.effects) labelled.push_back(differing.contains(effect.variables));
    const std::size_t count = std::count(labelled.begin(), labelled.end(), true);
    const bool marks_differences = !options.edge_labels && count > 0 && count <= legible_numbers;
    if (!marks_differences) labelled.assign(labelled.size(), options.edge_labels);

    std::set<int> signs;
    for (const Panel& panel : panels.panels) signs.merge(signs_in(panel.effects, options.kind));
    NetworkFigure result = framed(graph, options, proportions_of(graph, true), labelled, signs);
    Figure& figure = result.figure;
    figure.description = "Networks side by side";
    if (marks_differences) figure.notes.push_back("Numbers are the weights of the " + panels.difference + ".");
    if (count > legible_numbers) figure.notes.push_back(fmt::format("There are {} {}.", count, panels.difference));
    const Box frame = result.arrangement.bounds.grown(12);
    std::vector<Drawing> drawings;
    for (const Panel& panel : panels.panels) {
        Drawing& drawing = drawings.emplace_back(panel_frame(frame, panel.title));
        std::vector<Effect> shown = panel.effects;
        std::erase_if(shown, [&](const Effect& e) { return !result.arrangement.effects.contains(e.variables); });
        drawing.place(draw_network(graph, shown, result.arrangement, width_scale(graph.effects, options.kind)), {});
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
        for (std::size_t v = 0; v < graph.nodes.size(); ++v) all.nodes[v].shown |= graph.nodes[v].shown;
    }
    const Proportions sizes = proportions_of(all, true);
    std::vector<Point> positions =
        options.layout.empty() ? lay_out(all, sizes) : with_room(all, sizes, read_layout(options.layout, all));
    if (options.layout.empty() && options.edge_labels) spread(positions, 1.5);
    std::vector<Arrangement> arrangements;
    Box bounds;
    for (const auto& [title, graph] : graphs) {
        arrangements.push_back(
            arrange(graph, options.kind, sizes, positions, std::vector(graph.effects.size(), options.edge_labels)));
        bounds.include(arrangements.back().bounds);
    }
    const double scale = width_scale(all.effects, options.kind);
    Figure figure{.description = "Networks side by side",
                  .legend = network_legend(all, arrangements.front(), scale, signs_in(all.effects, options.kind))};
    std::vector<Drawing> drawings;
    for (std::size_t k = 0; k < graphs.size(); ++k) {
        const auto& [title, graph] = graphs[k];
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
    for (const DifferingEdge& edge : differing_edges(networks)) result.differing.push_back(edge.variables);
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
