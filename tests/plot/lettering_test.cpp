#include "plot/canvas/lettering.hpp"

#include <gtest/gtest.h>

#include "plot/charts/histogram.hpp"

namespace mnm::plot {
namespace {

TEST(Lettering, EscapesMarkupAndKeepsOtherText) {
    EXPECT_EQ(escaped("</script> R&D \"不安\""), "&lt;/script&gt; R&amp;D &#34;不安&#34;");
}

TEST(Lettering, ReplacesWhatXmlCannotHold) {
    // A control character, Latin-1, a cut sequence, an overlong one and a surrogate.
    for (const char* bad : {"\x01", "\xE9", "\xE4", "\xE0\x80\xBC", "\xED\xA0\x80"}) {
        EXPECT_EQ(escaped(std::string("a") + bad + "z"), "a\uFFFDz");
    }
}

TEST(Lettering, GivesEastAsianCharactersAFullSquare) {
    EXPECT_DOUBLE_EQ(text_width("不安", 10), 20);
}

TEST(Lettering, BreaksAWordOnlyIfItIsVeryLong) {
    using Lines = std::vector<std::string>;
    EXPECT_EQ(wrapped("a lh_caudalmiddlefrontal b", 12, 60), (Lines{"a", "lh_caudalmiddlefrontal", "b"}));
    EXPECT_EQ(wrapped("Everything_I_did_was_an_effort", 12, 60), (Lines{"Everything_I_did_was_an_", "effort"}));
    EXPECT_EQ(wrapped("不安不安不安不安不安不安不安不安", 12, 60), (Lines{"不安不安不安不安不安不安不安不", "安"}));
}

TEST(Lettering, NumbersHaveATrueMinusButZeroHasNone) {
    EXPECT_EQ(decimal_text(-0.126, 2), "−0.13");
    EXPECT_EQ(decimal_text(-0.001, 2), "0.00");
    EXPECT_EQ(short_text(-12345.6), "−12346");
}

TEST(Axes, HaveDistinctRoundTicksAtAnyScale) {
    for (const Range range : {Range{0, 1}, {-3e-7, 2e-7}, {1e9, 1e9 + 3}, {5, 5}, {0, 0}, {}}) {
        const Axis axis = number_axis(range, "");
        ASSERT_GE(axis.ticks.size(), 2U) << range.low;
        EXPECT_LE(axis.ticks.size(), 8U);
        EXPECT_NE(axis.ticks[0].label, axis.ticks[1].label);
        EXPECT_GE(axis.ticks.front().value, axis.low);
        EXPECT_LE(axis.ticks.back().value, axis.high);
    }
}

TEST(Histogram, CountsEveryValueInItsBin) {
    std::vector<double> continuous(500);
    for (std::size_t i = 0; i < continuous.size(); ++i) continuous[i] = std::tan(0.003 * i) - 2;
    for (const std::vector<double>& values : {continuous, {1, 2, 2, 5}, {7, 7}, {0, 1e-9, 1}}) {
        std::size_t total = 0;
        for (const Bin& bin : bins_of(values)) {
            const auto inside = [&](double value) { return bin.low <= value && value < bin.high; };
            EXPECT_EQ(bin.count, static_cast<std::size_t>(std::count_if(values.begin(), values.end(), inside)));
            total += bin.count;
        }
        EXPECT_EQ(total, values.size());
    }
}

}  // namespace
}  // namespace mnm::plot
