#include "methods/fit/inference/refits.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "methods/fit/hierarchy.hpp"

namespace mnm {
namespace {

constexpr std::size_t tests_per_task = 128;

}  // namespace

JobInput test_input(const Workspace& workspace, const TestBlocks& blocks) {
    JobInput input = workspace.input();
    input.add(blocks);
    return input;
}

Workspace plain_workspace(const Dataset& data, const Model& model, Executor& executor) {
    FitOptions options = model.options;
    options.select = Selection::fdr;
    options.overparameterize = false;
    FitSettings settings = plan_settings(data, options);
    settings.plan = {};
    return {data, model.scalings, std::move(settings), executor};
}

void SandwichVariance::add(MatrixView parts, Index first_row) {
    if (clusters_.empty()) return add_cross_products(totals_, parts, parts);
    for (Index j = 0; j < parts.columns; ++j) {
        for (Index i = 0; i < parts.rows; ++i) totals_[j][clusters_[first_row + i]] += parts[j][i];
    }
}

Matrix SandwichVariance::value() const {
    if (clusters_.empty()) return totals_;
    const auto count = static_cast<double>(totals_.rows);
    Matrix result = cross_products(totals_);
    for (double& entry : result.values) entry *= count / std::max(count - 1, 1.0);
    return result;
}

Refits::Refits(const JobInput& input)
    : work(input),
      clusters_(given.clusters.empty() ? 0 : std::ranges::max(given.clusters) + 1),
      parameters_(coding.layout.nodes()),
      once_(parameters_.size()),
      fits_(parameters_.size()) {
    for (const double weight : design.weights) weight_roots_.push_back(std::sqrt(weight));
    for (const EffectKey key : given.fitted) {
        const std::vector<int> variables = variables_of(key);
        for (const int node : variables) {
            const std::vector<Parameter> block = parameters_of(coding.layout, variables, node);
            parameters_[node].insert(parameters_[node].end(), block.begin(), block.end());
        }
    }
}

const Refit& Refits::of(int node) const {
    std::call_once(once_[node], [&] {
        fits_[node] = std::make_unique<Refit>(coding, design, weight_roots_, node, parameters_[node]);
    });
    return *fits_[node];
}

std::size_t batch_count(std::size_t tested) {
    return (tested + tests_per_task - 1) / tests_per_task;
}

std::vector<EffectKey> in_batch_order(std::vector<EffectKey> effects) {
    constexpr int variables_per_tile = 12;
    std::vector<std::pair<EffectKey, EffectKey>> tiled;
    tiled.reserve(effects.size());
    for (const EffectKey key : effects) {
        std::vector<int> tile = variables_of(key);
        for (int& variable : tile) variable /= variables_per_tile;
        tiled.emplace_back(effect_key(tile), key);
    }
    std::ranges::sort(tiled);
    for (std::size_t i = 0; i < effects.size(); ++i) effects[i] = tiled[i].second;
    return effects;
}

std::span<const EffectKey> Refits::batch(std::size_t index) const {
    const auto rest = given.tested.subspan(index * tests_per_task);
    return rest.first(std::min(tests_per_task, rest.size()));
}

Matrix Refits::variance(MatrixView parts) const {
    SandwichVariance sums = sandwich(parts.columns);
    sums.add(parts, 0);
    return sums.value();
}

double Refits::error_df() const {
    return clusters_ == 0 ? std::numeric_limits<double>::infinity() : static_cast<double>(clusters_ - 1);
}

Refit::Estimates Refits::estimates(int node, const Hypothesis& hypothesis) const {
    Refit::Estimates result = of(node).estimates(hypothesis);
    for (Index j = 0; clusters_ > 0 && j < result.duals.columns; ++j) {
        // A cluster pulls the estimate towards itself by its share of the information.
        std::vector<double> squares(design.rows);
        row_products(result.duals[j], result.duals[j], squares);
        const double total = dot(result.duals[j], result.duals[j]);
        std::vector<double> shares(clusters_);
        for (Index i = 0; total > 0 && i < design.rows; ++i) shares[given.clusters[i]] += squares[i] / total;
        for (Index i = 0; i < design.rows; ++i) result.influence[j][i] /= std::max(1 - shares[given.clusters[i]], 0.01);
    }
    return result;
}

std::vector<EffectKey> marginal_effects(const Coding& coding, EffectKey effect) {
    const std::vector<int> v = variables_of(effect);
    const auto is_gaussian = [&](int variable) { return coding.types[variable] == VariableType::gaussian; };
    if (!is_moderation(effect) || std::all_of(v.begin(), v.end(), is_gaussian)) return {};
    return {effect_key(v[0], v[1]), effect_key(v[0], v[2]), effect_key(v[1], v[2])};
}

void add_marginal_effects(const Coding& coding, const FitOptions& options, std::vector<EffectKey>& effects) {
    for (std::size_t i = effects.size(); i-- > 0;) {
        for (const EffectKey margin : marginal_effects(coding, effects[i])) {
            if (!responses_among(options, variables_of(margin)).empty()) effects.push_back(margin);
        }
    }
    sort_keys(effects);
}

Hypothesis hypothesis_of(const Coding& coding, EffectKey effect, int node) {
    Hypothesis hypothesis{parameters_of(coding.layout, variables_of(effect), node)};
    for (const EffectKey margin : marginal_effects(coding, effect)) {
        const std::vector<int> pair = variables_of(margin);
        if (pair[0] != node && pair[1] != node) continue;
        for (const Parameter parameter : parameters_of(coding.layout, pair, node))
            hypothesis.extra.push_back(parameter);
    }
    return hypothesis;
}

}  // namespace mnm
