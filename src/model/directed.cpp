#include "model/directed.hpp"

#include <algorithm>
#include <map>

namespace mnm {

int measured_count(const std::vector<Variable>& variables) {
    const auto is_measured = [](const Variable& variable) { return variable.lag == 0; };
    return static_cast<int>(std::partition_point(variables.begin(), variables.end(), is_measured) - variables.begin());
}

int predictor_at(const std::vector<Variable>& variables, int measured, int lag) {
    for (int v = measured_count(variables); v < std::ssize(variables); ++v) {
        if (variables[v].source == measured && variables[v].lag == lag) return v;
    }
    return measured;
}

std::vector<int> predictors_of(const std::vector<Variable>& variables, int measured) {
    std::vector<int> copies;
    for (int v = measured_count(variables); v < std::ssize(variables); ++v) {
        if (variables[v].source == measured) copies.push_back(v);
    }
    return copies.empty() ? std::vector{measured} : copies;
}

Arrow arrow_of(const std::vector<Variable>& variables, std::span<const int> effect) {
    Arrow arrow{.lag = variables[measured_count(variables)].lag};
    for (const int index : effect) {
        const Variable& variable = variables[index];
        if (variable.lag == 0 && !variable.trait) {
            arrow.response = index;
            continue;
        }
        arrow.predictors.push_back(measured_index(variables, index));
        if (variable.lag > 0) arrow.lag = variable.lag;
    }
    std::sort(arrow.predictors.begin(), arrow.predictors.end());
    return arrow;
}

std::vector<int> variables_of(const std::vector<Variable>& variables, const Arrow& arrow) {
    std::vector<int> effect{arrow.response};
    for (const int predictor : arrow.predictors) effect.push_back(predictor_at(variables, predictor, arrow.lag));
    std::sort(effect.begin(), effect.end());
    return effect;
}

bool forms_arrow(const std::vector<Variable>& variables, std::span<const int> effect) {
    if (!is_lagged(variables)) return true;
    const auto is_present = [&](int v) { return variables[v].lag == 0 && !variables[v].trait; };
    const int lag = variables[std::ranges::max(effect)].lag;
    return std::ranges::count_if(effect, is_present) == 1 &&
           std::ranges::all_of(effect, [&](int v) { return variables[v].lag == 0 || variables[v].lag == lag; });
}

EffectCounts count_effects(const std::vector<Variable>& variables, const FitOptions& options,
                           std::span<const int> left_out) {
    const EffectCounts undirected = count_effects(static_cast<int>(variables.size()), options, left_out);
    if (!is_lagged(variables)) return undirected;
    struct Predictors {
        double all = 0;
        double others = 0;  ///< Those that are no moderators.

        [[nodiscard]] double products() const { return (all * (all - 1) - others * (others - 1)) / 2; }
    };
    double responses = 0;
    std::map<int, Predictors> at_lag;
    Predictors traits;
    for (int v = 0; v < std::ssize(variables); ++v) {
        if (std::ranges::count(left_out, v) > 0) continue;
        responses += is_exogenous(options, v) ? 0 : 1;
        if (variables[v].lag == 0 && !variables[v].trait) continue;
        Predictors& own = variables[v].trait ? traits : at_lag[variables[v].lag];
        ++own.all;
        if (options.moderation != Moderation::all && !std::ranges::binary_search(options.moderators, v)) ++own.others;
    }
    EffectCounts counts{responses * traits.all, responses * traits.products()};
    for (const auto& [lag, own] : at_lag) {
        counts.pairs += responses * own.all;
        counts.triples +=
            responses * (Predictors{own.all + traits.all, own.others + traits.others}.products() - traits.products());
    }
    return {counts.pairs, options.moderation == Moderation::triples ? undirected.triples : counts.triples};
}

}  // namespace mnm
