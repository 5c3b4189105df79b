#include <algorithm>
#include <array>
#include <cmath>

#include <utility>
#include "base/random.hpp"
#include "methods/fit/hierarchy.hpp"
#include "methods/fit/inference/discoveries.hpp"
#include "methods/fit/inference/fdr.hpp"
#include "methods/fit/inference/score_test.hpp"
#include "methods/fit/nodewise/nodewise.hpp"
#include "model/directed.hpp"
#include "solver/screen/screen.hpp"

namespace mnm {
namespace {

using Keys = std::vector<EffectKey>;

/// The rates of the rough tests and of the score tests, as multiples of the user's.
constexpr double rough_leniency = 3;
constexpr double shortlist_leniency = 1.5;
constexpr double some_evidence = 0.05;

struct Tested {
    EffectKey key = 0;
    double p_value = 1;

    void fields(auto& visit) { visit(key, p_value); }
};

Keys lasso_effects(const Workspace& work, Executor& executor) {
    Keys keys;
    for (const NodeFit& node : fit_nodes(work, executor)) {
        for (const Coefficient& coefficient : node.coefficients) {
            if (coefficient.first.variable >= work.settings.coding.layout.nodes()) continue;
            keys.push_back(effect_key(node.node, coefficient.first.variable, coefficient.second.variable));
        }
    }
    sort_keys(keys);
    return keys;
}

/// The effects with the largest scores among those that this regression lacks and helps to test. Pairs are ranked
/// apart, as they pass at a lower score than the far more numerous triples.
Keys strongest_candidates(const Refits& refits, const Refit& refit, int node) {
    const Coding& coding = refits.coding;
    const Index count = std::max<Index>(48, 20'000 / coding.layout.nodes()) + std::ssize(refit.solution().estimates);
    Keys keys;
    const auto take = [&](const TermSet& terms, Index how_many) {
        Screen screen(refits.design, terms, 1, std::max(1, coding.categories[node] - 1));
        screen.start(refit.plain_residuals());
        for (const Term term : screen.strongest(how_many)) {
            const std::vector<int>& variable = coding.layout.variable;
            keys.push_back(effect_key(node, variable[term.first], term.is_product() ? variable[term.second] : -1));
        }
    };
    take({.response = node}, count / 2);
    take(candidates_of(node, refits.options), count);
    sort_keys(keys);
    std::erase_if(keys, [&](EffectKey key) {
        return std::ranges::binary_search(refits.given.fitted, key) ||
               std::ranges::count(testing_nodes(refits, key), node) == 0;
    });
    return keys;
}

Bytes pack_tests(std::span<const EffectKey> keys, std::span<const Statistic> tests) {
    std::vector<Tested> results(keys.size());
    for (std::size_t i = 0; i < keys.size(); ++i) results[i] = {keys[i], p_value(tests[i])};
    return pack(results);
}

Bytes test_roughly(const Refits& refits, std::size_t task) {
    const int node = refits.work.responses[task];
    const Refit refit = refits.fit(node);
    const Keys keys = strongest_candidates(refits, refit, node);
    std::vector<Hypothesis> hypotheses;
    hypotheses.reserve(keys.size());
    for (const EffectKey key : keys) hypotheses.push_back(hypothesis_of(refits.coding, key, node));
    return pack_tests(keys, rough_tests(refit, refits.design.rows, hypotheses));
}

Bytes test_batch(const Refits& refits, std::size_t task) {
    return pack_tests(refits.batch(task), score_tests(refits, refits.batch(task)));
}

const JobKind rough_tasks{"fdr candidates", tasks_on<Refits, test_roughly>};
const JobKind score_tasks{"fdr tests", tasks_on<Refits, test_batch>};

/// The least p-value that any task gives each effect.
PValues run_tests(const Job& job, Executor& executor) {
    PValues least;
    executor.run(job, [&](std::size_t, ByteView bytes) {
        for (const auto& [key, p] : unpack<std::vector<Tested>>(bytes)) {
            double& known = least.try_emplace(key, p).first->second;
            known = std::min(known, p);
        }
    });
    return least;
}

/// Candidate triples picked blindly, the same for every seed. None in a small family, which cannot tell a lean of all
/// scores from true effects.
Keys blind_triples(const Model& model) {
    constexpr std::size_t count = 2000;
    const FitOptions& options = model.options;
    if (count_effects(model.variables, options).triples < 2 * count) return {};
    Random random(0, Purpose::permutation);
    const auto one_of = [&](const auto& list) { return list[random.below(list.size())]; };
    const auto any_node = [&] { return static_cast<int>(random.below(model.variables.size())); };
    Keys triples;
    while (triples.size() < count) {
        const std::array v = options.moderation == Moderation::triples
                                 ? one_of(options.triples)
                                 : std::array{options.moderators.empty() ? any_node() : one_of(options.moderators),
                                              any_node(), any_node()};
        if (v[0] != v[1] && v[0] != v[2] && v[1] != v[2] && !responses_among(options, v).empty() &&
            forms_arrow(model.variables, v))
            triples.push_back(effect_key(v));
    }
    return triples;
}

/// The power, at most 1, that gives the p-values of the blind triples a median of one half (Efron's empirical null).
///
/// Among many related skewed items no sparse regression holds, and the scores of all products lean one way. A lean of
/// one sd makes thousands of findings out of millions of candidates.
double null_exponent(const Keys& blind, const PValues& tests) {
    constexpr double least_by_chance = 0.46;  // Over three standard errors of that median below one half.
    if (blind.empty()) return 1;
    std::vector<double> p_values;
    for (const EffectKey key : blind) p_values.push_back(tests.at(key));
    std::ranges::sort(p_values);
    const double median = std::max(p_values[p_values.size() / 2], 1e-300);
    return median < least_by_chance ? std::log(0.5) / std::log(median) : 1;
}

/// The rough p-value above which a triple has no chance: 30 times the p-value of the fifth best that fails these tests,
/// both calibrated.
/// Rough tests assume a constant variance, and on questionnaire items they pass tens of thousands of triples in vain.
double rough_limit(const PValues& tests, const Model& model) {
    const PValues found = discoveries(tests, model, shortlist_leniency * model.options.fdr);
    std::vector<double> failed;
    double weakest_found = 0;
    for (const auto& [key, p] : tests) {
        if (!is_moderation(key)) continue;
        if (found.contains(key)) {
            weakest_found = std::max(weakest_found, p);
        } else {
            failed.push_back(p);
        }
    }
    std::ranges::sort(failed);
    return failed.size() < 5 ? 1 : 30 * std::max(failed[4], weakest_found);
}

}  // namespace

Shortlist shortlist_effects(const Dataset& data, const Model& model, Executor& executor, Index first_triples) {
    const FitOptions& options = model.options;
    if (options.shortlist) return *options.shortlist;
    FitSettings settings = plan_settings(data, options);
    settings.plan.screens = true;  // For the scans that name the candidates.
    const Workspace work(data, model.scalings, std::move(settings), executor);
    const Coding& coding = work.settings.coding;
    Keys fitted = lasso_effects(work, executor);
    add_marginal_effects(coding, options, fitted);

    PValues rough = run_tests(
        {rough_tasks, "scans", model.variables.size() - options.exogenous.size(), test_input(work, {.fitted = fitted})},
        executor);
    for (const EffectKey key : fitted) rough[key] = 0;
    const auto test_given = [&](const Keys& given, Keys tested) {
        sort_keys(tested);
        tested = in_batch_order(std::move(tested));
        return run_tests({score_tasks, "batches of tests", batch_count(tested.size()),
                          test_input(work, {given, tested, data.clusters})},
                         executor);
    };
    const Keys blind = blind_triples(model);
    Keys first = blind;
    first.insert(first.end(), fitted.begin(), fitted.end());  // Also those that a hierarchy does not admit.
    std::vector<std::pair<double, EffectKey>> triples;
    for (const auto& [key, p] : discoveries(rough, model, rough_leniency * options.fdr)) {
        if (is_moderation(key) && rough[key] > 0) {
            triples.emplace_back(rough[key], key);
        } else {
            first.push_back(key);
        }
    }
    std::ranges::sort(triples);
    Keys later;
    for (Index rank = 0; const auto& [p, key] : triples) (rank++ < first_triples ? first : later).push_back(key);
    PValues tests = test_given(fitted, first);

    Shortlist shortlist{.null_exponent = null_exponent(blind, tests)};
    const auto calibrated = [&](PValues values) {
        for (auto& [key, p] : values) p = is_moderation(key) ? std::pow(p, shortlist.null_exponent) : p;
        return values;
    };
    tests = calibrated(std::move(tests));
    const double limit = rough_limit(tests, model);
    rough = calibrated(std::move(rough));
    std::erase_if(later, [&](EffectKey key) { return rough[key] > limit || tests.contains(key); });
    if (!later.empty()) tests.merge(calibrated(test_given(fitted, later)));
    for (const auto& [key, p] : discoveries(tests, model, shortlist_leniency * options.fdr))
        shortlist.tested.push_back(key);

    // An effect that the lasso missed can mask one that it has, so those without evidence are tested again.
    Keys grown = shortlist.tested;
    grown.insert(grown.end(), fitted.begin(), fitted.end());
    add_marginal_effects(coding, options, grown);
    Keys weak = fitted;
    std::erase_if(weak, [&](EffectKey key) { return tests.at(key) < some_evidence; });
    if (grown.size() > fitted.size() && !weak.empty()) {
        for (const auto& [key, p] : calibrated(test_given(grown, weak))) tests[key] = p;
    }
    for (const EffectKey key : fitted) {
        if (tests.at(key) < some_evidence) {
            shortlist.tested.push_back(key);
            continue;
        }
        // The lasso often takes a product that is not centred in place of a pair, and the two then hide each other.
        for (const EffectKey pair : marginal_effects(coding, key)) {
            if (std::ranges::binary_search(fitted, pair)) shortlist.tested.push_back(pair);
        }
    }
    add_marginal_effects(coding, options, shortlist.tested);
    return shortlist;
}

}  // namespace mnm
