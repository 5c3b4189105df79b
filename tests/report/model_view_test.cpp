#include "results/model/view.hpp"

#include <gtest/gtest.h>

#include "model/condition.hpp"
#include "store/sample_model.hpp"

namespace mnm {
namespace {

testing::AssertionResult says(const std::string& text, const std::string& part) {
    if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "'" << part << "' is not in\n" << text;
}

TEST(ModelView, CountsCandidatesAndShowsTheStrongest) {
    const std::string text = model_summary({.model = sample_model(), .rows_dropped = 2}, 1);
    EXPECT_TRUE(says(text, "4 used, 2 dropped"));
    EXPECT_TRUE(says(text, "group (ä, b, =c)"));
    EXPECT_TRUE(says(text, "Pairwise effects: 2 of 6 possible; the 1 strongest"));
    EXPECT_TRUE(says(text, "mood - sleep   0.300"));
    EXPECT_FALSE(says(text, "sleep - group"));
    EXPECT_TRUE(says(text, "Moderation effects: 1 of 4 possible"));
}

TEST(ModelView, LeavesFixedVariablesOutOfTheCandidates) {
    const std::string text = model_summary({condition(sample_model(), std::vector<FixedValue>{{2, 2}})});
    EXPECT_TRUE(says(text, "group = =c"));
    EXPECT_TRUE(says(text, "Pairwise effects: 1 of 3 possible"));
    EXPECT_TRUE(says(text, "Moderation effects: 1 of 1 possible"));
}

TEST(ModelView, FlagsASignConflictWhereverTheEffectAppears) {
    const Model model = sample_model();
    const std::string note = "sign conflict: 0.200, 0.100, -0.300";
    EXPECT_TRUE(says(model_summary({model}), note));
    EXPECT_TRUE(says(explain_effect(model, std::array{0, 1, 3}), note));
    EXPECT_TRUE(says(explain_effect(model, std::array{0, 1}), note));
    EXPECT_TRUE(says(model_tables(model).back().caveat, "mood - sleep - visits"));
}

TEST(ModelView, GivesEachReadingItsOwnSlope) {
    const std::string text = explain_effect(sample_model(), std::array{0, 1, 3});
    EXPECT_TRUE(says(text, "mood - sleep rises by 0.150 for each unit of visits"));
    EXPECT_TRUE(says(text, "sleep - visits changes with mood, but its two regressions disagree"));
}

TEST(ModelView, ShowsTheMeanOfZScoresAsZero) {
    Model model = sample_model();
    model.scalings[1] = {.mean = 5e-15, .sd = 1, .min = -3, .max = 3};
    EXPECT_TRUE(says(explain_effect(model, std::array{0, 1, 3}), "  0 (mean)"));
}

TEST(ModelView, SaysWhyAnEffectIsAbsent) {
    Model model = sample_model();
    EXPECT_TRUE(says(explain_effect(model, std::array{0, 2}), "not kept"));
    EXPECT_TRUE(says(explain_effect(model, std::array{0, 3}), "No regression selected it"));
    model.options.moderators = {1};
    EXPECT_TRUE(says(explain_effect(model, std::array{0, 2, 3}), "did not look for it"));
}

TEST(ModelView, NamesTheRegressionsThatDidNotConverge) {
    Model model = sample_model();
    EXPECT_TRUE(says(convergence_warning(model), "did not converge for visits,"));
    model.nodes[3].converged = true;
    EXPECT_EQ(convergence_warning(model), "");
}

}  // namespace
}  // namespace mnm
