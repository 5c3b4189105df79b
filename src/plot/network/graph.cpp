#include "plot/network/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "model/fixed_value.hpp"
#include "plot/canvas/lettering.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"

namespace mnm::plot {
namespace {

bool stronger(const Effect& a, const Effect& b) {
    return std::abs(a.weight) > std::abs(b.weight);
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

int Graph::group_called(const std::string& name) {
    if (name.empty()) return -1;
    const auto place = std::ranges::find(groups, name) - groups.begin();
    if (place == std::ssize(groups)) groups.push_back(name);
    return static_cast<int>(place);
}

Graph graph_of(const std::vector<std::string>& names) {
    Graph graph;
    for (const std::string& name : names) graph.nodes.push_back({.name = name});
    return graph;
}

Graph graph_of(const std::vector<Variable>& variables) {
    Graph graph;
    for (const Variable& variable : variables)
        graph.nodes.push_back(
            {.name = variable.name, .text = variable.text, .group = graph.group_called(variable.group)});
    return graph;
}

Graph graph_of(const Model& model, bool with_scales) {
    Graph graph = graph_of(model.variables);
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

std::map<std::string, int> nodes_by_name(const Graph& graph) {
    std::map<std::string, int> index;
    for (int v = 0; v < std::ssize(graph.nodes); ++v) index.emplace(graph.nodes[v].name, v);
    return index;
}

std::vector<Effect> effects_on(const Graph& graph, const Model& model) {
    const std::map<std::string, int> index = nodes_by_name(graph);
    if (!std::ranges::all_of(model.variables, [&](const Variable& one) { return index.contains(one.name); }))
        throw InputError("the networks of the file have different variables. Fit them again.");
    std::vector<Effect> effects = model.effects;
    for (Effect& effect : effects) {
        for (int& variable : effect.variables) variable = index.at(model.variables[variable].name);
    }
    return effects;
}

bool Quota::takes(const std::vector<int>& variables, bool wanted, bool changing) {
    Count& count = counts_[variables.size() == 3 ? Kind::moderation : changing ? Kind::changing : Kind::pairwise];
    wanted = wanted && excerpt_.admits(variables);
    count.full |= wanted && count.shown == most_;
    const bool taken = wanted && !count.full;
    ++(taken ? count.shown : count.left_out);
    return taken;
}

std::string Quota::note(const Graph& graph, std::string_view best, std::size_t hidden) const {
    const std::string pair = graph.directed() ? "lagged effect" : "pairwise effect";
    std::vector<std::string> shown;
    std::vector<std::string> left_out;
    for (const auto& [kind, count] : counts_) {
        const std::string noun = kind == Kind::moderation ? "moderation effect"
                                 : kind == Kind::changing ? "changing " + pair
                                                          : pair;
        if (count.left_out > 0) left_out.push_back(counted(count.left_out, noun));
        if (count.shown == 0) continue;
        const std::string chosen = fmt::format("{} {}", kind == Kind::changing ? "most" : best, noun);
        shown.push_back(!count.full ? counted(count.shown, noun)
                                    : "the " + (count.shown == 1 ? chosen : counted(count.shown, chosen)));
    }
    if (left_out.empty()) return "";
    if (hidden > 0) left_out.push_back(counted(hidden, "variable"));
    return fmt::format("Showing {}{}. Left out: {}.", shown.empty() ? "no effect" : join(shown, " and "),
                       excerpt_.around < 0 ? "" : " of " + graph.nodes[excerpt_.around].name, join(left_out, ", "));
}

void cut(Graph& graph, const Excerpt& excerpt) {
    Quota quota(excerpt, most_effects);
    const std::set changing(graph.changing.begin(), graph.changing.end());
    std::erase_if(graph.changing, [&](const std::vector<int>& pair) { return !quota.takes(pair, true, true); });
    std::set kept(graph.changing.begin(), graph.changing.end());
    for (const Effect& effect : strongest_first(graph.effects)) {
        const bool strong = effect.variables.size() == 3 || std::abs(effect.weight) >= excerpt.least;
        if (!changing.contains(effect.variables) && quota.takes(effect.variables, strong))
            kept.insert(effect.variables);
    }
    std::erase_if(graph.effects, [&](const Effect& effect) { return !kept.contains(effect.variables); });

    constexpr std::size_t crowd = 40;
    const std::size_t hidden = hide_unconnected(graph, excerpt.around < 0 ? crowd : 0, excerpt.around);
    std::string note = quota.note(graph, "strongest", hidden);
    if (note.empty() && hidden > 0) note = fmt::format("Left out: {} without any effect.", counted(hidden, "variable"));
    if (excerpt.least > 0) {
        graph.notes.push_back(fmt::format("{} weaker than {} are not drawn{}.", graph.directed() ? "Arrows" : "Edges",
                                          excerpt.least, changing.empty() ? "" : ", unless they change"));
    }
    if (!note.empty()) graph.notes.push_back(std::move(note));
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
    std::ranges::stable_sort(effects, {}, [](const Effect& effect) {
        return std::pair(effect.doubtful && effect.variables.size() == 3, -std::abs(effect.weight));
    });
    return effects;
}

double largest_weight(const std::vector<Effect>& effects) {
    double largest = 0;
    for (const Effect& effect : effects) largest = std::max(largest, std::abs(effect.weight));
    return largest;
}

double largest_link(const Graph& graph) {
    double largest = 0;
    for (const Effect& effect : graph.effects) {
        if (effect.variables.size() == 2 && !graph.is_loop(effect))
            largest = std::max(largest, std::abs(effect.weight));
    }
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
