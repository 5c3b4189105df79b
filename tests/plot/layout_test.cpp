#include <gtest/gtest.h>

#include <set>

#include "base/random.hpp"
#include "plot/canvas/lettering.hpp"
#include "plot/network/network_figure.hpp"

namespace mnm::plot {
namespace {

/// About `density` pairwise effects and a third as many moderation effects for each node.
Graph random_graph(int nodes, double density, bool long_names, std::uint64_t seed) {
    Random random(seed, Purpose::test);
    Graph graph;
    for (int v = 0; v < nodes; ++v) {
        graph.nodes.push_back({std::string(long_names ? 2 + random.below(22) : 1, 'w') + std::to_string(v)});
    }
    std::set<std::set<int>> effects;
    for (int i = 0; i < density * nodes * 4 / 3; ++i) {
        std::set<int> variables;
        while (std::ssize(variables) < (i % 4 == 0 ? 3 : 2)) variables.insert(static_cast<int>(random.below(nodes)));
        effects.insert(variables);
    }
    for (const std::set<int>& variables : effects) {
        const double weight = 0.3 * random.normal();
        graph.effects.push_back({.variables = {variables.begin(), variables.end()},
                                 .weight = weight,
                                 .sign = weight > 0 ? 1 : -1,
                                 .nodewise = std::vector(variables.size(), weight)});
        graph.effects.back().conflict = graph.effects.size() % 7 == 0;
    }
    return graph;
}

/// The marks and numbers that meet each other or a node, and the nodes that touch.
int overlaps_in(const Graph& graph, const Arrangement& arrangement) {
    const Proportions& sizes = arrangement.sizes;
    std::vector<Box> boxes;
    for (const Effect& effect : graph.effects) {
        const EffectPlace& place = arrangement.effects.at(effect.variables);
        for (const Number& number : place.numbers) boxes.push_back(number.room);
        const double side = (is_plain_edge(effect, arrangement.kind) ? 1.5 : 2) * sizes.mark;
        if (effect.conflict || !is_plain_edge(effect, arrangement.kind))
            boxes.push_back(Box::around(place.mark, side, side));
    }
    int overlaps = 0;
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) overlaps += boxes[i].meets(boxes[j]) ? 1 : 0;
    }
    for (const Point& at : arrangement.positions) {
        for (const Box& box : boxes) overlaps += length(box.nearest(at) - at) < sizes.radius ? 1 : 0;
        for (const Point& other : arrangement.positions)
            overlaps += &other < &at && length(other - at) < 2 * sizes.radius ? 1 : 0;
    }
    return overlaps;
}

std::vector<std::string> labels_of(const std::vector<std::string>& names) {
    std::vector<std::string> labels;
    for (const NodeName& name : fit_names(graph_of(names), 25, 15).names) labels.push_back(name.label);
    return labels;
}

TEST(Layout, NothingOverlapsAtTheUsualSizes) {
    std::uint64_t seed = 0;
    for (const int nodes : {5, 13, 40}) {
        for (const double density : {0.4, 1.0, 2.5}) {
            for (const bool long_names : {false, true}) {
                const Graph graph = random_graph(nodes, density, long_names, ++seed);
                for (const NetworkKind kind : {NetworkKind::edges, NetworkKind::factors, NetworkKind::nodewise}) {
                    const NetworkFigure drawn = network_figure(graph, {.kind = kind, .edge_labels = true});
                    EXPECT_EQ(overlaps_in(graph, drawn.arrangement), 0)
                        << nodes << " nodes, seed " << seed << ", kind " << static_cast<int>(kind);
                }
            }
        }
    }
}

TEST(Layout, NothingOverlapsInADenseModel) {
    for (const auto& [nodes, density] : {std::pair{5, 40.0}, {13, 150.0}, {40, 12.0}}) {
        const Graph graph = random_graph(nodes, density, true, nodes);
        ASSERT_GT(graph.effects.size(), nodes > 5 ? legible_effects : 19);
        for (const NetworkKind kind : {NetworkKind::edges, NetworkKind::nodewise}) {
            const NetworkFigure drawn = network_figure(graph, {.kind = kind, .edge_labels = true});
            EXPECT_EQ(overlaps_in(graph, drawn.arrangement), 0) << nodes << " nodes";
        }
    }
}

TEST(Layout, NothingOverlapsWhereverAUserPutsTheNodes) {
    Random random(1, Purpose::test);
    for (const int nodes : {5, 13, 40}) {
        for (const double spread : {0.0, 1.0, 20.0, 100.0}) {
            const Graph graph = random_graph(nodes, 2, nodes != 13, nodes);
            std::vector<Point> positions(nodes);
            for (int v = 2; v < nodes; ++v) positions[v] = spread * Point{random.normal(), random.normal()};
            Layout layout = sized_for(graph);
            layout.positions = with_room(graph, layout.sizes, positions);
            const Arrangement arrangement =
                arrange(graph, NetworkKind::nodewise, layout, std::vector(graph.effects.size(), true));
            EXPECT_EQ(overlaps_in(graph, arrangement), 0) << nodes << " nodes, spread " << spread;
        }
    }
}

