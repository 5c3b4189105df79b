#include "plot/network/graphml.hpp"

#include <fmt/format.h>

#include <cmath>
#include "base/text.hpp"
#include "plot/canvas/lettering.hpp"

namespace mnm::plot {
namespace {

constexpr std::string_view graphml_head = R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="format_version" for="graph" attr.name="format_version" attr.type="int"/>
<key id="notes" for="graph" attr.name="notes" attr.type="string"/>
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="node_kind" for="node" attr.name="kind" attr.type="string"/>
<key id="x" for="node" attr.name="x" attr.type="double"/>
<key id="y" for="node" attr.name="y" attr.type="double"/>
<key id="group" for="node" attr.name="group" attr.type="string"/>
<key id="predictability" for="node" attr.name="predictability" attr.type="double"/>
<key id="edge_kind" for="edge" attr.name="kind" attr.type="string"/>
<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
<key id="sign" for="edge" attr.name="sign" attr.type="int"/>
<key id="conflict" for="edge" attr.name="conflict" attr.type="boolean"/>
<key id="doubtful" for="edge" attr.name="doubtful" attr.type="boolean"/>
)";

constexpr std::string_view lag_key = R"(<key id="lag" for="edge" attr.name="lag" attr.type="int"/>
)";

std::string datum(std::string_view key, const auto& value) {
    return fmt::format(R"(<data key="{}">{}</data>)", key, escaped(fmt::format("{}", value)));
}

/// Graph programs let y grow upwards.
std::string graphml_node(const std::string& id, const std::string& label, std::string_view kind, Point at,
                         const std::string& more) {
    return fmt::format("<node id=\"{}\">{}{}{}{}{}</node>\n", id, datum("label", label), datum("node_kind", kind),
                       datum("x", std::round(at.x)), datum("y", 0 - std::round(at.y)), more);
}

std::string variable_id(std::size_t variable) {
    return fmt::format("v{}", variable + 1);
}

}  // namespace

std::string to_graphml(const Graph& graph, const Arrangement& arrangement) {
    std::string nodes;
    for (std::size_t v = 0; v < graph.nodes.size(); ++v) {
        const Node& node = graph.nodes[v];
        if (!node.shown) continue;
        const std::string more = (node.group < 0 ? "" : datum("group", graph.groups[node.group])) +
                                 (node.ring ? datum("predictability", *node.ring) : "");
        nodes += graphml_node(variable_id(v), node.name, "variable", arrangement.positions[v], more);
    }
    const bool directed = arrangement.kind == NetworkKind::nodewise || graph.directed();
    std::string edges;
    std::size_t factors = 0;
    for (const Effect& effect : graph.effects) {
        const std::string_view kind = effect.variables.size() == 3 ? "moderation"
                                      : graph.directed()           ? "lagged"
                                                                   : "pairwise";
        const Arrow arrow = graph.directed() ? arrow_of(graph.lagged, effect.variables) : Arrow{};
        const auto add_edge = [&](const std::string& from, const std::string& to, double weight, int sign) {
            edges += fmt::format("<edge source=\"{}\" target=\"{}\">{}{}{}{}{}{}</edge>\n", from, to,
                                 datum("edge_kind", kind), datum("weight", weight), datum("sign", sign),
                                 datum("conflict", effect.conflict), datum("doubtful", effect.doubtful),
                                 graph.directed() ? datum("lag", arrow.lag) : "");
        };
        if (is_plain_edge(effect, arrangement.kind)) {
            const auto ends =
                graph.directed() ? std::vector{arrow.predictors.front(), arrow.response} : effect.variables;
            add_edge(variable_id(ends[0]), variable_id(ends[1]), effect.weight, effect.sign);
            continue;
        }
        const std::string id = fmt::format("e{}", ++factors);
        nodes += graphml_node(id, effect_name(graph, effect.variables), kind,
                              arrangement.effects.at(effect.variables).mark, "");
        for (std::size_t i = 0; i < effect.variables.size(); ++i) {
            const std::string variable = variable_id(graph.node_of(effect.variables[i]));
            if (directed && std::isnan(effect.nodewise[i])) {  // An exogenous variable only feeds the effect.
                add_edge(variable, id, effect.weight, effect.sign);
            } else if (!directed || graph.directed()) {
                add_edge(id, variable, effect.weight, effect.sign);
            } else {
                add_edge(id, variable, effect.nodewise[i], nodewise_sign(effect, i));
            }
        }
    }
    return fmt::format("{}{}<graph edgedefault=\"{}\">\n{}{}\n{}{}</graph>\n</graphml>\n", graphml_head,
                       graph.directed() ? lag_key : "", directed ? "directed" : "undirected",
                       datum("format_version", 1), datum("notes", join(graph.notes, " ")), nodes, edges);
}

}  // namespace mnm::plot
