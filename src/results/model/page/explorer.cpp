#include "results/model/page/explorer.hpp"

#include <nlohmann/json.hpp>
#include <set>
#include <utility>

#include <algorithm>
#include "model/fixed_value.hpp"
#include "model/words.hpp"
#include "plot/canvas/lettering.hpp"
#include "plot/charts/histogram.hpp"
#include "report/json.hpp"
#include "results/model/pictures/curve.hpp"

namespace mnm::page {
namespace {

/// The pairs whose weights a slider can change.
std::set<std::vector<int>> movable_pairs(const Model& model) {
    std::set<std::vector<int>> pairs;
    for (const Effect& effect : model.effects) {
        if (effect.variables.size() < 3) continue;
        for (const ModeratedPair pair : plot::readings_of(model, effect.variables)) pairs.insert({pair.a, pair.b});
    }
    return pairs;
}

/// Adds those of the pairs that the excerpt left out, and with weight 0 those that have no effect yet.
void add_movable_edges(plot::Graph& graph, const Model& model, const std::set<std::vector<int>>& pairs) {
    std::vector<Effect> edges;
    for (const std::vector<int>& pair : pairs) {
        if (!graph.nodes[graph.node_of(pair[0])].shown || !graph.nodes[graph.node_of(pair[1])].shown) continue;
        const Effect* effect = find_effect(model.effects, effect_key(pair));
        edges.push_back(effect != nullptr ? *effect : Effect{.variables = pair, .nodewise = {0, 0}});
    }
    const auto present = [](const Effect& effect) { return effect.weight != 0; };
    const auto before = std::ranges::count_if(graph.effects, present);
    graph.effects = plot::united({graph.effects, edges});
    if (std::ranges::count_if(graph.effects, present) > before)
        graph.notes.emplace_back("The edges that a slider can change are drawn all the same.");
}

/// Takes the list of what the nodes stand for out of the picture, which it would shrink, and returns it as HTML.
std::string take_items(plot::Figure& figure) {
    std::string list;
    std::vector<plot::Key>& keys = figure.legend.emplace_back();
    for (auto& [heading, items] : std::exchange(figure.items, {})) {
        if (!items.empty()) {
            list += heading.meaning.empty() ? "<ul>" : "<h4>" + plot::escaped(heading.meaning) + "</h4><ul>";
            for (const auto& [label, text] : items)
                list += "<li><b>" + plot::escaped(label) + "</b> " + plot::escaped(text) + "</li>\n";
            list += "</ul>\n";
        }
        if (!heading.meaning.empty()) keys.push_back(std::move(heading));
    }
    return list.empty() ? "" : R"(<div id="items">)" + list + "</div>\n";
}

/// Round values over the observed range: `count` of them, from `first` times `step` on.
Json stops_json(const Model& model, int index) {
    const Variable& variable = model.variables[index];
    const Scaling& scaling = model.scalings[index];
    double step = plot::round_step((scaling.max - scaling.min) / 120);
    if (variable.type == VariableType::count) step = std::max(step, 1.0);
    const double first = std::ceil(scaling.min / step - 1e-9);
    const int count = static_cast<int>(std::floor(scaling.max / step + 1e-9) - first) + 1;
    Json json = {{"first", first}, {"step", step}, {"count", count}};
    // A transform is tabulated, since the nonparanormal one consists of the observed values.
    for (int i = 0; i < count && variable.transform != Transform::none; ++i) {
        json["scores"].push_back(
            on_model_scale(model, {index, std::clamp((first + i) * step, scaling.min, scaling.max)}));
    }
    return json;
}

Json variables_json(const plot::ModelResults& results, const std::vector<int>& moderators) {
    const Model& model = results.model;
    std::vector<bool> movable(model.variables.size());
    for (const int v : moderators) movable[v] = true;
    for (const Effect& effect : model.effects) {
        for (const int v : effect.variables) movable[v] = movable[v] || effect.variables.size() == 3;
    }
    for (int v = 0; v < std::ssize(movable); ++v) {
        if (model.variables[v].lag > 0 && movable[plot::first_predictor(model, v)]) movable[v] = true;
    }
    Json list = Json::array();
    for (int v = 0; v < std::ssize(model.variables); ++v) {
        const Variable& variable = model.variables[v];
        Json& json = list.emplace_back(Json{{"name", plot::held_name(model, v)},
                                            {"node", measured_index(model.variables, v)},
                                            {"lag", variable.lag},
                                            {"origin", plot::origin_of(model, v)},
                                            {"type", type_words(variable.type)},
                                            {"categories", variable.categories},
                                            {"mean", model.scalings[v].mean},
                                            {"sd", model.scalings[v].sd}});
        if (!movable[v]) continue;
        if (variable.categories.empty()) json["stops"] = stops_json(model, v);
        if (!results.data) continue;
        for (const plot::Bin& bin : plot::bins_of(results.data->columns[v].values)) {
            json["bins"].push_back({static_cast<float>(bin.low), static_cast<float>(bin.high), bin.count});
        }
    }
    return list;
}

Json terms_json(const Model& unheld) {
    Json terms = Json::array();
    for (const NodeFit& fit : unheld.nodes) {
        for (const Coefficient& one : fit.coefficients) {
            if (std::max(one.first.variable, one.second.variable) >= std::ssize(unheld.variables)) continue;
            terms.push_back({fit.node, one.category, one.first.variable, one.first.level, one.second.variable,
                             one.second.level, one.value, one.scale});
        }
    }
    return terms;
}

Json effects_json(const Model& model) {
    Json list = Json::array();
    for (const Effect& effect : model.effects) {
        list.push_back({{"variables", effect.variables},
                        {"weight", effect.weight},
                        {"sign", effect.sign},
                        {"conflict", effect.conflict},
                        {"doubtful", effect.doubtful},
                        {"nodewise", effect.nodewise}});
    }
    return list;
}

/// For the strongest moderation effects: a band takes a pass over all replicates.
Json bands_json(const Bootstrap& bootstrap) {
    const std::size_t most = std::max<std::size_t>(20, 30000 / (bootstrap.replicates.size() + 1));
    Json bands = Json::array();
    for (const Effect& effect : plot::strongest_first(bootstrap.model.effects)) {
        if (effect.variables.size() < 3 || bands.size() >= 3 * most) continue;
        for (const ModeratedPair pair : plot::readings_of(bootstrap.model, effect.variables)) {
            const plot::Band band = plot::bootstrap_band(bootstrap, pair, 21);
            Json points = Json::array();
            for (std::size_t i = 0; i < band.lower.size(); ++i)
                points.push_back({band.lower[i].x, band.lower[i].y, band.upper[i].y});
            bands.push_back({{"variables", {pair.a, pair.b, pair.moderator}}, {"points", points}});
        }
    }
    return bands;
}

/// What the script needs to redraw an effect as `draw_network` would, and where its number goes.
Json drawing_json(const plot::Graph& graph, const plot::Arrangement& arrangement) {
    Json places = Json::array();
    for (const auto& [variables, place] : arrangement.effects) {
        const plot::Point at = place.numbers.empty() ? place.mark : place.numbers.front().room.centre();
        places.push_back({{"variables", variables}, {"x", std::round(at.x)}, {"y", std::round(at.y)}});
    }
    const plot::LineScale scale = plot::line_scale(graph, arrangement.kind);
    return {{"scale", scale.thickest},
            {"opaque", scale.opaque},
            {"palest", plot::palest},
            {"constant", plot::constant_colour},
            {"thinnest", plot::thinnest},
            {"thickest", arrangement.sizes.thickest},
            {"colours", {plot::colour::negative, plot::colour::unsigned_effect, plot::colour::positive}},
            {"darker", plot::moderation_colours},
            {"places", places}};
}

Json times_json(const std::vector<Model>& series) {
    Json times = Json::array();
    for (const Model& model : series) {
        times.push_back({{"time", model.options.at_time},
                         {"rows", std::round(model.row_use.total_weight)},
                         {"effects", effects_json(model)},
                         {"terms", terms_json(condition(model, {}))}});
    }
    return times;
}

}  // namespace

void add_explorer(Page& page, const plot::ModelResults& results, const plot::NetworkOptions& options,
                  const std::vector<Model>& series) {
    const Model& model = results.model;
    const Model unheld = condition(model, {});
    const std::vector<int> moderators = plot::moderators_of(model);
    plot::Graph graph = dressed(plot::graph_of(model), options);
    const std::set<std::vector<int>> movable = movable_pairs(model);
    add_movable_edges(graph, model, movable);
    auto [figure, drawn] = network_figure(graph, options);
    const std::string items = take_items(figure);
    drawn.sizes.number = 13;
    std::vector<bool> pairs;
    pairs.reserve(graph.effects.size());
    for (const Effect& effect : graph.effects) pairs.push_back(movable.contains(effect.variables));
    const plot::Arrangement numbered = arrange(graph, drawn.kind, drawn, pairs);

    page.markup(R"(<div id="explorer">)");
    page.figure(figure);
    page.markup("</div>\n" + items);
    const Json json = {{"rule", rule_words(model.options.rule)},
                       {"combine", combine_words(model.options.combine)},
                       {"overparameterize", model.options.overparameterize},
                       {"variables", variables_json(results, moderators)},
                       {"moderators", moderators},
                       {"exogenous", model.options.exogenous},
                       {"effects", effects_json(model)},
                       {"terms", terms_json(unheld)},
                       {"times", times_json(series)},
                       {"replicates", results.bootstrap ? results.bootstrap->replicates.size() : 0},
                       {"bands", results.bootstrap ? bands_json(*results.bootstrap) : Json::array()},
                       {"drawing", drawing_json(graph, numbered)}};
    page.data("model", json_text(json));
}

}  // namespace mnm::page
