#include <gtest/gtest.h>

#include <deque>

#include "solver/folds/cross_validation.hpp"
#include "solver/gaussian/gram.hpp"
#include "solver/gaussian/screened_path.hpp"
#include "solver/select.hpp"
#include "solver/test_design.hpp"

namespace mnm {
namespace {

using shapes::Shape;

/// The first column's regression on all others and their products, with five folds.
struct Folded {
    Folded(Shape shape, int rows, int nodes, std::uint64_t seed) {
        for (int fold = -1; fold < 5; ++fold) {
            TestDesign& own = data.emplace_back(shape, rows, nodes, seed, seed % 2 == 0);
            for (int row = fold; fold >= 0 && row < rows; row += 5) own.weights[row] = 0;
            const double share = std::accumulate(own.weights.begin(), own.weights.end(), 0.0);
            for (double& weight : own.weights) weight /= share;
            own.design.total_weight *= share;
            own.prepare_scans();
            designs.push_back(own.design);
        }
        const auto path = [this](std::size_t design, const Penalty& penalty) {
            ++exact_paths;
            return screened_path(designs[design], terms, penalty);
        };
        regression = {Family::gaussian, std::span(designs[0].column(0), rows), count_terms(data[0].layout, terms),
                      path};
    }

    Selected choose(bool rough, double product_penalty = 1) {
        regression.screened_terms = rough ? &terms : nullptr;
        exact_paths = 0;
        return select(regression, designs, {.product_penalties = {&product_penalty, 1}});
    }

    TermSet terms{0, true};
    std::deque<TestDesign> data;
    std::vector<Design> designs;
    Regression regression;
    int exact_paths = 0;
};

TEST(RoughGram, IsCloseToTheExactOne) {
    for (const int rows : {1001, 4500}) {
        const TestDesign data(Shape::likert, rows, 12, 3, true);
        const std::vector<Term> terms = gram_terms(data.layout, {.response = -1, .all_products = true});
        const Gram exact = extend_gram(data.design, {}, terms);
        RoughGram rough(data.design);
        for (const Index count : {2, 1, 41, 35}) rough.add(std::span(terms).subspan(rough.size(), count));
        ASSERT_EQ(rough.size(), std::ssize(terms));
        EXPECT_TRUE(rough.is_sound());
        for (Index i = 1; i < rough.size(); ++i) {
            EXPECT_NEAR(rough.scale(i).sd / exact.scales[i].sd, 1, 1e-3);
            for (Index j = 0; j < rough.size(); ++j) ASSERT_NEAR(rough.row(i)[j], exact.view().row(i)[j], 1e-4);
        }
        rough.add({&terms[5], 1});
        EXPECT_FALSE(rough.is_sound());
    }
}

TEST(RoughFolds, ChooseWhatExactFoldsChoose) {
    int decided_alone = 0;
    std::uint64_t seed = 0;
    for (const Shape shape : shapes::all_shapes) {
        for (const double product_penalty : {1.0, 1.0, 0.7, 1.5}) {
            SCOPED_TRACE(++seed);
            Folded folded(shape, 1500, 20, seed);
            const Selected exact = folded.choose(false, product_penalty);
            const Selected rough = folded.choose(true, product_penalty);
            decided_alone += folded.exact_paths == 1 ? 1 : 0;
            EXPECT_EQ(rough.index, exact.index);
            EXPECT_EQ(rough.point.df, exact.point.df);
            EXPECT_NEAR(rough.point.deviance / exact.point.deviance, 1, 1e-10);
            EXPECT_NEAR(rough.criterion / exact.criterion, 1, 1e-4);
            EXPECT_TRUE(rough.solution.converged);
        }
    }
    EXPECT_GE(decided_alone, 8);
    EXPECT_LT(decided_alone, 20);  // Some calls were close, and went to exact folds.
}

TEST(RoughFolds, LeaveEqualColumnsToExactOnes) {
    Folded folded(Shape::planted, 1200, 8, 1);
    for (std::size_t d = 0; d < folded.designs.size(); ++d) {
        TestDesign& own = folded.data[d];
        for (int row = 0; row < 1200; ++row) own.values[7 * 1200 + row] = -own.values[1200 + row];
        own.prepare_scans();
        folded.designs[d] = own.design;
    }
    const Selected exact = folded.choose(false);
    EXPECT_EQ(folded.choose(true).index, exact.index);
    EXPECT_GT(folded.exact_paths, 1);
}

}  // namespace
}  // namespace mnm
