#include <algorithm>
#include <cmath>

#include "methods/fit/hierarchy.hpp"
#include "methods/fit/inference/curvature.hpp"
#include "methods/fit/inference/discoveries.hpp"
#include "methods/fit/inference/fdr.hpp"
#include "methods/fit/inference/interval.hpp"
#include "methods/fit/inference/score_test.hpp"
#include "methods/fit/nodewise/node_fit.hpp"
#include "model/combine.hpp"

namespace mnm {
namespace {

/// A task is a regression or, after those, a batch of tests. So a rank fits no regression twice.
Bytes final_part(const Refits& refits, std::size_t task) {
    const std::vector<int>& responses = refits.work.responses;
    if (task < responses.size()) {
        const Refit& refit = refits.of(responses[task]);
        const Selected selected{.solution = refit.solution(), .point = {.deviance = refit.deviance()}};
        return pack(FinalFit{
            {report_node(refits.work, candidates_of(responses[task], refits.options), selected, Threshold::none)}});
    }
    FinalFit part;
    const std::span<const EffectKey> keys = refits.batch(task - responses.size());
    std::vector<Statistic> tests = score_tests(refits, keys);
    add_weights(refits, keys, tests);
    for (const Statistic& test : tests) {
        const EffectKey key = keys[part.tests.size()];
        EffectTest& effect = part.tests.emplace_back(EffectTest{key, test});
        if (is_moderation(key)) effect.curvature = curvature_tests(refits, key);
    }
    return pack(part);
}

const JobKind final_tasks{"fdr final fit", tasks_on<Refits, final_part>};

/// Before the adjustment. A pair whose two regressions disagree on its direction is no finding.
double own_p_value(const Model& model, const Effect& effect, Statistic test) {
    if (has_sign(model, effect.variables)) {
        if (effect.sign == 0 || (effect.conflict && effect.variables.size() == 2)) return 1;
        test.chi_square = std::min(test.chi_square, effect.weight * effect.weight / test.variance);
    }
    return std::pow(p_value(test), effect.variables.size() == 3 ? model.null_exponent : 1);
}

}  // namespace

FinalFit final_fit(const Dataset& data, const Model& model, const Shortlist& shortlist, Executor& executor) {
    const Workspace work = plain_workspace(data, model, executor);
    std::vector<EffectKey> fitted = shortlist.tested;
    fitted.insert(fitted.end(), shortlist.held.begin(), shortlist.held.end());
    add_marginal_effects(work.settings.coding, model.options, fitted);
    const std::size_t regressions = model.variables.size() - model.options.exogenous.size();
    const std::vector<EffectKey> tested = in_batch_order(shortlist.tested);
    FinalFit fit;
    executor.run({final_tasks, "parts of the final fit", regressions + batch_count(tested.size()),
                  test_input(work, {fitted, tested, data.clusters})},
                 [&](std::size_t, ByteView bytes) {
                     const auto part = unpack<FinalFit>(bytes);
                     fit.nodes.insert(fit.nodes.end(), part.nodes.begin(), part.nodes.end());
                     fit.tests.insert(fit.tests.end(), part.tests.begin(), part.tests.end());
                 });
    std::ranges::sort(fit.tests, {}, &EffectTest::key);
    return fit;
}

void report_findings(FinalFit fit, const Shortlist& shortlist, Model& model) {
    model.nodes = std::move(fit.nodes);
    model.null_exponent = shortlist.null_exponent;
    const std::vector<Effect> estimated = combine_effects(model);
    std::map<EffectKey, Effect> tested;
    PValues all;
    PValues sound;
    for (const auto& [key, test, curvature] : fit.tests) {
        const Effect* found = find_effect(estimated, key);
        if (found == nullptr) continue;  // Other terms determine one of its columns.
        Effect& effect = tested[key] = *found;
        if (is_moderation(key)) judge_curvature(model.options, curvature, effect);
        const double margin = margin_of_error(test);
        effect.inference = {effect.weight - margin, effect.weight + margin};
        all[key] = own_p_value(model, effect, test);
        if (!effect.doubtful) sound[key] = all[key];
    }
    all = discoveries(all, model, model.options.fdr);
    sound = discoveries(sound, model, model.options.fdr);

    model.effects.clear();
    for (auto& [key, effect] : tested) {
        const PValues& findings = effect.doubtful ? all : sound;
        if (!findings.contains(key)) continue;
        effect.inference->p_value = findings.at(key);
        model.effects.push_back(std::move(effect));
    }
    for (NodeFit& node : model.nodes) {
        for (Coefficient& one : node.coefficients) {
            if (one.first.variable >= std::ssize(model.variables)) continue;
            one.kept =
                find_effect(model.effects, effect_key(node.node, one.first.variable, one.second.variable)) != nullptr;
        }
    }
}

}  // namespace mnm
