#include "results/compare/figures.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "plot/canvas/lettering.hpp"
#include "plot/charts/dot_plot.hpp"
#include "plot/charts/histogram.hpp"

namespace mnm::plot {
namespace {

constexpr Pen observed_pen = {colour::negative, 2};

std::vector<int> pair_of(const EdgeComparison& edge) {
    return {static_cast<int>(edge.a), static_cast<int>(edge.b)};
}

std::vector<Effect> edges_of(const NetworkPair& pair, std::size_t group) {
    std::vector<Effect> effects;
    for (const EdgeComparison& edge : pair.edges) {
        const double weight = pair.networks[group](edge.a, edge.b);
        if (weight != 0) effects.push_back({.variables = pair_of(edge), .weight = weight, .sign = weight > 0 ? 1 : -1});
    }
    return effects;
}

Drawing permutation_panel(const std::string& title, const std::string& statistic, const PermutationTest& test,
                          const std::vector<double>& permutations) {
    const std::vector<Bin> bins = bins_of(permutations);
    Range range = range_of(bins);
    range.include(test.statistic);
    const Axis y = count_axis(bins, "Permutations", 5);
    Chart chart({260, 170}, number_axis(range, statistic), y, p_phrase(title + ": p", test.p_value));
    draw_bins(chart, bins);
    chart.line({{test.statistic, y.low}, {test.statistic, y.high}}, observed_pen);
    return chart.drawing;
}

}  // namespace

std::string group_title(const Division& division, std::size_t group) {
    std::string label = division.labels[group];
    if (division.median) {
        const std::string median = label.substr(label.rfind(' ') + 1);
        label = division.by + (group == 0 ? " < " : " ≥ ") + with_true_minus(median);
    }
    return fmt::format("{} ({})", label, counted(division.rows[group], "row"));
}

std::string difference_rule(const CompareOptions& options) {
    if (options.method == CompareMethod::fgl) return "edges that are not fused";
    return fmt::format("edges that differ at {}p < {}",
                       options.nct.adjustment == Adjustment::none ? "an unadjusted " : "an adjusted ",
                       options.nct.level);
}

Graph whole_graph(const Comparison& comparison) {
    Graph whole = graph_of(comparison.variables);
    for (std::size_t v = 0; v < whole.nodes.size(); ++v) {
        whole.nodes[v].text = comparison.texts[v];
        whole.nodes[v].group = whole.group_called(comparison.groups[v]);
    }
    for (const ComparedSplit& split : comparison.splits)
        whole.effects = united({whole.effects, edges_of(split.pair, 0), edges_of(split.pair, 1)});
    return whole;
}

std::ptrdiff_t count_differences(const NetworkPair& pair) {
    return std::count_if(pair.edges.begin(), pair.edges.end(), [](const EdgeComparison& edge) { return edge.differs; });
}

std::vector<EdgeComparison> by_difference(const NetworkPair& pair) {
    std::vector<EdgeComparison> edges = pair.edges;
    std::erase_if(edges, [&](const EdgeComparison& edge) { return !is_in_either(pair, edge); });
    std::stable_sort(edges.begin(), edges.end(), [](const EdgeComparison& a, const EdgeComparison& b) {
        return std::pair(a.differs, std::abs(a.difference)) > std::pair(b.differs, std::abs(b.difference));
    });
    return edges;
}

std::vector<const ComparedSplit*> splits_by_differences(const Comparison& comparison) {
    std::multimap<std::ptrdiff_t, const ComparedSplit*, std::greater<>> ranked;
    for (const ComparedSplit& split : comparison.splits) ranked.emplace(count_differences(split.pair), &split);
    std::vector<const ComparedSplit*> splits;
    splits.reserve(ranked.size());
    for (const auto& entry : ranked) splits.push_back(entry.second);
    return splits;
}

Panels comparison_panels(const Comparison& comparison, const ComparedSplit& split) {
    Panels result{.graph = graph_of(comparison.variables), .difference = difference_rule(comparison.options)};
    for (std::size_t group = 0; group < 2; ++group)
        result.panels.push_back({group_title(split.division, group), edges_of(split.pair, group)});
    for (const EdgeComparison& edge : by_difference(split.pair)) {
        if (edge.differs) result.graph.changing.push_back(pair_of(edge));
    }
    result.graph.effects = united({result.panels[0].effects, result.panels[1].effects});
    result.graph.notes.emplace_back("Edges are partial correlations.");
    if (result.graph.changing.empty()) result.graph.notes.back() += " There are no " + result.difference + ".";
    return result;
}

Figure differences_figure(const Comparison& comparison, const ComparedSplit& split, const Excerpt& excerpt) {
    const auto& networks = split.pair.networks;
    std::vector<EdgeComparison> edges = by_difference(split.pair);
    const std::size_t all = edges.size();
    std::erase_if(edges, [&](const EdgeComparison& edge) { return !excerpt.admits(pair_of(edge)); });
    edges.resize(std::min(edges.size(), excerpt.top_or(40)));

    const Graph graph = graph_of(comparison.variables);
    const bool tested = comparison.options.method == CompareMethod::nct;
    const std::string remarks = !tested                                                 ? ""
                                : comparison.options.nct.adjustment == Adjustment::none ? "p"
                                                                                        : "Adjusted p";
    std::vector<DotPanel> panels = {
        {heading_text(difference_rule(comparison.options)), {}, remarks},
        {!edges.empty() && edges.front().differs ? "Other edges" : "No edge differs", {}, remarks}};
    for (const EdgeComparison& edge : edges) {
        const double first = networks[0](edge.a, edge.b);
        const double second = networks[1](edge.a, edge.b);
        panels[edge.differs ? 0 : 1].rows.push_back({effect_name(graph, pair_of(edge)),
                                                     {second, first, first, second},
                                                     edge.test ? p_value_text(edge.p_adjusted) : ""});
    }
    Figure figure{.description = "Edges in both groups",
                  .body = stack_dots(panels, "Partial correlation"),
                  .legend = {dot_keys(group_title(split.division, 1), group_title(split.division, 0), "difference")}};
    if (edges.empty()) figure.notes.emplace_back("There is no edge to show.");
    if (edges.size() < all) figure.notes.push_back("Left out: " + counted(all - edges.size(), "edge") + ".");
    return figure;
}

Figure permutations_figure(const GlobalTests& tests) {
    return {.description = "Permutation tests",
            .body = grid(
                {permutation_panel("Structure", "Largest difference of an edge", tests.structure, tests.null_structure),
                 permutation_panel("Global strength", "Difference in global strength", tests.strength,
                                   tests.null_strength)},
                2, 20),
            .legend = {{line_key(observed_pen, "observed")}}};
}

}  // namespace mnm::plot
