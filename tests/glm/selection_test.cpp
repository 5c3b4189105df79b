#include <gtest/gtest.h>

#include "glm/plain_glm.hpp"
#include "solver/glm/glm_path.hpp"
#include "solver/select.hpp"

namespace mnm {
namespace {

Selected select_on(const plain::Glm& glm, std::span<const Design> designs, double gamma, bool stop_early) {
    const auto path = [&](std::size_t design, const Penalty& penalty) {
        return glm_path(designs[design], glm.terms, glm.family, glm.response, glm.categories, penalty);
    };
    const std::vector<double> ratios = {1};
    return select({glm.family, glm.response, count_terms(glm.test.layout, glm.terms), path}, designs,
                  {gamma, 1, stop_early, ratios});
}

TEST(GlmSelection, TheEarlyStopChoosesAsTheFullPathDoes) {
    std::uint64_t seed = 0;
    for (const shapes::Shape shape : shapes::all_shapes) {
        for (const int rows : {60, 300, 1200}) {
            for (const int categories : {1, 2, 3, 4}) {
                SCOPED_TRACE(++seed);
                const TestDesign test(shape, rows, shape == shapes::Shape::hub ? 40 : 10, seed);
                plain::Glm glm = plain::regression_on(test, categories, {}, 0.3);
                if (shape == shapes::Shape::hub) glm.terms = {.response = 0};
                const double gamma = seed % 3 == 0 ? 0 : 0.5;
                EXPECT_EQ(select_on(glm, {&test.design, 1}, gamma, true).index,
                          select_on(glm, {&test.design, 1}, gamma, false).index);
            }
        }
    }
}

TEST(GlmSelection, CrossValidationTakesTheLeastHeldOutDeviance) {
    constexpr int rows = 240;
    constexpr int folds = 3;
    const TestDesign test(shapes::Shape::planted, rows, 6, 1);
    // Too few terms to be screened, so a fold differs in its weights alone.
    std::vector<std::vector<double>> weights(folds, std::vector<double>(rows));
    std::vector<Design> designs(1 + folds, test.design);
    for (int fold = 0; fold < folds; ++fold) {
        for (int i = 0; i < rows; ++i) weights[fold][i] = i % folds == fold ? 0 : 1.0 / 160;
        designs[1 + fold].weights = weights[fold];
        designs[1 + fold].total_weight = 160;
    }
    for (const int categories : {1, 2, 3}) {
        const plain::Glm glm = plain::regression_on(test, categories);
        const Selected selected = select_on(glm, designs, 0, false);
        std::vector<double> errors(selected.path_length);
        for (int fold = 0; fold < folds; ++fold) {
            TestDesign held_out(shapes::Shape::planted, rows, 6, 1);
            for (int i = 0; i < rows; ++i) held_out.weights[i] = i % folds == fold ? 1.0 / rows : 0;
            const plain::Glm judge{held_out, glm.terms, glm.family, glm.response, categories};
            const auto path = glm_path(designs[1 + fold], glm.terms, glm.family, glm.response, categories, {});
            path->solve({.lambda_max = selected.lambda_max,
                         .done = [&](const Path& so_far) { return so_far.points().size() == errors.size(); }});
            for (Index t = 0; t < std::ssize(errors); ++t) errors[t] += judge.judge(path->solution(t), 0).deviance;
        }
        const auto best = std::min_element(errors.begin(), errors.end());
        EXPECT_GT(selected.index, 0);
        EXPECT_EQ(selected.index, best - errors.begin());
        EXPECT_NEAR(selected.criterion / *best, 1, 1e-9);
    }
}

}  // namespace
}  // namespace mnm