TEST(Layout, ALayoutInSmallUnitsKeepsItsShape) {
    const Graph graph = random_graph(3, 0, false, 1);
    const Proportions sizes = sized_for(graph).sizes;
    const std::vector<Point> at = with_room(graph, sizes, {{0, 0}, {32, 0}, {0, 24}});
    EXPECT_GT(at[2].y - at[0].y, 4 * sizes.radius);
    EXPECT_DOUBLE_EQ((at[1].x - at[0].x) / (at[2].y - at[0].y), 32.0 / 24);
}

TEST(Layout, NothingOverlapsInALargeModelOrOnACircle) {
    for (const int nodes : {1, 2, 3, 27, 250}) {
        const Graph graph = random_graph(nodes, nodes > 3 ? 1.2 : 0, true, 1);
        for (const bool circle : {false, true})
            EXPECT_EQ(overlaps_in(graph, network_figure(graph, {.circle = circle}).arrangement), 0) << nodes;
    }
}

TEST(Layout, AThickLoopKeepsClearOfTheArrowsAtAHub) {
    constexpr int nodes = 7;
    Model model;
    for (int v = 0; v < 2 * nodes; ++v)
        model.variables.push_back({.name = std::to_string(v), .lag = v / nodes, .source = v < nodes ? -1 : v - nodes});
    for (int v = 0; v < nodes - 2; ++v)
        model.effects.push_back({.variables = {0, nodes + v}, .weight = 0.3, .sign = 1});
    const Graph graph = graph_of(model);
    Layout layout = sized_for(graph);
    for (int v = 1; v < nodes; ++v) layout.positions[v] = (v < nodes - 2 ? 150 : 900) * direction(v / 4.0);
    const Arrangement drawn = arrange(graph, NetworkKind::edges, layout, std::vector(graph.effects.size(), false));
    for (const Point point : drawn.effects.at({0, nodes}).strokes.front().path) {
        for (int v = 1; v < nodes - 2; ++v)
            EXPECT_GT(distance({layout.positions[v], {}}, point), layout.sizes.thickest / 2 + 1);
    }
}

TEST(Names, LongOnesGiveWayToACodeAShortFormOrANumber) {
    EXPECT_EQ(labels_of({"gender", "Q12. I often feel blue", "concentration", "I do things according to a plan"}),
              (std::vector<std::string>{"gender", "Q12", "concent.", "4"}));
    EXPECT_EQ(labels_of({"concentration", "concentrating", "2"}), (std::vector<std::string>{"1", "#2", "2"}));
}

TEST(Names, AllFitTheirNodesAndDiffer) {
    for (const int nodes : {5, 13, 40, 150}) {
        Graph graph = random_graph(nodes, 0, true, nodes);
        graph.nodes[0].name = "不安と緊張を感じることがありましたか";
        graph.nodes[1].name = std::string(40, '_');
        graph.nodes[2].name = std::string(40, '7');
        const Layout layout = sized_for(graph);
        std::set<std::string> labels;
        for (const auto& [label, lines, font] : layout.names) {
            EXPECT_TRUE(labels.insert(label).second) << label;
            EXPECT_GE(font, 8);
            EXPECT_EQ(escaped(label), label);
            for (const std::string& line : lines) EXPECT_LT(text_width(line, font), 2 * layout.sizes.radius) << label;
        }
    }
}

TEST(Layout, UntanglesARing) {
    Graph graph = random_graph(12, 0, false, 1);
    for (int v = 0; v < 12; ++v) {
        const int a = 5 * v % 12;
        const int b = 5 * (v + 1) % 12;
        graph.effects.push_back({.variables = {std::min(a, b), std::max(a, b)}, .weight = 0.2});
    }
    const std::vector<Point> at = lay_out(graph, sized_for(graph).sizes);
    for (const Effect& one : graph.effects) {
        for (const Effect& other : graph.effects) {
            EXPECT_FALSE(crosses({at[one.variables[0]], at[one.variables[1]]},
                                 Segment{at[other.variables[0]], at[other.variables[1]]}));
        }
    }
}

TEST(Excerpt, KeepsTheStrongestAroundAVariableAndSaysWhatIsLeftOut) {
    Graph graph = graph_of({"a", "b", "c", "d", "e"});
    graph.effects = {{.variables = {0, 1}, .weight = 0.1},
                     {.variables = {0, 2}, .weight = -0.3},
                     {.variables = {3, 4}, .weight = 0.9},
                     {.variables = {0, 2, 3}, .weight = 0.2}};
    cut(graph, {.top = 1, .around = 0});
    ASSERT_EQ(graph.effects.size(), 2U);
    EXPECT_EQ(graph.effects[0].weight, -0.3);
    EXPECT_EQ(graph.effects[1].weight, 0.2);
    EXPECT_EQ(graph.notes, std::vector<std::string>{"Showing 1 moderation effect and the strongest pairwise effect of "
                                                    "a. Left out: 2 pairwise effects, 2 variables."});
}

}  // namespace
}  // namespace mnm::plot
