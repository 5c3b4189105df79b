#include "methods/test/p_values.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/random.hpp"

namespace mnm::test {
namespace {

Values uniform_draws(std::size_t count, std::uint64_t task) {
    Random random(1, Purpose::test, task);
    Values values(count);
    for (double& value : values) value = random.uniform();
    return values;
}

TEST(Calibration, GivesEachPValueOnceAsEachDrawInTurnIsTheSample) {
    Values overall = uniform_draws(40, 0);
    Values largest = uniform_draws(40, 1);
    Values p_values;
    for (std::size_t turn = 0; turn < overall.size(); ++turn) {
        const Calibration calibration(overall, largest);
        p_values.push_back(calibration.p_value());
        EXPECT_GE(calibration.edge_p_value(largest.front()), calibration.p_value());
        for (Values* values : {&overall, &largest}) std::rotate(values->begin(), values->begin() + 1, values->end());
    }
    std::ranges::sort(p_values);
    for (std::size_t k = 0; k < p_values.size(); ++k) EXPECT_DOUBLE_EQ(p_values[k], (k + 1) / 40.0);
}

TEST(Calibration, IsOneIfNothingVaries) {
    EXPECT_EQ(Calibration(Values(20, 0), Values(20, 0)).p_value(), 1);
}

TEST(StepDown, MatchesACaseWorkedByHand) {
    // 9 is reached in one other draw, by the last test. Then 5 is reached twice more, and 2 by three of its own draws.
    const std::vector<Values> scores{{5, 1, 6, 1, 1}, {9, 8, 1, 1, 1}, {2, 1, 3, 10, 4}};
    EXPECT_EQ(step_down(scores), (Values{0.6, 0.4, 0.8}));
}

TEST(StepDown, FindsAClearModeratorAmongMoreThanThereAreDraws) {
    std::vector<Values> scores;
    for (std::uint64_t test = 0; test < 300; ++test) {
        Values overall = uniform_draws(100, 2 * test);
        if (test == 7) overall.front() = 10;
        scores.push_back(Calibration(overall, uniform_draws(100, 2 * test + 1)).scores());
    }
    const Values adjusted = step_down(scores);
    EXPECT_EQ(adjusted[7], 0.01);
    EXPECT_EQ(std::ranges::count_if(adjusted, [](double p) { return p <= 0.05; }), 1);
}

}  // namespace
}  // namespace mnm::test
