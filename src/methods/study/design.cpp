#include "methods/study/design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/random.hpp"
#include "methods/study/study.hpp"

namespace mnm {
namespace {

constexpr int most_neighbours = 4;
constexpr int isolated_variables = 8;
constexpr int star_variables = 20;

/// The places of the paper's types in `effect_types`.
enum PaperType : std::size_t { pairwise_unmoderated, pairwise_moderated, moderation_partial, moderation_full };

using GraphEdge = std::array<int, 2>;

void add_pairwise(DesignedModel& model, GraphEdge edge, double weight, std::size_t type) {
    add_term(model.generator, {{edge[0]}, {edge[1]}}, weight);
    model.targets.push_back({effect_key(edge), weight > 0 ? 1 : -1, type});
}

void add_moderation(DesignedModel& model, GraphEdge edge, int moderator, double weight, PaperType type) {
    if (type == moderation_partial) add_pairwise(model, edge, weight, pairwise_moderated);
    add_term(model.generator, {{edge[0]}, {edge[1]}, {moderator}}, weight);
    model.moderated.push_back({effect_key(edge), effect_key(edge[0], edge[1], moderator)});
    model.targets.push_back({model.moderated.back().triple, weight > 0 ? 1 : -1, type});
}

/// Distinct edges, uniform among the graphs in which no node has more than two.
std::vector<GraphEdge> draw_edges(int nodes, std::size_t count, Random& random) {
    constexpr int most_attempts = 10'000'000;
    std::vector<GraphEdge> edges;
    std::vector<int> degrees;
    for (int attempt = 0; attempt < most_attempts && count <= static_cast<std::size_t>(nodes); ++attempt) {
        edges.clear();
        degrees.assign(nodes, 0);
        while (edges.size() < count) {
            const auto a = static_cast<int>(random.below(nodes));
            const auto b = static_cast<int>(random.below(nodes));
            const GraphEdge edge{std::min(a, b), std::max(a, b)};
            if (a == b || std::find(edges.begin(), edges.end(), edge) != edges.end()) continue;
            if (++degrees[a] > 2 || ++degrees[b] > 2) break;
            edges.push_back(edge);
        }
        if (edges.size() == count) return edges;
    }
    throw InputError(
        fmt::format("{} random edges do not fit among the {} variables besides the moderator, with at most two at "
                    "each. Lower --edges-per-type or raise --graph-size.",
                    count, nodes));
}

DesignedModel paper_model(const StudyOptions& options, std::size_t index) {
    const int moderator = options.variables - 1;
    DesignedModel model{gaussian_generator(options.variables), {moderator}};
    Random random(options.fit.seed, Purpose::graph, index);
    const std::vector<GraphEdge> edges = draw_edges(moderator, 3 * options.edges_per_type, random);
    for (std::size_t e = 0; e < edges.size(); e += 3) {
        add_pairwise(model, edges[e], options.effect_size, pairwise_unmoderated);
        add_moderation(model, edges[e + 1], moderator, options.effect_size, moderation_partial);
        add_moderation(model, edges[e + 2], moderator, options.effect_size, moderation_full);
    }
    return model;
}

/// V1 moderates V2 - V3 fully, V4 moderates V5 - V6 partly, and V7 - V8 is unmoderated.
DesignedModel isolated_model(double weight) {
    DesignedModel model{gaussian_generator(isolated_variables), {0, 3}};
    add_moderation(model, {1, 2}, 0, weight, moderation_full);
    add_moderation(model, {4, 5}, 3, weight, moderation_partial);
    add_pairwise(model, {6, 7}, weight, pairwise_unmoderated);
    return model;
}

DesignedModel star_model(int neighbours, double weight) {
    DesignedModel model{gaussian_generator(star_variables)};
    for (int v = 1; v <= neighbours; ++v) add_pairwise(model, {0, v}, weight, neighbours - 1);
    return model;
}

/// Each answer is rarer than the one before by a ratio between 0.25 and 0.6, which gives a skewness of 2.2 to 1.0.
DesignedModel item_model(int variables) {
    DesignedModel model{gaussian_generator(variables), {variables - 1}};
    for (int v = 0; v < variables; ++v) {
        Conditional& item = model.generator.conditionals[v];
        item.variable.type = VariableType::categorical;
        item.variable.categories = {"1", "2", "3", "4", "5"};
        const double step = std::log(0.6 - 0.35 * v / (variables - 1));
        item.intercepts = {0, step, 2 * step, 3 * step, 4 * step};
    }
    return model;
}

}  // namespace

std::vector<EffectType> effect_types(StudyDesign design) {
    if (design == StudyDesign::null) return {};
    if (design != StudyDesign::neighbors) {
        return {
            {"pairwise_unmoderated"}, {"pairwise_moderated"}, {"moderation_partial", true}, {"moderation_full", true}};
    }
    std::vector<EffectType> types;
    for (int count = 1; count <= most_neighbours; ++count) types.push_back({fmt::format("neighbors_{}", count)});
    return types;
}

std::vector<std::string> study_names(const StudyOptions& options) {
    const int count = options.design == StudyDesign::isolated    ? isolated_variables
                      : options.design == StudyDesign::neighbors ? star_variables
                                                                 : options.variables;
    std::vector<std::string> names;
    for (int v = 1; v <= count; ++v) names.push_back(fmt::format("V{}", v));
    return names;
}

std::size_t model_count(const StudyOptions& options) {
    return options.replications * (options.design == StudyDesign::neighbors ? most_neighbours : 1);
}

DesignedModel designed_model(const StudyOptions& options, std::size_t index) {
    switch (options.design) {
        case StudyDesign::paper:
            return paper_model(options, index);
        case StudyDesign::isolated:
            return isolated_model(options.effect_size);
        case StudyDesign::neighbors:
            return star_model(static_cast<int>(index % most_neighbours) + 1, options.effect_size);
        default:
            return item_model(options.variables);
    }
}

DrawnSample draw_designed(const DesignedModel& model, std::size_t rows, std::uint64_t seed) {
    SerialExecutor serial;
    DrawnSample sample = draw_sample(model.generator, {rows, seed}, serial);
    for (Column& column : sample.data.columns) column.variable = {column.variable.name};
    return sample;
}

}  // namespace mnm
