#include "methods/fit/inference/fdr.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "base/random.hpp"
#include "methods/fit/hierarchy.hpp"
#include "methods/fit/inference/interval.hpp"
#include "methods/fit/inference/p_value.hpp"
#include "methods/fit/nodewise/node_fit.hpp"
#include "methods/fit/nodewise/nodewise.hpp"
#include "model/combine.hpp"
#include "solver/screen/screen.hpp"

namespace mnm {
namespace {

using Keys = std::vector<EffectKey>;
using Findings = std::map<EffectKey, double>;  ///< With their adjusted p-values.

struct TestBlocks {
    std::span<const EffectKey> adjusted;  ///< The effects that every test adjusts for.
    std::span<const EffectKey> candidates;
    std::span<const double> ceilings;  ///< For pairs and for triples, the largest p-value that could be a finding.

    void fields(auto& visit) { visit(adjusted, candidates, ceilings); }
};

/// What the tests' tasks share.
struct TestInput {
    explicit TestInput(const JobInput& input) : work(input) {}

    static JobInput of(const Workspace& workspace, std::span<const EffectKey> adjusted,
                       std::span<const EffectKey> candidates = {}, std::span<const double> ceilings = {}) {
        JobInput input = workspace.input();
        input.add(TestBlocks{adjusted, candidates, ceilings});
        return input;
    }

