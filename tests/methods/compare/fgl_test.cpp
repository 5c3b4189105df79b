#include "methods/compare/fgl/fgl.hpp"

#include <gtest/gtest.h>

#include "methods/compare/differences.hpp"
#include "methods/compare/fgl/brent.hpp"
#include "methods/compare/fgl/fused.hpp"
#include "methods/compare/samples.hpp"

namespace mnm {
namespace {

using namespace samples;

FusedProblem varied_problem(std::uint64_t seed) {
    const auto columns = draw(varied(seed));
    const auto members = median_split(columns.back()).members();
    return {.correlations = {correlation_of(columns, members[0]), correlation_of(columns, members[1])},
            .weights = seed % 3 == 0 ? std::array{0.3, 0.7} : std::array{1.0, 1.0},
            .penalize_diagonal = seed % 5 == 0};
}

/// The steepest descent of the objective along any entry of one group or of both; 0 at the optimum.
double fused_violation(const FusedProblem& problem, const FusedFit& fit) {
    std::array covariances{fit.models[0].precision, fit.models[1].precision};
    if (!invert(covariances[0]) || !invert(covariances[1])) return 1;
    const auto slope_of_abs = [](double at, double step) { return at == 0 ? std::abs(step) : (at > 0 ? step : -step); };
    const std::array<std::array<double, 2>, 6> steps{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}}};
    double worst = 0;
    for (std::size_t i = 0; i < covariances[0].size; ++i) {
        for (std::size_t j = 0; j <= i; ++j) {
            const std::array entry{fit.models[0].precision(i, j), fit.models[1].precision(i, j)};
            for (const auto& step : steps) {
                double slope = fit.lambda2 * slope_of_abs(entry[0] - entry[1], step[0] - step[1]);
                for (std::size_t k = 0; k < 2; ++k) {
                    slope += step[k] * problem.weights[k] * (problem.correlations[k](i, j) - covariances[k](i, j));
                    if (i != j || problem.penalize_diagonal) slope += fit.lambda1 * slope_of_abs(entry[k], step[k]);
                }
                worst = std::max(worst, -slope);
            }
        }
    }
    return worst;
}

TEST(Fused, MeetsItsOptimalityConditionsFromAnyStart) {
    for (std::uint64_t seed = 0; seed < 90; ++seed) {
        const FusedProblem problem = varied_problem(seed);
        FusedFit fit;
        for (const auto& [lambda1, lambda2] : {std::pair{0.2, 0.05}, {0.12, 0.3}, {0.02, 0.01}, {0.1, 0.0}}) {
            solve_fused(problem, lambda1, lambda2, 1e-10, fit);
            EXPECT_TRUE(fit.converged) << seed;
            EXPECT_LT(fused_violation(problem, fit), 1e-7) << seed << " at " << lambda1;
        }
    }
}

TEST(Fused, TheFusingPenaltyIsTheLeastThatMakesTheGroupsEqual) {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        const FusedProblem problem = varied_problem(seed);
        const double fusing = fusing_penalty(problem, 0.03);
        if (fusing < 1e-4 || fusing == 1) continue;
        for (const double share : {1.0, 0.99}) {
            FusedFit fit;
            solve_fused(problem, 0.03, share * fusing, 1e-10, fit);
            EXPECT_EQ(distance(fit.models[0].precision, fit.models[1].precision) == 0, share == 1) << seed;
        }
    }
}

TEST(Brent, FindsSmoothAndKinkedMinimaInFewSteps) {
    int calls = 0;
    const auto smooth = [&](double x) { return ++calls, std::cosh(x - 0.3); };
    EXPECT_NEAR(minimise_brent(smooth, -1, 2, 1e-6), 0.3, 1e-6);
    EXPECT_LT(calls, 15);  // Golden sections alone take over 30.
    EXPECT_NEAR(minimise_brent([](double x) { return std::abs(x - 0.9); }, 0, 1, 1e-4), 0.9, 1e-4);
    EXPECT_EQ(minimise_brent(smooth, 0, 0, 1e-4), 0);
}

TEST(Fgl, BoundedSearchChoosesAsTheWholeGridDoes) {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        const std::size_t rows = varied(seed).rows;
        const FglOptions options{.criterion = static_cast<FglCriterion>(seed % 3), .count_unique = seed % 4 == 0};
        const auto tune = [&](GridSearch search) {
            return tune_fgl(varied_problem(seed).correlations, {rows / 2, rows - rows / 2}, options, search);
        };
        EXPECT_EQ(tune(GridSearch::bounded).lambdas, tune(GridSearch::exhaustive).lambdas) << seed;
    }
}

TEST(Fgl, CriteriaDifferByTheirCostOfAnEdge) {
    const std::array correlations{square(2, {1, 0.5, 0.5, 1}), square(2, {1, 0.45, 0.45, 1})};
    const auto criterion = [&](FglCriterion kind, bool count_unique) {
        const FglOptions options{.criterion = kind, .count_unique = count_unique, .lambda1 = 0.1, .lambda2 = 0.5};
        return tune_fgl(correlations, {40, 60}, options, GridSearch::bounded).criterion;
    };
    const double aic = criterion(FglCriterion::aic, false);
    EXPECT_NEAR(aic - criterion(FglCriterion::aic, true), 2, 1e-9);
    EXPECT_NEAR(criterion(FglCriterion::bic, false) - aic, 2 * (std::log(100) - 2), 1e-9);
    EXPECT_NEAR(criterion(FglCriterion::ebic, false) - aic, 2 * (std::log(400) - 2), 1e-9);
}

TEST(Fgl, CopesWithGroupsThatAreAlikeOrUncorrelated) {
    const Square some = correlation_of(draw({.chain = 0.8}));
    const TunedFgl alike = tune_fgl({some, some}, {100, 100}, {}, GridSearch::exhaustive);
    EXPECT_LT(distance(alike.precisions[0], alike.precisions[1]), 1e-12);
    EXPECT_GE(count_edges(alike.precisions[0]), 3U);
    EXPECT_GE(count_edges(tune_fgl({identity(6), some}, {100, 100}, {}, GridSearch::exhaustive).precisions[1]), 3U);
    EXPECT_EQ(
        distance(tune_fgl({identity(6), identity(6)}, {9, 9}, {}, GridSearch::exhaustive).precisions[0], identity(6)),
        0);
}

TEST(Fgl, FlagsAModeratedEdgeUnlessFusionIsComplete) {
    const auto columns = draw({.rows = 600, .chain = 0, .moderation = 0.8});
    const Groups groups = median_split(columns.back());
    const auto found = fgl_differences(columns, groups, {});
    ASSERT_FALSE(found.empty());
    EXPECT_EQ(found[0].b, 1U);
    EXPECT_GT(found[0].difference, 0.3);
    EXPECT_TRUE(fgl_differences(columns, groups, {.lambda1 = 0.05, .lambda2 = 1}).empty());
}

}  // namespace
}  // namespace mnm
