#include "methods/impute/impute.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "base/random.hpp"
#include "methods/impute/pool.hpp"
#include "methods/impute/rubin.hpp"
#include "model/combine.hpp"

namespace mnm {
namespace {

Statistic wald(double estimate, double variance) {
    return {.chi_square = estimate * estimate / variance, .df = 1, .estimate = estimate, .variance = variance};
}

TEST(Rubin, MatchesACaseWorkedByHand) {
    // The variance between is 1, so the total is 2 + 4/3, of which 0.4 is lost, and df = 2 / 0.4^2.
    const Statistic pooled = pool_statistics(std::vector{wald(1, 2), wald(2, 2), wald(3, 2)});
    EXPECT_NEAR(pooled.estimate, 2, 1e-12);
    EXPECT_NEAR(pooled.variance, 10.0 / 3, 1e-12);
    EXPECT_NEAR(pooled.chi_square, 1.2, 1e-12);
    EXPECT_NEAR(pooled.error_df, 12.5, 1e-9);
}

TEST(Rubin, EqualImputationsChangeNoTest) {
    for (const Statistic& one : {wald(0.3, 0.01), Statistic{.chi_square = 9, .df = 3}}) {
        EXPECT_NEAR(p_value(pool_statistics(std::vector(10, one))), p_value(one), 1e-12);
    }
}

TEST(Rubin, BlocksThatDisagreeProveLess) {
    // The roots 3, 4, 5 give r = 4/3, so D2 = (50/6 - 8/3) / (7/3), with (1/2) 2 (7/4)^2 degrees of freedom.
    const Statistic pooled = pool_statistics(std::vector<Statistic>{{9, 2}, {16, 2}, {25, 2}});
    EXPECT_NEAR(p_value(pooled), std::pow(1 + 2 * (17.0 / 7) / 3.0625, -3.0625 / 2), 1e-12);
}

/// Two variables whose regressions both have this coefficient, or none if it is 0.
Model pair_model(double value) {
    Model model{.variables = {{"a"}, {"b"}}, .scalings = {{}, {}}};
    for (const int node : {0, 1}) {
        model.nodes.push_back({.node = node, .intercepts = {value}, .tau = {0}});
        if (value != 0) model.nodes.back().coefficients.push_back({.first = {1 - node}, .value = value});
    }
    model.effects = combine_effects(model);
    return model;
}

Model pooled_pair(const std::vector<double>& values, const Dataset& data = {{{{}, {1, 2}}, {{}, {2, 1}}}}) {
    Pool pool;
    for (const double value : values) pool.add(pair_model(value));
    return pool.result(Overlap(data));
}

TEST(Pool, AnEffectNeedsMoreThanHalfAndIsTheMeanOfAll) {
    const Model most = pooled_pair({0, 0.1, 0.2, 0.5});
    ASSERT_EQ(most.effects.size(), 1U);
    EXPECT_NEAR(most.effects[0].weight, 0.2, 1e-12);
    EXPECT_EQ(most.effects[0].imputations, 3);
    EXPECT_NEAR(most.nodes[1].intercepts[0], 0.2, 1e-12);

    const Model half = pooled_pair({0.3, 0, 0.1, 0});
    EXPECT_TRUE(half.effects.empty());
    EXPECT_NEAR(half.nodes[0].coefficients.at(0).value, 0.1, 1e-12);
    EXPECT_TRUE(pooled_pair({0.3, 0.3}, {{{{}, {1, NAN}}, {{}, {NAN, 1}}}}).effects.empty());
}

TEST(Impute, KeepsTheSharesOfCategoriesWhenGapsDependOnAnotherVariable) {
    constexpr int rows = 4000;
    Random random(3, Purpose::test);
    Dataset data{{{{"x"}, {}}, {{"g", VariableType::categorical, {"low", "middle", "high"}}, {}}}};
    std::vector<double> deleted(3);
    for (int row = 0; row < rows; ++row) {
        const std::size_t category = random.below(3);
        const double x = random.normal() + (category == 1 ? 2.0 : category == 2 ? -1.0 : 0.0);
        const bool lost = random.uniform() < (x > 0.5 ? 0.6 : 0.1);
        data.columns[0].values.push_back(x);
        data.columns[1].values.push_back(lost ? NAN : static_cast<double>(category));
        deleted[category] += lost ? 1 : 0;
    }
    SerialExecutor serial;
    const std::vector<Fills> imputations = impute(data, {}, serial);
    ASSERT_EQ(imputations.size(), 10U);
    EXPECT_NE(imputations[0], imputations[1]);
    std::vector<double> imputed(3);
    for (const Fills& fills : imputations) {
        for (const double category : fills) imputed.at(static_cast<std::size_t>(category)) += 0.1;
    }
    // Ignoring x would put about 340 too few into the middle.
    for (std::size_t k = 0; k < 3; ++k) EXPECT_NEAR(imputed[k], deleted[k], 50) << k;
}

}  // namespace
}  // namespace mnm
