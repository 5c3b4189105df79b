#pragma once

#include <string>
#include <vector>

#include "methods/test/result.hpp"
#include "report/table.hpp"

/// What the terminal, the pictures and the report all say about a test.
namespace mnm {

/// Lines for a researcher to read, with at most `top` rows in any list.
[[nodiscard]] std::string test_summary(const TestResult& result, std::size_t top);

/// From the smallest p-value up.
[[nodiscard]] std::vector<const ModeratorTest*> by_evidence(const TestResult& result);
/// Those whose edges are shown unasked: all of a few, or else the first few significant ones, or else the first.
[[nodiscard]] std::vector<const ModeratorTest*> detailed_tests(const TestResult& result);
/// The number of its edges to show: the significant ones, but at least `least` and at most `most`.
[[nodiscard]] std::size_t shown_edges(const ModeratorTest& test, std::size_t least, std::size_t most);

/// "a - b", or "a -> b" for a lagged effect, with its lag if there are several.
[[nodiscard]] std::string edge_name(const TestResult& result, const EdgeChange& edge);
[[nodiscard]] Table moderators_for_reading(const TestResult& result, std::size_t top);
[[nodiscard]] Table edges_for_reading(const TestResult& result, const ModeratorTest& test,
                                      const std::vector<EdgeChange>& edges);

/// "network", "lagged network" or "within-person network".
[[nodiscard]] std::string tested_network(const TestResult& result);
/// The answer, in a sentence or two.
[[nodiscard]] std::string test_verdict(const TestResult& result);
/// What a small and a large p-value do and do not show.
[[nodiscard]] std::string test_meaning(const TestResult& result);
/// Whether the test is significant, and its moderator is so related to a node that curvature could be the cause.
[[nodiscard]] bool may_be_curvature(const ModeratorTest& test);
/// A sentence on those of the tests, or nothing.
[[nodiscard]] std::string curvature_caution(const TestResult& result, const std::vector<const ModeratorTest*>& tests);
/// What the strengths and the p-values of edges are.
[[nodiscard]] std::string edges_meaning(const TestResult& result);
/// How the moderators were shuffled: "of rows".
[[nodiscard]] std::string describe_shuffles(const TestResult& result);

}  // namespace mnm
