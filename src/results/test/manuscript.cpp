#include <fmt/format.h>

#include "base/text.hpp"
#include "report/cautions.hpp"
#include "results/test/summary.hpp"
#include "results/test/view.hpp"

namespace mnm {

Manuscript test_manuscript(const TestResult& result, const std::string& name, Table table) {
    Manuscript manuscript{.table = std::move(table),
                          .method = fmt::format("*N* = {}. Each test has {}.", result.rows,
                                                counted(result.options.permutations, "permutation"))};
    const Heading adjusted{"p_adjusted", NumberStyle::p_value};
    if (name == "tests") {
        manuscript.title = "Tests of whether the " + tested_network(result) + " changes with a moderator";
        manuscript.columns = {{"moderator", "Moderator"},
                              {"groups", "Groups", "A moderator without groups is tested as a linear trend."},
                              {"edges_tested", "Edges"},
                              {{"p_value", NumberStyle::p_value},
                               "*p*",
                               "A test combines the changes of all edges with the largest one."}};
        if (result.tests.size() > 1)
            manuscript.columns.push_back({adjusted, "Adjusted *p*", "The adjustment is for the number of moderators."});
        for (const ModeratorTest& test : result.tests) {
            if (!may_be_curvature(test)) continue;
            manuscript.remarks = joined_cautions(
                {manuscript.remarks,
                 result.variables[test.moderator] +
                     " is related to the variables' levels, so curved relations could give its result."});
        }
    } else {
        manuscript.title = "Edges that change most with a moderator";
        manuscript.sections = {"moderator", "By "};
        manuscript.columns = {
            {"effect", "Edge"},
            {{"statistic", 2},
             "Statistic",
             "The statistic is the squared change over its variance, and about 1 for a constant edge."},
            {adjusted, "Adjusted *p*", "The adjustment is for the number of edges."},
            {{"strength", 2}, "Strength by level of the moderator"}};
        if (name == "levels") {
            manuscript.across = "level";
            manuscript.remarks = edges_meaning(result).substr(0, edges_meaning(result).find(". ") + 1);
        }
    }
    if (!result.adjusted.empty())
        manuscript.remarks = joined_cautions({"Adjusted for " + join(result.adjusted, ", ") + ".", manuscript.remarks});
    return manuscript;
}

}  // namespace mnm
