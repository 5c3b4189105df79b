#include <gtest/gtest.h>

#include <set>

#include "solver/gaussian/gram.hpp"
#include "solver/screen/screen.hpp"
#include "solver/test_design.hpp"

namespace mnm {
namespace {

using shapes::Shape;

const std::vector<TermSet> term_sets = {{.response = 3, .all_products = true},
                                        {.response = 0},
                                        {.response = 17, .moderators = {2, 16, 18}},
                                        {.response = 1, .pairs = {{0, 5}, {2, 5}, {5, 18}, {7, 9}}}};

double exact_gradient(const Design& design, Term term, const double* residual) {
    std::vector<double> column(design.rows);
    standardise(design, term, column.data());
    double sum = 0;
    for (Index row = 0; row < design.rows; ++row) sum += design.weights[row] * column[row] * residual[row];
    return sum;
}

TEST(Terms, AreCountedAsTheyAreListed) {
    const Layout blocks{{0, 1, 3, 4, 7}, {0, 1, 1, 2, 3, 3, 3}};
    EXPECT_EQ(count_terms(blocks, {.response = 0, .all_products = true}), 6 + 2 + 6 + 3);
    EXPECT_EQ(count_terms(blocks, {.response = 2, .moderators = {1}}), 6 + 2 + 6);
    const TestDesign data(Shape::planted, 10, 19, 1);
    for (const TermSet& terms : term_sets) {
        EXPECT_EQ(std::ssize(list_terms(data.layout, terms)), count_terms(data.layout, terms));
    }
}

TEST(Moments, MatchPlainSumsAroundBlockEdges) {
    for (const int rows : {3, 255, 256, 257, 773}) {
        const TestDesign data(Shape::likert, rows, 17, 2, rows > 3);
        const std::vector<Term> terms = gram_terms(data.layout, {.response = -1, .all_products = true});
        const Index size = std::ssize(terms);
        std::vector<double> moments(size * size);
        add_moments(data.design, terms, terms, true, moments.data(), size);
        for (Index i = 0; i < size; i += 7) {
            for (Index j = i; j < size; ++j) {
                double sum = 0;
                for (Index row = 0; row < rows; ++row)
                    sum += data.weights[row] * data.value(terms[i], row) * data.value(terms[j], row);
                ASSERT_NEAR(moments[i * size + j], sum, 1e-12 * (1 + sum)) << rows << " rows, at " << i << ", " << j;
            }
        }
    }
}

TEST(Moments, OfOneModeratorEqualTheGeneralOnes) {
    const TestDesign data(Shape::correlated, 90, 7, 3, true, 2);
    const Gram quick = moderator_gram(data.design, 4, base_moments(data.design));
    const Index size = std::ssize(quick.terms);
    Block<double> moments(size * size);
    add_moments(data.design, quick.terms, quick.terms, true, moments.data(), size);
    const Gram general = gram_from_moments(quick.terms, moments);
    for (Index i = 0; i < size * size; ++i) ASSERT_NEAR(quick.correlations[i], general.correlations[i], 1e-12);
}

TEST(Scan, CoversEveryCandidateWithinItsRoundingBound) {
    for (const int rows : {7, 2047, 2049, 4200}) {
        TestDesign data(rows == 7 ? Shape::planted : Shape::likert, rows, 19, 4, rows > 7);
        std::vector<double> residual(rows);
        standardise(data.design, {3, 4}, residual.data());
        std::vector<double> weighted(rows);
        for (int row = 0; row < rows; ++row) weighted[row] = data.weights[row] * residual[row];
        for (const TermSet& terms : term_sets) {
            const TermGrid grid(data.design, terms, 2);
            const Scan result = scan(data.design, grid, weighted.data());
            std::vector<Term> covered;
            for (std::size_t i = 0; i < grid.rows.size(); ++i) {
                for (int b = grid.rows[i].begin; b < grid.width; ++b) {
                    const Index cell = grid.rows[i].offset + b;
                    if (grid.factors[cell] == 0) continue;
                    const Term term = covered.emplace_back(grid.term(cell));
                    const double bound = result.errors[i] * column_norms(data.design, grid)[b] * grid.factors[cell];
                    ASSERT_NEAR(result.gradients[cell],
                                exact_gradient(data.design, term, residual.data()) / grid.rows[i].penalty, bound);
                    ASSERT_LT(bound, 0.02);
                }
            }
            std::sort(covered.begin(), covered.end());
            EXPECT_EQ(covered, list_terms(data.layout, terms));
        }
    }
}

TEST(RoughResidual, StaysWithinItsBoundWhateverTheScale) {
    for (const int rows : {7, 2048, 4200}) {
        TestDesign data(Shape::planted, rows, 19, 4, rows > 7);
        data.values[0] = 1e4;  // An outlier coarsens its whole chunk.
        for (int row = 0; row < rows; ++row) data.values[rows + row] *= 1e-6;
        data.prepare_scans();
        for (const double scale : {1e-12, 1.0, 1e12}) {
            std::vector<double> residual(rows);
            for (int row = 0; row < rows; ++row) residual[row] = scale * (3 + data.value({3, 4}, row));
            const RoughResidual rough(data.design, residual.data(), 3 * scale);
            for (const Term term : list_terms(data.layout, term_sets[0])) {
                double exact = 0;
                for (int row = 0; row < rows; ++row) {
                    exact += data.weights[row] * (residual[row] - 3 * scale) * data.value(term, row);
                }
                const auto [value, error] = rough.times(term);
                ASSERT_NEAR(value, exact, error) << rows << " rows";
                ASSERT_TRUE(term.first == 0 || error < 2e-3 * scale);
            }
        }
    }
}

TEST(ThirdMoments, BoundEveryFirstGradient) {
    for (const Shape shape : shapes::all_shapes) {
        TestDesign data(shape, 120, 70, 9);
        data.share_first_scans();
        for (const int node : {0, 31, 69}) {
            const TermGrid grid(data.design, {node, true}, 0.5);
            std::vector<double> weighted(120);
            write_term(data.design, {node}, 0, 120, true, weighted.data());
            const Scan recalled = recall_scan(data.third_view, node, data.design, grid, weighted.data());
            int left_out = 0;
            for (std::size_t i = 0; i < grid.rows.size(); ++i) {
                for (int b = grid.rows[i].begin; b < grid.width; ++b) {
                    const Index cell = grid.rows[i].offset + b;
                    if (grid.factors[cell] == 0) continue;
                    const bool omitted = recalled.gradients[cell] == 0;
                    left_out += omitted ? 1 : 0;
                    const double exact = exact_gradient(data.design, grid.term(cell), data.design.column(node));
                    ASSERT_NEAR(recalled.gradients[cell], exact / grid.rows[i].penalty,
                                recalled.errors[i] * column_norms(data.design, grid)[b] * grid.factors[cell] +
                                    (omitted ? recalled.omitted[i] : 0));
                }
            }
            EXPECT_GT(left_out, 100);
        }
    }
}

TEST(Screen, FindsEveryViolatorAmongUnrelatedResiduals) {
    // Unrelated residuals defeat the projection, so this takes the screen through its scans, halving and eviction.
    const int rows = 301;
    const int count = 15;
    const TestDesign data(Shape::planted, rows, 30, 5, true);
    const TermSet terms{.response = 2, .all_products = true};
    Random random(6, Purpose::test);
    std::vector<double> residuals(rows * count);
    for (double& value : residuals) value = 1 + random.normal();
    const std::vector<double> bounds(count, 0.2);

    Screen screen(data.design, terms, 1);
    screen.start(std::span(residuals).first(rows));
    std::set<Term> found;
    for (auto verdict = screen.check(residuals, bounds, 5); !verdict.terms.empty();
         verdict = screen.check(residuals, bounds, 5)) {
        for (const Term term : verdict.terms) ASSERT_TRUE(found.insert(term).second);
    }
    int violators = 0;
    for (const Term term : list_terms(data.layout, terms)) {
        for (int t = 0; t < count; ++t) {
            if (std::abs(exact_gradient(data.design, term, &residuals[t * rows])) < bounds[t]) continue;
            ++violators;
            EXPECT_TRUE(found.contains(term));
        }
    }
    EXPECT_GT(violators, 5);
    EXPECT_LT(found.size(), 100);
}

}  // namespace
}  // namespace mnm
