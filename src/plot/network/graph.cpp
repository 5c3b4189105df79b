#include "plot/network/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "data/names.hpp"
#include "model/fixed_value.hpp"
#include "plot/canvas/lettering.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"

namespace mnm::plot {
namespace {

bool stronger(const Effect& a, const Effect& b) {
    return std::abs(a.weight) > std::abs(b.weight);
}

std::size_t count_triples(const std::vector<Effect>& effects) {
    return std::count_if(effects.begin(), effects.end(), [](const Effect& e) { return e.variables.size() == 3; });
}

/// Returns the number of nodes that it hid.
std::size_t hide_unconnected(Graph& graph, std::size_t tolerated, int spared) {
    std::vector<bool> unconnected(graph.nodes.size());
    for (std::size_t v = 0; v < graph.nodes.size(); ++v) unconnected[v] = graph.nodes[v].shown;
    if (spared >= 0) unconnected[spared] = false;
    for (const Effect& effect : graph.effects) {
        for (const int v : effect.variables) unconnected[graph.node_of(v)] = false;
    }
    const std::size_t count = std::count(unconnected.begin(), unconnected.end(), true);
    if (count <= tolerated) return 0;
    for (std::size_t v = 0; v < graph.nodes.size(); ++v) graph.nodes[v].shown &= !unconnected[v];
    return count;
}

}  // namespace

Graph graph_of(const std::vector<std::string>& names) {
    Graph graph;
    for (const std::string& name : names) graph.nodes.push_back({.name = name});
    return graph;
}

Graph graph_of(const Model& model, bool with_scales) {
    Graph graph = graph_of(names_of(model.variables));
    graph.effects = model.effects;
    if (is_lagged(model.variables)) graph.lagged = model.variables;
    for (std::size_t v = 0; v < graph.nodes.size(); ++v) graph.nodes[v].shown = model.variables[v].lag == 0;
    std::vector<std::string> values;
    for (const FixedValue& fixed : model.fixed) {
        graph.nodes[fixed.variable].shown = false;
        std::string text = fixed_text(model, fixed);
        if (const std::string origin = origin_of(model, fixed.variable); !origin.empty()) text += " from " + origin;
        if (std::ranges::count(values, text) == 0) values.push_back(std::move(text));  // Once for all lags.
    }
    if (!values.empty()) graph.notes.push_back("Conditioned on " + join(values, ", ") + ".");
    if (std::string scales = scale_warning(model.variables, model.effects); with_scales && !scales.empty())
        graph.notes.push_back(std::move(scales));
    if (model.options.bandwidth > 0) {
        graph.notes.push_back(
            fmt::format("At time {:.2g}, where 0 is the start and 1 the end.", model.options.at_time));
    }
    return graph;
}

void cut(Graph& graph, const Excerpt& excerpt) {
    auto& effects = graph.effects;
    const std::size_t triples = count_triples(effects);
    const std::size_t pairs = effects.size() - triples;
    std::erase_if(effects, [&](const Effect& effect) { return !excerpt.admits(effect.variables); });
    const std::string involving = excerpt.around < 0 ? "" : " of " + graph.nodes[excerpt.around].name;
    const bool capped = excerpt.top_or(most_effects) < effects.size();
    if (capped) {
        effects = strongest_first(std::move(effects));
        effects.resize(excerpt.top_or(most_effects));
    }
    if (!capped && excerpt.around < 0) {
        constexpr std::size_t crowd = 40;
        if (const std::size_t hidden = hide_unconnected(graph, crowd, -1); hidden > 0) {
            graph.notes.push_back(fmt::format("Left out: {} variables without any effect.", hidden));
        }
        return;
    }
    const std::size_t hidden = hide_unconnected(graph, 0, excerpt.around);
    const std::size_t shown_triples = count_triples(effects);
    std::vector<std::string> left_out;
    for (const auto& [count, noun] :
         {std::pair{pairs - (effects.size() - shown_triples), graph.directed() ? "lagged effect" : "pairwise effect"},
          {triples - shown_triples, "moderation effect"},
          {hidden, "variable"}}) {
        if (count > 0) left_out.push_back(counted(count, noun));
    }
    graph.notes.push_back(fmt::format("Showing the {}{}. Left out: {}.",
                                      counted(effects.size(), capped ? "strongest effect" : "effect"), involving,
                                      left_out.empty() ? "nothing" : join(left_out, ", ")));
}

std::vector<Effect> united(const std::vector<std::vector<Effect>>& lists) {
    std::map<std::vector<int>, Effect> largest;
    for (const auto& list : lists) {
        for (const Effect& effect : list) {
            Effect& known = largest.try_emplace(effect.variables, effect).first->second;
            const bool conflict = known.conflict || effect.conflict;
            const bool doubtful = known.doubtful || effect.doubtful;
            if (stronger(effect, known)) known = effect;
            known.doubtful = doubtful;
            known.conflict = conflict;
        }
    }
    std::vector<Effect> effects;
    effects.reserve(largest.size());
    for (const auto& entry : largest) effects.push_back(entry.second);
    return effects;
}

std::vector<Effect> strongest_first(std::vector<Effect> effects) {
    std::stable_sort(effects.begin(), effects.end(), stronger);
    return effects;
}

double largest_weight(const std::vector<Effect>& effects) {
    double largest = 0;
    for (const Effect& effect : effects) largest = std::max(largest, std::abs(effect.weight));
    return largest;
}

int nodewise_sign(const Effect& effect, std::size_t place) {
    if ((effect.sign == 0 && !effect.conflict) || effect.nodewise[place] == 0) return 0;
    return effect.nodewise[place] < 0 ? -1 : 1;
}

std::string effect_name(const Graph& graph, const std::vector<int>& variables) {
    if (graph.directed()) {
        const auto [response, lag, predictors] = arrow_of(graph.lagged, variables);
        return join(effect_variables(graph.lagged, predictors), " × ") + " → " + graph.nodes[response].name +
               (graph.lagged.back().lag > 1 ? fmt::format(" (lag {})", lag) : "");
    }
    std::string name;
    for (const int v : variables) name += (v == variables.front() ? "" : " – ") + graph.nodes[v].name;
    return name;
}

std::string held_name(const Model& model, int variable) {
    return (model.variables[variable].lag > 0 ? "earlier " : "") +
           model.variables[measured_index(model.variables, variable)].name;
}

std::string origin_of(const Model& model, int variable) {
    if (!model.variables[variable].centred) return "";
    return model.options.network == Network::contemporaneous ? "its predicted value" : "the person's mean";
}

std::string fixed_text(const Model& model, const FixedValue& fixed) {
    std::string value = value_label(model, fixed);
    if (model.variables[fixed.variable].type != VariableType::categorical) {
        for (std::size_t at = value.find('-'); at != std::string::npos; at = value.find('-')) value.replace(at, 1, "−");
    }
    return held_name(model, fixed.variable) + " = " + value;
}

std::vector<std::string> doubt_notes(const Graph& graph, const std::vector<Effect>& effects) {
    std::vector<Variable> variables;
    variables.reserve(graph.nodes.size());
    for (const Node& node : graph.nodes) variables.push_back({node.name});
    const std::string warning = doubt_warning(graph.directed() ? graph.lagged : variables, effects);
    return warning.empty() ? std::vector<std::string>{} : std::vector{warning};
}

std::vector<std::string> conflict_notes(const Graph& graph, const std::vector<Effect>& effects,
                                        const std::string& where) {
    constexpr std::size_t listed = 5;
    std::vector<std::string> notes;
    std::size_t conflicts = 0;
    for (const Effect& effect : effects) {
        if (!effect.conflict || ++conflicts > listed) continue;
        std::vector<std::string> estimates;
        for (std::size_t i = 0; i < effect.nodewise.size(); ++i) {
            if (std::isnan(effect.nodewise[i])) continue;
            estimates.push_back(decimal_text(effect.nodewise[i], 3) + " on " + graph.nodes[effect.variables[i]].name);
        }
        notes.push_back(fmt::format("Sign conflict in {}: the regressions give {}.",
                                    effect_name(graph, effect.variables) + where, join(estimates, ", ")));
    }
    if (conflicts > listed) {
        notes.push_back(fmt::format("Also {}{}; the table of effects lists them.",
                                    counted(conflicts - listed, "further sign conflict"), where));
    }
    return notes;
}

}  // namespace mnm::plot
