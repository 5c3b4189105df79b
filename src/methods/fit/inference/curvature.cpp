#include "methods/fit/inference/curvature.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "methods/fit/fit.hpp"

namespace mnm {

std::vector<Statistic> curvature_tests(const Refits& refits, EffectKey triple) {
    const Layout& layout = refits.coding.layout;
    const std::vector<int> variables = variables_of(triple);
    std::vector<Statistic> tests;
    for (const int node : responses_among(refits.options, variables)) {
        Hypothesis hypothesis{parameters_of(layout, variables, node)};
        for (const int other : variables) {
            if (other == node) continue;
            for (const auto& [term, level] : parameters_of(layout, std::array{node, other}, node)) {
                hypothesis.extra.push_back({term, level});
                if (refits.coding.types[other] != VariableType::categorical)
                    hypothesis.extra.push_back({{term.first, term.first}, level});
            }
        }
        const Refit::Estimates estimates = refits.estimates(node, hypothesis);
        const Matrix variance = refits.variance(estimates.influence);
        Statistic& test = tests.emplace_back(quadratic_form(variance, estimates.values));
        test.error_df = refits.error_df();
        if (estimates.values.size() > 1) continue;
        test.estimate = estimates.values[0];
        test.variance = variance[0][0];
    }
    return tests;
}

void judge_curvature(const FitOptions& options, std::span<const Statistic> tests, Effect& effect) {
    effect.curvature_z.clear();
    for (auto test = tests.begin(); const int variable : effect.variables) {
        if (is_exogenous(options, variable)) {
            effect.curvature_z.push_back(std::numeric_limits<double>::quiet_NaN());
            continue;
        }
        const bool contrary = test->estimate * (effect.sign < 0 ? -1 : 1) < 0;
        effect.curvature_z.push_back((contrary ? -1 : 1) * normal_score(*test++));
    }
    effect.doubtful = std::ranges::any_of(effect.curvature_z, [](double z) { return z < normal_quantile; });
}

Effect checked_for_curvature(const Dataset& data, const Model& model, Effect effect) {
    SerialExecutor serial;
    const Workspace work = plain_workspace(data, model, serial);
    std::vector<EffectKey> fitted;
    fitted.reserve(model.effects.size());
    for (const Effect& one : model.effects) fitted.push_back(effect_key(one.variables));
    add_marginal_effects(work.settings.coding, model.options, fitted);
    const JobInput input = test_input(work, {.fitted = fitted, .clusters = data.clusters});
    const std::vector<Statistic> tests = curvature_tests(Refits(input), effect_key(effect.variables));
    if (std::ranges::all_of(tests, [](const Statistic& test) { return test.df > 0; }))
        judge_curvature(model.options, tests, effect);
    return effect;
}

}  // namespace mnm
