#include "methods/impute/estimate.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <optional>

#include "methods/fit/inference/fdr.hpp"
#include "methods/fit/repeated/networks.hpp"
#include "methods/impute/impute.hpp"
#include "methods/impute/pool.hpp"
#include "methods/impute/rubin.hpp"
#include "methods/refit/refits.hpp"

namespace mnm {
namespace {

struct ImputedInput {
    Dataset data;
    std::vector<Fills> imputations;
    FitOptions options;

    void fields(auto& visit) { visit(data, imputations, options); }
};

/// Refits that are `analyse(data, options, executor)` of each imputation.
template <auto analyse>
RefitFunction on_each_imputation(ByteView bytes) {
    return [input = std::make_shared<const ImputedInput>(unpack<ImputedInput>(bytes))](std::size_t number,
                                                                                       Executor& executor) {
        return pack(analyse(filled(input->data, input->imputations[number]), input->options, executor));
    };
}

void for_each_imputation(const RefitKind& kind, const ImputedInput& input, Executor& executor, const auto& take) {
    run_refits(kind, pack(input), input.imputations.size(), fit_cost(input.data, input.options), executor,
               [&](std::size_t, ByteView bytes) { take(bytes); });
}

Shortlist own_shortlist(const Dataset& data, const FitOptions& options, Executor& executor) {
    return shortlist_effects(data, unfitted_model(data, options), executor);
}

/// The final fit of one imputation, and the findings that it would give alone.
struct ImputedTests {
    Model model;
    std::vector<EffectTest> tests;

