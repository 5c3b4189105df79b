#include "solver/glm/glm_path.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "glm/plain_glm.hpp"
#include "solver/glm/columns.hpp"

namespace mnm {
namespace {

using plain::regression_on;
using shapes::Shape;

std::unique_ptr<Path> path_of(const plain::Glm& glm) {
    return glm_path(glm.test.design, glm.terms, glm.family, glm.response, glm.categories, glm.penalty);
}

PathPlan plan_of(std::size_t points, double ratio = 1e-4) {
    return {.ratio = ratio, .done = [points](const Path& path) { return path.points().size() >= points; }};
}

void expect_optimal(const plain::Glm& glm, const Path& path, Index step = 3) {
    const double mean = std::inner_product(glm.response.begin(), glm.response.end(), glm.test.weights.begin(), 0.0);
    const double unit = glm.family == Family::poisson ? std::max(mean, 1.0) : 1;
    for (Index t = std::ssize(path.points()) - 1; t >= 0; t -= step) {
        const PathPoint& point = path.points()[t];
        const Solution solution = path.solution(t);
        const auto verdict = glm.judge(solution, point.lambda);
        ASSERT_TRUE(solution.converged) << "point " << t;
        ASSERT_LE(verdict.violation, 1e-8 * unit) << "point " << t;
        ASSERT_NEAR(point.deviance, verdict.deviance, 1e-8 * (unit + verdict.deviance)) << "point " << t;
        ASSERT_EQ(point.df, verdict.df) << "point " << t;
    }
}

TEST(GlmPath, IsOptimalOnTheWholeDesign) {
    std::uint64_t seed = 0;
    for (const Shape shape : shapes::all_shapes) {
        for (const int categories : {1, 2, 3, 4}) {
            for (const Penalty penalty : {Penalty{}, Penalty{1, 1.7}, Penalty{0.4, 0.8}}) {
                SCOPED_TRACE(++seed);
                const TestDesign test(shape, 101 + 30 * static_cast<int>(seed % 5), 14, seed, seed % 2 == 1,
                                      shape != Shape::sparse && seed % 4 < 2 ? 2 : 0);
                const plain::Glm glm = regression_on(test, categories, penalty);
                const auto path = path_of(glm);
                path->solve(plan_of(31));
                expect_optimal(glm, *path);
                EXPECT_EQ(path->points()[0].df, 0);
                const double lambda_max = glm.judge(path->solution(0), 0).largest_gradient / penalty.alpha;
                EXPECT_NEAR(path->points()[0].lambda, lambda_max, 1e-9 * lambda_max);
            }
        }
    }
}

TEST(GlmPath, IsOptimalOnIndicators) {
    for (const int categories : {3, 6}) {
        TestDesign test(Shape::correlated, 400, 20, categories, true, 1);
        for (double& value : test.values) value = value > 0.8 ? 1 : 0;
        test.prepare_scans();
        const plain::Glm glm = regression_on(test, categories);
        const auto path = path_of(glm);
        path->solve(plan_of(30));
        EXPECT_GT(path->points().back().df, 50);
        expect_optimal(glm, *path, 7);
    }
}

TEST(GlmColumns, SparseAndDenseAgree) {
    constexpr Index rows = 150;
    TestDesign test(Shape::correlated, rows, 9, 1, true);
    for (double& value : test.values) value = std::max(value, 0.0);
    for (const int categories : {3, 6, 9}) {
        const plain::Glm glm = regression_on(test, categories);
        const auto results = [&](GlmColumns& columns) {
            std::vector<Direction> directions = {{0, 0}, {0, 1}};
            for (const Term term : list_terms(test.layout, glm.terms)) EXPECT_GT(columns.add(term).sd, 0);
            for (int c = 0; c < 60; ++c) directions.push_back({1 + c * 5 % 36, (c + c / 36) % categories});
            std::vector<double> out(categories * rows);
            columns.predict(directions, std::vector<double>(62, 0.05), out.data());
            Likelihood likelihood(test.design, glm.family, glm.response, categories);
            likelihood.evaluate(out);
            std::vector<double> hessian(std::size_t{62} * 62);
            columns.set_curvature(likelihood);
            columns.hessian(std::span(directions).first(25), 0, hessian.data(), 62);
            columns.hessian(directions, 25, hessian.data(), 62);
            for (const auto& more : {hessian, columns.gradients(directions, likelihood.scores())})
                out.insert(out.end(), more.begin(), more.end());
            return out;
        };
        const std::vector<double> dense = results(*dense_columns(test.design, categories));
        const std::vector<double> sparse = results(*sparse_columns(test.design, categories));
        for (std::size_t i = 0; i < dense.size(); ++i) ASSERT_NEAR(sparse[i], dense[i], 1e-12) << i;
    }
}

TEST(GlmPath, RidgeIsOptimal) {
    const TestDesign test(Shape::correlated, 80, 10, 1, true, 1);
    for (const int categories : {1, 2, 3}) {
        const plain::Glm glm = regression_on(test, categories, {0, 2});
        const auto path = path_of(glm);
        path->solve(plan_of(100));
        expect_optimal(glm, *path, 9);
    }
}

TEST(GlmPath, GoesOnInStretchesAlongAnotherGrid) {
    const TestDesign test(Shape::likert, 300, 25, 2, true);
    const plain::Glm glm = regression_on(test, 2);
    const auto path = path_of(glm);
    for (const std::size_t points : {1, 2, 9, 10, 25}) {
        PathPlan plan = plan_of(points);
        plan.lambda_max = 0.1;
        path->solve(plan);
        ASSERT_EQ(path->points().size(), points);
    }
    EXPECT_GT(path->points()[0].df, 0);
    expect_optimal(glm, *path, 1);
}

TEST(GlmPath, CoefficientsHaveMedianZeroAndInterceptsSumToZero) {
    const TestDesign test(Shape::planted, 400, 9, 3, false, 1);
    for (const int categories : {2, 3, 4, 6}) {
        const plain::Glm glm = regression_on(test, categories);
        const auto path = path_of(glm);
        path->solve(plan_of(35));
        const Solution solution = path->solution(34);
        std::map<Term, std::vector<double>> rows;
        for (const Estimate& estimate : solution.estimates) rows[estimate.term].push_back(estimate.value);
        EXPECT_GT(rows.size(), 5U);
        for (auto& [term, row] : rows) {
            row.resize(categories);
            std::sort(row.begin(), row.end());
            EXPECT_NEAR(row[(categories - 1) / 2] + row[categories / 2], 0, 1e-12);
        }
        EXPECT_NEAR(std::reduce(solution.intercepts.begin(), solution.intercepts.end()), 0, 1e-12);
    }
}

TEST(GlmPath, SeparationStaysOptimalToTheEnd) {
    for (const Shape shape : {Shape::correlated, Shape::sparse}) {
        const TestDesign test(shape, 40, 12, 4);
        for (const int categories : {1, 2, 3}) {
            plain::Glm glm = regression_on(test, categories);
            for (Index i = 0; i < 40; ++i)
                glm.response[i] = test.value({1}, i) > 0.5 ? 1 : i % std::max(categories - 1, 1) * 2;
            const auto path = path_of(glm);
            path->solve(plan_of(100));
            expect_optimal(glm, *path, 9);
        }
    }
}

TEST(GlmPath, HugeCountsConverge) {
    const TestDesign test(Shape::planted, 150, 10, 5);
    plain::Glm glm = regression_on(test, 1);
    for (double& count : glm.response) count = 1000 * count * count * count;
    const auto path = path_of(glm);
    path->solve(plan_of(60));
    expect_optimal(glm, *path);
}

TEST(GlmPath, ACategoryWithoutWeightGetsNoProbability) {
    const TestDesign test(Shape::planted, 200, 11, 6, true);
    for (const int categories : {1, 2, 3, 4}) {
        for (const int absent : {0, categories - 1}) {
            SCOPED_TRACE(testing::Message() << absent << " of " << categories);
            plain::Glm glm = regression_on(test, categories);
            for (Index i = 0; i < 200; ++i) {
                double& y = glm.response[i];
                if (categories == 1) y = test.weights[i] == 0 ? 3 : 0;
                if (categories > 1 && test.weights[i] > 0 && y == absent) y = (absent + 1) % categories;
            }
            const auto path = path_of(glm);
            PathPlan plan = plan_of(20);
            plan.lambda_max = 0.2;
            path->solve(plan);
            expect_optimal(glm, *path);
        }
    }
}

TEST(GlmPath, OfTwoEqualColumnsTheFirstIsSelected) {
    TestDesign test(Shape::planted, 200, 6, 7);
    std::copy_n(test.design.column(1), 200, test.values.begin() + 4 * 200);
    const plain::Glm glm = regression_on(test, 3, {}, 0.2);
    const auto path = path_of(glm);
    path->solve(plan_of(50));
    int first = 0;
    for (const Estimate& estimate : path->solution(49).estimates) {
        EXPECT_FALSE(estimate.term == Term{4});
        first += estimate.term == Term{1} ? 1 : 0;
    }
    EXPECT_GT(first, 0);
}

TEST(GlmUnpenalised, HasNoGradientAndSkipsCollinearColumns) {
    TestDesign test(Shape::planted, 500, 5, 8, true, 1);
    std::copy_n(test.design.column(2), 500, test.values.begin() + 4 * 500);
    for (const int categories : {1, 2, 3, 4}) {
        const plain::Glm glm = regression_on(test, categories);
        double deviance = 0;
        const Solution solution =
            glm_unpenalised(test.design, glm.terms, glm.family, glm.response, categories, deviance);
        const auto verdict = glm.judge(solution, 0);
        EXPECT_TRUE(solution.converged);
        EXPECT_LE(verdict.violation, 1e-8);
        EXPECT_NEAR(deviance, verdict.deviance, 1e-8);
        EXPECT_EQ(verdict.df, 7);  // Of 10: the copy, and its products with the first and third, repeat others.
    }
}

TEST(GlmUnpenalised, SeparationIsFiniteAndNotConverged) {
    const TestDesign test(Shape::planted, 120, 4, 9);
    for (const int categories : {2, 3}) {
        plain::Glm glm = regression_on(test, categories);
        for (Index i = 0; i < 120; ++i) glm.response[i] = test.value({1}, i) > 0 ? 0 : 1 + i % (categories - 1);
        double deviance = 0;
        const Solution solution =
            glm_unpenalised(test.design, glm.terms, glm.family, glm.response, categories, deviance);
        EXPECT_FALSE(solution.converged);
        EXPECT_LE(glm.judge(solution, 0).violation, 1e-8);
    }
}

}  // namespace
}  // namespace mnm
