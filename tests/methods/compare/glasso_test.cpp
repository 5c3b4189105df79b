#include <gtest/gtest.h>

#include "methods/compare/glasso/ebic_glasso.hpp"
#include "methods/compare/glasso/nearest_correlation.hpp"
#include "methods/compare/samples.hpp"

namespace mnm {
namespace {

using namespace samples;

/// The worst violation of the optimality conditions, from K alone.
double glasso_violation(const Square& correlation, const Square& precision, double lambda) {
    Square covariance = precision;
    if (!invert(covariance)) return 1;
    double worst = 0;
    for (std::size_t i = 0; i < precision.size; ++i) {
        for (std::size_t j = 0; j < precision.size; ++j) {
            const double gradient = covariance(i, j) - correlation(i, j);
            const double expected = i == j ? 0 : std::copysign(lambda, precision(i, j));
            worst = std::max(worst, precision(i, j) == 0 ? std::abs(gradient) - lambda : std::abs(gradient - expected));
        }
    }
    return worst;
}

TEST(Square, InvertsAndScoresACaseWorkedByHand) {
    const Square correlation = square(2, {1, 0.6, 0.6, 1});
    Square inverse = correlation;
    EXPECT_NEAR(invert(inverse).value_or(0), std::log(0.64), 1e-15);
    EXPECT_LT(distance(inverse, square(2, {1.5625, -0.9375, -0.9375, 1.5625})), 1e-15);
    EXPECT_NEAR(network_of(inverse)(0, 1), 0.6, 1e-15);
    Square scratch;
    EXPECT_NEAR(gaussian_loss(correlation, inverse, scratch), 2 + std::log(0.64), 1e-15);

    Square indefinite = square(2, {1, 2, 2, 1});
    EXPECT_TRUE(std::isinf(gaussian_loss(correlation, indefinite, scratch)));
    EXPECT_FALSE(invert(indefinite));
}

TEST(Glasso, MeetsItsOptimalityConditions) {
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        const Square correlation = correlation_of(draw(varied(seed)));
        for (const double lambda : {0.5, 0.1, 0.01}) {
            GaussianModel model = cold_start(correlation, lambda);
            ASSERT_TRUE(GlassoSolver(correlation.size).solve(correlation, lambda, 1e-10, model));
            EXPECT_LT(glasso_violation(correlation, model.precision, lambda), 1e-7) << seed << " at " << lambda;
        }
    }
}

TEST(Forest, IsAcceptedExactlyWhereItIsTheSolution) {
    // A chain of two edges implies 0.16 between its ends at lambda = 0.2, which is too far from -0.1 but not from 0.1.
    for (const double ends : {0.1, -0.1}) {
        const Square correlation = square(3, {1, 0.6, ends, 0.6, 1, 0.6, ends, 0.6, 1});
        Forest forest(3);
        forest.reset(correlation);
        forest.grow();
        forest.grow();
        GaussianModel model;
        forest.write(0.2, model);
        const auto loss = forest.loss(0.2);
        EXPECT_EQ(loss.has_value(), ends > 0);
        EXPECT_EQ(glasso_violation(correlation, model.precision, 0.2) < 1e-14, ends > 0);
        Square scratch;
        if (loss) {
            EXPECT_NEAR(*loss, gaussian_loss(correlation, model.precision, scratch), 1e-14);
        }
    }
}

TEST(EbicGlasso, BoundedSearchChoosesAsTheWholeGridDoes) {
    for (std::uint64_t seed = 0; seed < 600; ++seed) {
        const Recipe recipe = varied(seed);
        const Square correlation = correlation_of(draw(recipe));
        const double gamma = 0.25 * static_cast<double>(seed % 3);
        EbicGlasso whole(recipe.variables, gamma, GridSearch::exhaustive);
        EbicGlasso bounded(recipe.variables, gamma, GridSearch::bounded);
        const GlassoPoint& expected = whole.select(correlation, recipe.rows);
        const GlassoPoint& found = bounded.select(correlation, recipe.rows);
        ASSERT_EQ(found.step, expected.step) << seed;
        EXPECT_TRUE(found.converged && expected.converged);
        EXPECT_LT(distance(network_of(found.model.precision), network_of(expected.model.precision)), 1e-8) << seed;
    }
}

TEST(EbicGlasso, CanChooseTheEmptyNetwork) {
    for (const GridSearch search : {GridSearch::exhaustive, GridSearch::bounded}) {
        EbicGlasso glasso(3, 0.5, search);
        EXPECT_EQ(distance(glasso.select(identity(3), 50).model.precision, identity(3)), 0);
        // Tied for the largest correlation: neither may leave an edge of rounding size.
        const GlassoPoint& chosen = glasso.select(square(3, {1, 0.1, -0.1, 0.1, 1, 0, -0.1, 0, 1}), 50);
        EXPECT_EQ(chosen.lambda, 0.1);
        EXPECT_EQ(count_edges(chosen.model.precision), 0U);
    }
}

TEST(EbicGlasso, SurvivesADuplicatedVariable) {
    auto columns = draw({.rows = 200});
    columns[3].values = columns[2].values;
    for (const GridSearch search : {GridSearch::exhaustive, GridSearch::bounded}) {
        EbicGlasso glasso(columns.size(), 0.5, search);
        const GlassoPoint& chosen = glasso.select(correlation_of(columns), 200);
        EXPECT_TRUE(chosen.converged);
        EXPECT_GT(network_of(chosen.model.precision)(2, 3), 0.9);
    }
}

TEST(NearestCorrelation, GivesHighamsExample) {
    const Square nearest = nearest_correlation(square(3, {1, 1, 0, 1, 1, 1, 0, 1, 1}));
    EXPECT_LT(distance(nearest, square(3, {1, 0.760690, 0.157298, 0.760690, 1, 0.760690, 0.157298, 0.760690, 1})),
              1e-6);
    const Square regular = correlation_of(draw({}));
    EXPECT_LT(distance(nearest_correlation(regular), regular), 1e-13);
}

}  // namespace
}  // namespace mnm