    void fields(auto& visit) { visit(model, tests); }
};

ImputedTests own_tests(const Dataset& data, const FitOptions& options, Executor& executor) {
    ImputedTests result{unfitted_model(data, options)};
    const FinalFit fit = final_fit(data, result.model, options.shortlist.value(), executor);
    report_findings(fit, options.shortlist.value(), result.model);
    result.tests = fit.tests;
    return result;
}

const RefitsBy<on_each_imputation<fit>> imputed_fits("imputed data set");
const RefitsBy<on_each_imputation<own_shortlist>> imputed_searches("imputed search");
const RefitsBy<on_each_imputation<own_tests>> imputed_tests("imputed test");

/// The effects that half of the imputations list. A test that allows for imputing passes hardly any other.
Shortlist common_shortlist(const ImputedInput& input, Executor& executor) {
    const auto count = static_cast<double>(input.imputations.size());
    std::map<EffectKey, int> tested;
    std::map<EffectKey, int> listed;
    double exponents = 0;
    for_each_imputation(imputed_searches, input, executor, [&](ByteView bytes) {
        const auto own = unpack<Shortlist>(bytes);
        for (const EffectKey key : own.tested) ++tested[key], ++listed[key];
        for (const EffectKey key : own.held) ++listed[key];
        exponents += own.null_exponent;
    });
    Shortlist common{.null_exponent = exponents / count};
    for (const auto& [key, votes] : listed) {
        if (2 * votes >= count) (tested.contains(key) ? common.tested : common.held).push_back(key);
    }
    return common;
}

/// `each` has the tests of every imputation.
EffectTest pooled_test(const std::vector<std::vector<EffectTest>>& each, std::size_t place) {
    const auto pooled = [&](const auto& part_of) {
        std::vector<Statistic> statistics(each.size());
        std::ranges::transform(each, statistics.begin(), [&](const auto& tests) { return part_of(tests[place]); });
        return pool_statistics(statistics);
    };
    EffectTest result = each.front()[place];
    result.test = pooled([](const EffectTest& one) { return one.test; });
    for (std::size_t k = 0; k < result.curvature.size(); ++k) {
        result.curvature[k] = pooled([k](const EffectTest& one) { return one.curvature[k]; });
    }
    return result;
}

/// All imputations get the same final fit, and the findings are picked by its pooled tests.
Model test_imputations(ImputedInput input, const Overlap& overlap, Executor& executor) {
    const bool searches = !input.options.shortlist;
    Shortlist shortlist = searches ? common_shortlist(input, executor) : *input.options.shortlist;
    std::erase_if(shortlist.tested, [&](EffectKey key) { return !overlap.suffices(variables_of(key)); });
    input.options.shortlist = shortlist;

    MeanModel mean;
    std::map<EffectKey, int> votes;
    std::vector<std::vector<EffectTest>> tests;
    for_each_imputation(imputed_tests, input, executor, [&](ByteView bytes) {
        auto one = unpack<ImputedTests>(bytes);
        mean.add(one.model);
        for (const Effect& effect : one.model.effects) ++votes[effect_key(effect.variables)];
        tests.push_back(std::move(one.tests));
    });

    Model model = std::move(mean.model);
    FinalFit pooled{std::move(model.nodes)};
    for (NodeFit& node : pooled.nodes) {
        for (Coefficient& coefficient : node.coefficients) coefficient.kept = true;
    }
    for (std::size_t place = 0; place < shortlist.tested.size(); ++place)
        pooled.tests.push_back(pooled_test(tests, place));
    // A product that is not centred makes its pairs those of the reference category, so a shortlist takes it only on
    // some evidence. One imputation overstates that evidence; without the pooled kind, the fit is made again.
    const auto is_centred = [&](int v) { return model.variables[v].type == VariableType::gaussian; };
    for (const EffectTest& one : pooled.tests) {
        if (!searches || !is_moderation(one.key) || std::ranges::all_of(variables_of(one.key), is_centred)) continue;
        if (p_value(one.test) >= 0.05) std::erase(input.options.shortlist->tested, one.key);
    }
    if (input.options.shortlist->tested != shortlist.tested)
        return test_imputations(std::move(input), overlap, executor);

    report_findings(std::move(pooled), shortlist, model);
    model.options.shortlist.reset();
    for (Effect& effect : model.effects) effect.imputations = votes[effect_key(effect.variables)];
    return model;
}

Model vote_on_imputations(const ImputedInput& input, const Overlap& overlap, Executor& executor) {
    Pool pool;
    for_each_imputation(imputed_fits, input, executor, [&](ByteView bytes) { pool.add(unpack<Model>(bytes)); });
    return pool.result(overlap);
}

}  // namespace

Model estimate_model(const Dataset& data, const FitOptions& options, Executor& executor) {
    if (!has_gaps(data)) return fit(data, options, executor);
    // In the table of a lagged model, the present and the past of a row help to impute each other.
    if (is_repeated(data, options)) return fit_repeated(data, options, executor, estimate_model);
    check_options(data, options);
    return fit_imputations(data, impute(data, options, executor), options, executor);
}

Model fit_imputations(const Dataset& data, const std::vector<Fills>& imputations, const FitOptions& options,
                      Executor& executor) {
    const Overlap overlap(data);
    Model model = options.select == Selection::fdr
                      ? test_imputations({data, imputations, options}, overlap, executor)
                      : vote_on_imputations({data, imputations, options}, overlap, executor);
    model.imputation = {.count = static_cast<int>(imputations.size()), .gaps = count_gaps(data)};
    return model;
}

Dataset rows_observed_for(const Dataset& data, const Model& model, std::span<const int> variables) {
    if (!has_gaps(data)) return data;
    FitOptions options{.moderation = Moderation::triples, .seed = model.options.seed};
    options.imputations = 1;
    for (const Effect& effect : model.effects) {
        const std::vector<int>& v = effect.variables;
        if (v.size() == 3) options.triples.push_back({v[0], v[1], v[2]});
    }
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < data.rows(); ++row) {
        const auto lacks = [&](int variable) { return std::isnan(data.columns[variable].values[row]); };
        if (std::ranges::none_of(variables, lacks)) rows.push_back(row);
    }
    SerialExecutor serial;
    return take_rows(filled(data, impute(data, options, serial).front()), rows);
}

FitCost estimation_cost(const Dataset& data, const FitOptions& options, std::size_t given) {
    if (is_repeated(data, options)) {
        const RegressionRows rows = rows_to_fit(data, options);
        return estimation_cost(rows.table, rows.options, given);
    }
    FitCost cost = fit_cost(data, options);
    if (!has_gaps(data)) return cost;
    double gaps = 0;
    for (const Column* column : all_columns(data)) gaps += static_cast<double>(count_gaps(column->values));
    const FitCost search = fit_cost(data, {options.moderation, options.moderators, options.triples});
    const auto cells = static_cast<double>(data.rows() * (data.columns.size() + data.covariates.size()));
    const double sweeps = std::min(2 + 20 * gaps / cells, 20.0);
    const double count = given > 0 ? static_cast<double>(given) : options.imputations;
    cost.seconds = count * cost.seconds + (given > 0 ? 0 : 2 * search.seconds + (count + 3) * sweeps * 1e-7 * cells);
    cost.shared_bytes = std::max(cost.shared_bytes, search.shared_bytes) + 32 * (cells + count * gaps);
    cost.worker_bytes = std::max({cost.worker_bytes, search.worker_bytes, 12 * cells});
    return cost;
}

}  // namespace mnm
