#include "results/test/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/text.hpp"
#include "report/effects.hpp"

namespace mnm {
namespace {

bool is_significant(const ModeratorTest& test) {
    return test.p_adjusted <= test_level;
}

/// The names of the moderators whose tests are as wanted, from the smallest p-value up.
std::vector<std::string> moderators_where(const TestResult& result, const auto& wanted) {
    std::vector<std::string> names;
    for (const ModeratorTest* test : by_evidence(result)) {
        if (wanted(*test)) names.push_back(result.variables[test->moderator]);
    }
    return names;
}

}  // namespace

std::vector<const ModeratorTest*> by_evidence(const TestResult& result) {
    std::vector<const ModeratorTest*> tests;
    tests.reserve(result.tests.size());
    for (const ModeratorTest& test : result.tests) tests.push_back(&test);
    std::ranges::stable_sort(tests, {}, [](const ModeratorTest* test) {
        return std::tuple(test->p_adjusted, test->p_value, -test->overall);
    });
    return tests;
}

std::vector<const ModeratorTest*> detailed_tests(const TestResult& result) {
    constexpr std::size_t few = 3;
    std::vector<const ModeratorTest*> tests = by_evidence(result);
    if (tests.size() <= few) return tests;
    tests.resize(std::clamp<std::size_t>(std::ranges::count_if(result.tests, is_significant), 1, few));
    return tests;
}

std::size_t shown_edges(const ModeratorTest& test, std::size_t least, std::size_t most) {
    const std::size_t significant =
        std::ranges::count_if(test.edges, [](const EdgeChange& edge) { return edge.p_adjusted <= test_level; });
    return std::min({std::max(significant, least), most, test.edges.size()});
}

std::string edge_name(const TestResult& result, const EdgeChange& edge) {
    const std::string name =
        result.variables[edge.first] + (edge.lag > 0 ? " -> " : " - ") + result.variables[edge.second];
    return result.lags.size() > 1 ? fmt::format("{} (lag {})", name, edge.lag) : name;
}

Table moderators_for_reading(const TestResult& result, std::size_t top) {
    Table table{
        {"moderator", "as", "shuffled", {"p", NumberStyle::p_value}, {"adjusted p", NumberStyle::p_value}, "caution"}};
    for (const ModeratorTest* test : by_evidence(result)) {
        if (table.rows.size() == top) break;
        table.add({result.variables[test->moderator],
                   test->continuous ? "a linear trend" : counted(test->levels.size(), "group"),
                   test->shuffle == Shuffle::rows
                       ? ""
                       : shuffle_words(test->shuffle) + " " + counted_units(test->units, result.unit),
                   test->p_value, result.tests.size() > 1 ? Cell(test->p_adjusted) : Cell(),
                   may_be_curvature(*test)
                       ? fmt::format("related to {} ({:.2f})", result.variables[test->closest], test->correlation)
                       : ""});
    }
    return table;
}

Table edges_for_reading(const TestResult& result, const ModeratorTest& test, const std::vector<EdgeChange>& edges) {
    const bool every_level = test.levels.size() <= 6;
    Table table{{"edge"}};
    if (every_level) {
        for (const std::string& level : test.levels) table.headings.emplace_back(level, 2);
    } else {
        table.headings.insert(table.headings.end(), {{"lowest", 2}, "lowest in", {"highest", 2}, "highest in"});
    }
    table.headings.emplace_back("adjusted p", NumberStyle::p_value);
    for (const EdgeChange& edge : edges) {
        std::vector<Cell> row{edge_name(result, edge)};
        if (every_level) {
            row.insert(row.end(), edge.strengths.begin(), edge.strengths.end());
        } else {
            const auto [low, high] = std::ranges::minmax_element(edge.strengths);
            for (const auto end : {low, high}) row.insert(row.end(), {*end, test.levels[end - edge.strengths.begin()]});
        }
        row.emplace_back(edge.p_adjusted);
        table.add(std::move(row));
    }
    return table;
}

std::string tested_network(const TestResult& result) {
    return !result.lags.empty() ? "lagged network" : result.unit == "person" ? "within-person network" : "network";
}

std::string test_verdict(const TestResult& result) {
    const bool several = result.tests.size() > 1;
    const std::string level =
        fmt::format("At the level {}{}", test_level, several ? ", adjusted for the number of moderators," : "");
    const std::string network = tested_network(result);
    const std::vector<std::string> found = moderators_where(result, is_significant);
    if (!found.empty()) return fmt::format("{} the {} changes with {}.", level, network, some_of(found));
    return fmt::format("{} there is no evidence that the {} changes with {}.", level, network,
                       several ? "any of them" : result.variables[result.tests.front().moderator]);
}

std::string test_meaning(const TestResult& result) {
    return fmt::format(
        "A small p says that some {} differ with the moderator, beyond its effects on the variables' means{}. It does "
        "not say that the change is large, that any single edge is certain, or that the moderator is its cause: a "
        "curved relation, a floor or ceiling effect, or an omitted variable can do the same. A large p does not show "
        "that the network is constant.",
        result.lags.empty() ? "partial correlations" : "lagged effects", result.lags.empty() ? " and variances" : "");
}

bool may_be_curvature(const ModeratorTest& test) {
    return is_significant(test) && test.correlation >= 0.2;
}

std::string curvature_caution(const TestResult& result, const std::vector<const ModeratorTest*>& tests) {
    std::vector<std::string> names;
    for (const ModeratorTest* test : tests) {
        if (may_be_curvature(*test)) names.push_back(result.variables[test->moderator]);
    }
    if (names.empty()) return "";
    return fmt::format(
        "Caution: {} {} related to the variables' levels, so curved relations or floor effects alone could give this "
        "result. Look at the scatter plots of the edges before you call it moderation.",
        some_of(names), names.size() == 1 ? "is" : "are");
}

std::string edges_meaning(const TestResult& result) {
    return fmt::format(
        "Strengths are approximate {}{}, and overstate the change of edges that were picked for being the largest. An "
        "edge's p is adjusted for the number of edges{}.",
        result.lags.empty() ? "partial correlations" : "standardised slopes",
        result.binary ? " (for binary variables the test is of log odds)" : "",
        result.tests.size() > 1 ? ", not of moderators" : "");
}

std::string describe_shuffles(const TestResult& result) {
    if (result.unit == "row") return "of the rows";
    return result.cluster.empty() ? "by blocks of consecutive rows" : "by " + result.cluster;
}

std::string test_summary(const TestResult& result, std::size_t top) {
    std::string text = "Permutation test: does the network change with the moderator?\n";
    text +=
        fact("Rows",
             fmt::format(
                 "{} used{}{}{}", result.rows, result.lags.empty() ? "" : " (those with an earlier row at every lag)",
                 result.weighted ? ", weighted" : "",
                 result.rows_dropped > 0 ? fmt::format(", {} dropped for missing values", result.rows_dropped) : ""));
    text += fact("Variables", fmt::format("{}{}", result.variables.size(),
                                          result.sparse ? ", each given those that the lasso links it to" : ""));
    text += fact("Lags", fmt::format("{}", fmt::join(result.lags, ", ")));
    text += fact("Adjusted", result.adjusted.empty() ? "" : "for " + some_of(result.adjusted));
    text += fact("Shuffles", fmt::format("{} {}", result.options.permutations, describe_shuffles(result)));
    text += "\n" + to_text(moderators_for_reading(result, top));
    if (result.tests.size() > top) text += fmt::format("  and {} more\n", result.tests.size() - top);
    text += "\n" + wrapped(test_verdict(result));
    if (const std::string caution = curvature_caution(result, by_evidence(result)); !caution.empty()) {
        text += wrapped(caution);
    }
    for (const ModeratorTest* test : detailed_tests(result)) {
        const auto count = static_cast<std::ptrdiff_t>(shown_edges(*test, 5, top));
        text += fmt::format("\nEdges that contribute most for {} ({} of {})\n",
                            printable(result.variables[test->moderator]), count, test->edges_tested);
        text += to_text(edges_for_reading(result, *test, {test->edges.begin(), test->edges.begin() + count}));
    }
    return text + "\n" + wrapped(test_meaning(result) + " " + edges_meaning(result));
}

}  // namespace mnm
