#include <gtest/gtest.h>

#include "solver/gaussian/gram_path.hpp"
#include "solver/gaussian/ridge_path.hpp"
#include "solver/gaussian/screened_path.hpp"
#include "solver/plain_lasso.hpp"
#include "solver/test_design.hpp"

namespace mnm {
namespace {

using shapes::Shape;

/// One regression, with its whole design written out.
struct Case {
    Case(const TestDesign& test_design, TermSet term_set, Penalty case_penalty)
        : data(test_design),
          terms(std::move(term_set)),
          penalty(case_penalty),
          columns(list_terms(data.layout, terms)) {
        for (const Term term : covariate_terms(data.layout)) columns.push_back(term);
        std::vector<Term> all = gram_terms(data.layout, {.response = -1, .all_products = true});
        Block<double> moments(all.size() * all.size());
        add_moments(data.design, all, all, true, moments.data(), std::ssize(all));
        gram = gram_from_moments(all, moments);
    }

    [[nodiscard]] GramProblem problem() const { return gram_problem(gram.view(), data.layout, terms, penalty.product); }

    [[nodiscard]] plain::Lasso twin() const {
        const Index rows = data.design.rows;
        Eigen::MatrixXd x(rows, columns.size());
        Eigen::VectorXd penalties(columns.size());
        for (Index j = 0; j < x.cols(); ++j) {
            for (Index row = 0; row < rows; ++row) x(row, j) = data.value(columns[j], row);
            penalties[j] = columns[j].first >= data.layout.nodes() ? 0 : columns[j].is_product() ? penalty.product : 1;
        }
        using View = Eigen::Map<const Eigen::VectorXd>;
        return {x, View(data.design.column(terms.response), rows), View(data.weights.data(), rows), penalties,
                penalty.alpha};
    }

    void expect_optimal(Path& path, double ratio, int points) const {
        path.solve(
            {.ratio = ratio, .done = [&](const Path& so_far) { return std::ssize(so_far.points()) >= points / 2; }});
        path.solve({.ratio = ratio, .done = [&](const Path& so_far) { return std::ssize(so_far.points()) >= points; }});
        plain::Lasso lasso = twin();
        EXPECT_NEAR(path.points()[0].lambda / lasso.lambda_max(), 1, 1e-8);
        EXPECT_EQ(path.points()[0].df, 0);
        for (int t = 1; t < points; ++t) {
            const Solution solution = path.solution(t);
            ASSERT_TRUE(solution.converged);
            lasso.b.setZero();
            double intercept = lasso.y_mean;
            for (const Estimate& estimate : solution.estimates) {
                const Index j = std::find(columns.begin(), columns.end(), estimate.term) - columns.begin();
                ASSERT_LT(j, std::ssize(columns));
                lasso.b[j] = estimate.value * lasso.sds[j];
                intercept -= estimate.value * lasso.means[j];
            }
            ASSERT_LT(lasso.violation(path.points()[t].lambda), 1e-9) << "point " << t;
            ASSERT_NEAR(solution.intercepts[0], intercept, 1e-9);
            ASSERT_NEAR(path.points()[t].deviance, data.design.total_weight * lasso.loss(), 1e-7);
        }
    }

    const TestDesign& data;
    TermSet terms;
    Penalty penalty;
    std::vector<Term> columns;
    Gram gram;
};

TEST(PlainLasso, SoftThresholdsOrthogonalColumns) {
    // Columns (1, 1, -1, -1) and (1, -1, 1, -1) have the gradients 2 and 0.5; lambda = 1 leaves 1 and 0.
    Eigen::MatrixXd x(4, 2);
    x << 1, 1, 1, -1, -1, 1, -1, -1;
    plain::Lasso lasso(x, 2 * x.col(0) + 0.5 * x.col(1), Eigen::VectorXd::Ones(4), Eigen::VectorXd::Ones(2), 1);
    EXPECT_DOUBLE_EQ(lasso.lambda_max(), 2);
    lasso.solve(1);
    EXPECT_DOUBLE_EQ(lasso.b[0], 1);
    EXPECT_EQ(lasso.b[1], 0);
}

TEST(Path, IsOptimalOnTheFullDesign) {
    std::uint64_t seed = 0;
    for (const Shape shape : shapes::all_shapes) {
        for (const int rows : {25, 70, 400}) {
            for (const Penalty penalty : {Penalty{}, Penalty{.product = 0.6}, Penalty{.alpha = 0.4, .product = 1.5}}) {
                SCOPED_TRACE(++seed);
                const TestDesign data(shape, rows, 18, seed, seed % 2 == 0, seed % 4 == 1 ? 2 : 0);
                const Case one(data, seed % 5 == 0 ? TermSet{0, false, {3, 4, 9, 11}} : TermSet{0, true}, penalty);
                const int points = penalty.alpha == 1 ? 100 : 40;
                GramPath small(one.problem(), data.design.total_weight, penalty.alpha);
                one.expect_optimal(small, 1e-2, points);
                one.expect_optimal(*screened_path(data.design, one.terms, penalty), 1e-2, points);
            }
        }
    }
}

TEST(Path, IsOptimalWhenItStartsFromThirdMoments) {
    for (const Shape shape : shapes::all_shapes) {
        TestDesign data(shape, 150, 56, 10);
        data.share_first_scans();
        const Case one(data, {20, true}, {});
        one.expect_optimal(*screened_path(data.design, one.terms, {}), 1e-2, 40);
    }
}

TEST(Path, OfTheRidgeIsOptimal) {
    for (const Shape shape : shapes::all_shapes) {
        const TestDesign data(shape, shape == Shape::likert ? 30 : 150, 10, 7, true, 2);
        const Case one(data, {0, true}, {.alpha = 0, .product = 3});
        one.expect_optimal(*ridge_path(one.problem(), data.design.total_weight), 1e-4, 100);
    }
}

TEST(Path, TakesTheEarlierOfTwoEqualColumns) {
    TestDesign data(Shape::planted, 200, 6, 8);
    for (int row = 0; row < 200; ++row) data.values[5 * 200 + row] = 3 - 7 * data.values[200 + row];
    const Case one(data, {0}, {});
    GramPath path(one.problem(), 200, 1);
    one.expect_optimal(path, 1e-4, 60);
    const std::vector<Estimate> estimates = path.solution(59).estimates;
    EXPECT_EQ(estimates.at(0).term, Term{1});
    for (const Estimate& estimate : estimates) EXPECT_NE(estimate.term, Term{5});
}

}  // namespace
}  // namespace mnm