    WorkspaceView work;
    TestBlocks given = work.blocks.next<TestBlocks>();
    Refits refits{work.settings.coding, work.designs[0], given.adjusted};
};

/// The effects with the largest scores among those that this node's regression helps to test. Pairs are ranked apart,
/// as they pass at a lower score than the far more numerous triples.
Bytes strongest_candidates(const TestInput& input, std::size_t task) {
    const int node = input.work.responses[task];
    const Coding& coding = input.work.settings.coding;
    const Refit refit = input.refits.fit(node);
    const Index count = std::max<Index>(48, 20'000 / coding.layout.nodes()) + std::ssize(refit.solution().estimates);
    Keys keys;
    const auto take = [&](const TermSet& terms, Index how_many) {
        Screen screen(input.refits.design, terms, 1, std::max(1, coding.categories[node] - 1));
        screen.start(refit.plain_residuals());
        for (const Term term : screen.strongest(how_many)) {
            const std::vector<int>& variable = coding.layout.variable;
            const EffectKey key =
                effect_key(node, variable[term.first], term.is_product() ? variable[term.second] : -1);
            const std::vector<int> testing =
                testing_nodes(coding, responses_among(input.work.settings.options, variables_of(key)));
            if (std::find(testing.begin(), testing.end(), node) != testing.end()) keys.push_back(key);
        }
    };
    take({.response = node}, count / 2);
    take(candidates_of(node, input.work.settings.options), count);
    return pack(keys);
}

const JobKind candidate_tasks{"fdr candidates", tasks_on<TestInput, strongest_candidates>};

constexpr std::size_t tests_per_task = 128;

Bytes test_batch(const TestInput& input, std::size_t task) {
    const auto rest = input.given.candidates.subspan(task * tests_per_task);
    std::vector<double> p_values;
    for (const EffectKey key : rest.first(std::min(tests_per_task, rest.size()))) {
        p_values.push_back(effect_p_value(input.refits, input.work.settings.options, key,
                                          input.given.ceilings[is_moderation(key) ? 1 : 0]));
    }
    return pack(p_values);
}

const JobKind test_tasks{"fdr tests", tasks_on<TestInput, test_batch>};

std::vector<double> run_tests(const Workspace& work, const Keys& adjusted, const Keys& candidates,
                              std::array<double, 2> ceilings, Executor& executor) {
    std::vector<double> p_values;
    executor.run({test_tasks, "batches of tests", (candidates.size() + tests_per_task - 1) / tests_per_task,
                  TestInput::of(work, adjusted, candidates, ceilings)},
                 [&](std::size_t, ByteView bytes) {
                     const auto batch = unpack<std::vector<double>>(bytes);
                     p_values.insert(p_values.end(), batch.begin(), batch.end());
                 });
    return p_values;
}

/// Candidate triples picked blindly, the same for every seed.
Keys typical_triples(const FitOptions& options, std::size_t nodes, std::size_t count) {
    Random random(0, Purpose::permutation);
    const auto one_of = [&](const auto& list) { return list[random.below(list.size())]; };
    const auto any_node = [&] { return static_cast<int>(random.below(nodes)); };
    Keys triples;
    while (triples.size() < count) {
        const auto [a, b, c] = options.moderation == Moderation::triples
                                   ? one_of(options.triples)
                                   : std::array{options.moderators.empty() ? any_node() : one_of(options.moderators),
                                                any_node(), any_node()};
        if (a != b && a != c && b != c && !responses_among(options, std::array{a, b, c}).empty())
            triples.push_back(effect_key(a, b, c));
    }
    std::sort(triples.begin(), triples.end());
    return triples;
}

/// The power, at most 1, that gives the p-values of typical triples a median of one half (Efron's empirical null).
///
/// Among many related skewed items no sparse regression holds, and the scores of all products lean one way. A lean of
/// one sd makes thousands of findings out of millions of candidates. A small family cannot tell it from true effects.
double null_exponent(const Workspace& work, const EffectCounts& sizes, const Keys& adjusted, Executor& executor) {
    constexpr std::size_t sample = 2000;
    constexpr double least_by_chance = 0.46;  // Over three standard errors of that median below one half.
    if (sizes.triples < 2 * sample) return 1;
    const Keys triples = typical_triples(work.settings.options, work.settings.coding.layout.nodes(), sample);
    std::vector<double> p_values = run_tests(work, adjusted, triples, {1, 1}, executor);
    std::nth_element(p_values.begin(), p_values.begin() + sample / 2, p_values.end());
    const double median = std::max(p_values[sample / 2], 1e-300);
    return median < least_by_chance ? std::log(0.5) / std::log(median) : 1;
}

/// Benjamini and Hochberg's rule for a family of `size` hypotheses, of which the untested have p = 1.
void add_findings(std::vector<std::pair<double, EffectKey>> tests, double size, double level, Findings& findings) {
    std::sort(tests.begin(), tests.end());
    double adjusted = 1;
    for (std::size_t rank = tests.size(); rank > 0; --rank) {
        const auto [p_value, key] = tests[rank - 1];
        adjusted = std::min(adjusted, p_value * size / static_cast<double>(rank));
        if (adjusted <= level) findings[key] = adjusted;
    }
}

Keys keys_of(const Findings& findings) {
    Keys keys;
    keys.reserve(findings.size());
    for (const auto& [key, p_value] : findings) keys.push_back(key);
    return keys;
}

Findings test_candidates(const Workspace& work, const Keys& adjusted, const Keys& candidates, Executor& executor) {
    const FitOptions& options = work.settings.options;
    const int nodes = work.settings.coding.layout.nodes();
    const EffectCounts sizes = count_effects(nodes, options);
    const auto pair_count = static_cast<std::size_t>(
        std::partition_point(candidates.begin(), candidates.end(), [](EffectKey key) { return !is_moderation(key); }) -
        candidates.begin());
    const bool is_hierarchy = options.hierarchy != Hierarchy::none;
    const double tested_triples = static_cast<double>(candidates.size() - pair_count);
    const std::array ceilings = {options.fdr * static_cast<double>(pair_count) / sizes.pairs,
                                 options.fdr * (is_hierarchy ? 1 : tested_triples / std::max(sizes.triples, 1.0))};
    const std::vector<double> p_values = run_tests(work, adjusted, candidates, ceilings, executor);
    const double exponent = null_exponent(work, sizes, adjusted, executor);

    Findings findings;
    std::vector<std::pair<double, EffectKey>> tests;
    for (std::size_t i = 0; i < pair_count; ++i) tests.emplace_back(p_values[i], candidates[i]);
    add_findings(std::exchange(tests, {}), sizes.pairs, options.fdr, findings);

    // Under a hierarchy the family is the triples that the pairs just found admit.
    const Keys pairs = keys_of(findings);
    for (std::size_t i = pair_count; i < candidates.size(); ++i) {
        if (!admits(options, pairs, candidates[i])) continue;
        tests.emplace_back(std::pow(p_values[i], exponent), candidates[i]);
    }
    const double size =
        is_hierarchy ? static_cast<double>(admitted_triples(options, nodes, pairs).size()) : sizes.triples;
    add_findings(std::move(tests), size, options.fdr, findings);
    return findings;
}

/// Adds effects, with their marginal effects, and says whether any was new.
bool adjust_for(const Keys& effects, const Coding& coding, Keys& adjusted) {
    const std::size_t before = adjusted.size();
    for (const EffectKey effect : effects) {
        adjusted.push_back(effect);
        for (const EffectKey margin : marginal_effects(coding, effect)) adjusted.push_back(margin);
    }
    sort_keys(adjusted);
    return adjusted.size() > before;
}

Keys lasso_effects(const Workspace& work, Executor& executor) {
    Keys keys;
    for (const NodeFit& node : fit_nodes(work, executor)) {
        for (const Coefficient& coefficient : node.coefficients) {
            if (coefficient.first.variable >= work.settings.coding.layout.nodes()) continue;
            keys.push_back(effect_key(node.node, coefficient.first.variable, coefficient.second.variable));
        }
    }
    return keys;
}

void report_findings(const Workspace& workspace, const Findings& findings, Model& model) {
    const JobInput input = workspace.input();
    const WorkspaceView work(input);
    const Refits refits(work.settings.coding, work.designs[0], keys_of(findings));
    for (const int node : work.responses) {
        const Refit& refit = refits.of(node);
        const Selected selected{.solution = refit.solution(), .point = {.deviance = refit.deviance()}};
        model.nodes.push_back(report_node(work, candidates_of(node, model.options), selected, Threshold::none));
    }
    model.effects = combine_effects(model);
    constexpr double normal_quantile = 1.959963984540054;
    for (Effect& effect : model.effects) {
        const double margin = effect.sign == 0
                                  ? std::numeric_limits<double>::quiet_NaN()
                                  : normal_quantile * standard_error(refits, effect, model.options.combine);
        effect.inference = {effect.weight - margin, effect.weight + margin, findings.at(effect_key(effect.variables))};
    }
}

}  // namespace

void select_by_fdr(const Dataset& data, Model& model, Executor& executor) {
    FitSettings settings = plan_settings(data, model.options);
    settings.plan.screens = true;  // For the scans that name the candidates.
    const Workspace work(data, model.scalings, std::move(settings), executor);
    const Coding& coding = work.settings.coding;
    Keys adjusted;
    adjust_for(lasso_effects(work, executor), coding, adjusted);

    Keys candidates = adjusted;
    executor.run(
        {candidate_tasks, "scans", data.columns.size() - model.options.exogenous.size(), TestInput::of(work, adjusted)},
        [&](std::size_t, ByteView bytes) {
            const Keys named = unpack<Keys>(bytes);
            candidates.insert(candidates.end(), named.begin(), named.end());
        });
    sort_keys(candidates);
    std::erase_if(candidates, [&](EffectKey key) { return responses_among(model.options, variables_of(key)).empty(); });

    Findings findings = test_candidates(work, adjusted, candidates, executor);
    if (adjust_for(keys_of(findings), coding, adjusted)) {
        findings = test_candidates(work, adjusted, candidates, executor);
    }
    report_findings(work, findings, model);
}

}  // namespace mnm
