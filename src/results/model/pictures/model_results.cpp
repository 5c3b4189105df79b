#include "results/model/pictures/model_results.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include <algorithm>
#include <map>
#include "base/bytes.hpp"
#include "base/error.hpp"
#include "methods/fit/repeated/networks.hpp"
#include "results/bootstrap/file.hpp"
#include "results/shared/node_groups.hpp"

namespace mnm::plot {
namespace {

void copy_groups(const Model& from, Model& to) {
    for (std::size_t v = 0; v < std::min(from.variables.size(), to.variables.size()); ++v)
        to.variables[v].group = from.variables[v].group;
}

}  // namespace

Graph whole_graph(const ResultFile& file) {
    const Archive root(file.root(), true);
    ModelFile content;
    if (!root.holds("series")) store_model(file.kind() == "bootstrap" ? root["model"] : root, content.model);
    store_other_models(root, content);
    Graph whole = graph_of(content.model);
    store_ties(root, content.ties, whole.nodes.size());
    if (!content.ties.empty()) {
        whole.effects = std::move(content.ties);
        for (const FixedValue& fixed : content.model.fixed) whole.nodes[whole.node_of(fixed.variable)].shown = true;
        return whole;
    }
    std::vector<std::vector<Effect>> lists = {whole.effects};
    for (const Model& model : content.series) lists.push_back(model.effects);
    // Networks beside the model have larger weights, which must not give them a larger say.
    const double own = largest_link(whole);
    for (const Model& model : content.beside) {
        const double factor = own > 0 ? own / std::max(own, largest_weight(model.effects)) : 1;
        for (Effect& effect : lists.emplace_back(effects_on(whole, model))) effect.weight *= factor;
    }
    whole.effects = united(lists);
    return whole;
}

std::vector<Effect> ties_for(const Model& model, const ResultFile& source) {
    const Graph whole = whole_graph(source);
    const std::map<std::string, int> index = nodes_by_name(graph_of(model.variables));
    std::vector<Effect> ties;
    for (const Effect& effect : whole.effects) {
        // One network of several may lack the lagged copies, or a variable.
        std::set<int> variables;
        for (const int v : effect.variables) {
            auto found = index.find(whole.nodes[v].name);
            if (found == index.end()) found = index.find(whole.nodes[whole.node_of(v)].name);
            if (found != index.end()) variables.insert(found->second);
        }
        if (variables.size() > 1)
            ties.push_back({.variables = {variables.begin(), variables.end()}, .weight = effect.weight});
    }
    return ties;
}

std::optional<Dataset> fitted_rows(const Model& model, Dataset data) {
    if (!is_repeated(data, model.options)) return data;
    if (model.options.network == Network::contemporaneous) return {};
    return rows_to_fit(data, model.options).table;
}

ModelResults read_model_results(const std::vector<ResultFile>& files, const Arguments& arguments) {
    ModelResults results;
    std::set<std::string> seen;
    for (const ResultFile& file : files) {
        if (file.kind() == "test") continue;
        file.require_kind({"model", "bootstrap"});
        Model model;
        std::string kind = file.kind();
        if (kind == "model") {
            ModelFile content = read_models_file(file);
            results.beside = std::move(content.beside);
            model = std::move(content.model);
            results.rows_dropped = content.rows_dropped;
            results.by = content.by;
            if (content.data) results.data = std::move(content.data);
        } else {
            Bootstrap bootstrap = read_bootstrap(file);
            model = bootstrap.model;
            if (!results.data) results.data = read_analysed_rows(file.root(), model);
            if (bootstrap.options.drop_cases) kind = "case-dropping bootstrap";
            (bootstrap.options.drop_cases ? results.case_drop : results.bootstrap) = std::move(bootstrap);
        }
        if (seen.empty() || kind == "model") results.whole = whole_graph(file);
        if (!seen.insert(kind).second) {
            throw InputError(
                fmt::format("'{}' is a second {}. Give at most one model, one bootstrap of it and one "
                            "with --drop-cases.",
                            file.name(), kind));
        }
        if (seen.size() == 1) {
            results.model = std::move(model);
            continue;
        }
        has_bridges(model) ? copy_groups(model, results.model) : copy_groups(results.model, model);
        if (pack(model) != pack(results.model)) {
            throw InputError(fmt::format("'{}' and '{}' are of different models. Give a model with its own bootstraps.",
                                         files.front().name(), file.name()));
        }
    }
    use_node_groups(arguments, results.model);
    for (std::optional<Bootstrap>* bootstrap : {&results.bootstrap, &results.case_drop}) {
        if (!*bootstrap) continue;
        copy_groups(results.model, (*bootstrap)->model);
        update_bridges(**bootstrap);
    }
    results.weighted = results.data && !results.data->weights.empty();
    if (results.data) results.data = fitted_rows(results.model, std::move(*results.data));
    return results;
}

std::vector<Predictability> predictability_of(const ModelResults& results) {
    if (!results.data || !results.model.fixed.empty() || results.model.options.bandwidth > 0) return {};
    return predictability(results.model, *results.data, predict(results.model, *results.data));
}

std::vector<double> ring_shares(const std::vector<Predictability>& figures) {
    std::vector<double> shares;
    shares.reserve(figures.size());
    for (const Predictability& one : figures) shares.push_back(std::isnan(one.r2) ? one.normalised_accuracy : one.r2);
    return shares;
}

}  // namespace mnm::plot
