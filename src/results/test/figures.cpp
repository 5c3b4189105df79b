#include "results/test/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "plot/canvas/lettering.hpp"
#include "plot/charts/dot_plot.hpp"
#include "results/test/summary.hpp"

namespace mnm::plot {
namespace {

constexpr double dots_width = 360;

/// Of the seven styles of series, so that no two groups look alike.
constexpr std::size_t most_marked_levels = 7;

/// Minus the logarithm of p, so that more evidence lies further right.
Axis evidence_axis(int permutations) {
    Axis axis{.low = -0.1, .high = std::log10(permutations + 1.0) + 0.15, .title = "p-value"};
    for (const char* label : {"1", "0.05", "0.01", "0.001", "0.0001", "0.00001"}) {
        if (const double place = -std::log10(std::stod(label)); place < axis.high) axis.ticks.push_back({place, label});
    }
    return axis;
}

void note_curvature(Figure& figure, const TestResult& result, const std::vector<const ModeratorTest*>& tests) {
    if (std::string caution = curvature_caution(result, tests); !caution.empty()) {
        figure.notes.push_back(std::move(caution));
    }
}

}  // namespace

Figure moderators_figure(const TestResult& result, std::size_t top) {
    std::vector<const ModeratorTest*> tests = by_evidence(result);
    tests.resize(std::min(top, tests.size()));
    DotPanel panel{"Does the network change with it?", {}, "Adjusted p"};
    for (const ModeratorTest* test : tests) {
        panel.rows.push_back({result.variables[test->moderator],
                              {-std::log10(test->p_adjusted), -std::log10(test->p_value)},
                              p_value_text(test->p_adjusted)});
    }
    Figure figure{.description = "Tests of the moderators",
                  .body = draw_dots(panel, evidence_axis(result.options.permutations), dots_width),
                  .legend = {dot_keys("adjusted for the number of moderators", "unadjusted", "")}};
    figure.notes.push_back(fmt::format("With {}, no p-value can be below 1/{}.",
                                       counted(result.options.permutations, "permutation"),
                                       result.options.permutations + 1));
    if (tests.size() < result.tests.size()) {
        figure.notes.back() += " Left out: " + counted(result.tests.size() - tests.size(), "moderator") + ".";
    }
    note_curvature(figure, result, tests);
    return figure;
}

Figure changes_figure(const TestResult& result, const ModeratorTest& test, std::size_t count) {
    const std::string& name = result.variables[test.moderator];
    const bool marked = test.levels.size() <= most_marked_levels;
    DotPanel panel{p_phrase("Overall p", test.p_value), {}, "Adjusted p"};
    if (result.tests.size() > 1) panel.title += ", " + p_phrase("adjusted", test.p_adjusted);
    for (const EdgeChange& edge : test.edges) {
        if (panel.rows.size() == count) break;
        const auto [low, high] = std::ranges::minmax(edge.strengths);
        panel.rows.push_back({edge_name(result, edge),
                              {.lower = low, .upper = high, .series = marked ? edge.strengths : std::vector<double>()},
                              p_value_text(edge.p_adjusted)});
    }
    const Axis x =
        number_axis(range_of(panel.rows), result.lags.empty() ? "Partial correlation" : "Standardised slope");
    Figure figure{.description = "Edges by " + name, .body = draw_dots(panel, x, dots_width), .legend = {{}}};
    for (std::size_t l = 0; marked && l < test.levels.size(); ++l) {
        figure.legend[0].push_back(series_mark_key(l, name + ": " + with_true_minus(test.levels[l])));
    }
    figure.notes.push_back(
        fmt::format("The {} of {} edges that contribute most for {}{}. {}", panel.rows.size(), test.edges_tested, name,
                    marked ? "" : ", from their lowest group to their highest", edges_meaning(result)));
    note_curvature(figure, result, {&test});
    return figure;
}

}  // namespace mnm::plot
