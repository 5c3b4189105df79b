#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "plot/canvas/lettering.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/shared/picture_options.hpp"
#include "results/test/figures.hpp"
#include "results/test/file.hpp"
#include "results/test/summary.hpp"
#include "results/test/view.hpp"

namespace mnm {
namespace {

constexpr std::size_t most_drawn = 40;
constexpr std::size_t fewest_drawn_edges = 10;

std::vector<std::string> moderator_names(const TestResult& result) {
    std::vector<std::string> names;
    names.reserve(result.tests.size());
    for (const ModeratorTest& test : result.tests) names.push_back(result.variables[test.moderator]);
    return names;
}

void describe_test(page::Prose& prose, const TestResult& result, const std::string& version) {
    const auto uses = [&](Shuffle shuffle) {
        return std::ranges::count(result.tests, shuffle, &ModeratorTest::shuffle);
    };
    prose.add(fmt::format("We tested whether the {} changes with {} by the permutation test of mnm {} ({} {}, n = {}).",
                          tested_network(result), page::in_words(moderator_names(result)), version,
                          counted(result.options.permutations, "permutation"), describe_shuffles(result), result.rows));
    prose.add(fmt::format(
        "It takes out the moderator's effects on the variables' means{}, relates the moderator to each case's "
        "influence "
        "on each {}, and combines the sum of the squared changes with the largest one.",
        result.lags.empty() ? " and variances" : "", result.lags.empty() ? "partial correlation" : "lagged effect"));
    if (!result.adjusted.empty()) prose.add("The test was adjusted for " + page::in_words(result.adjusted) + ".");
    if (result.sparse) prose.add("Each variable was regressed only on those that the lasso linked it to.");
    if (uses(Shuffle::between) > 0) {
        prose.add(fmt::format("A moderator that is constant within a {0} was permuted from {0} to {0}.", result.unit));
    }
    if (uses(Shuffle::within) > 0) {
        prose.add(fmt::format(
            "For a moderator that varies within a {0}, the sign of each {0}'s contribution was flipped at random.",
            result.unit));
    }
    prose.add(fmt::format("P-values of edges were adjusted for their number{} from the same permutations.",
                          result.tests.size() > 1 ? ", and those of moderators for theirs," : ""));
}

void add_test_findings(page::Findings& findings, const TestResult& result) {
    const ModeratorTest& best = *by_evidence(result).front();
    std::string text = fmt::format("The permutation test of {} gives {}. {}", result.variables[best.moderator],
                                   plot::p_phrase(result.tests.size() > 1 ? "an adjusted p" : "p", best.p_adjusted),
                                   test_verdict(result));
    if (best.p_adjusted > test_level) {
        text += " That does not show that it is constant, as small changes take many rows to find.";
        if (findings.paragraphs.empty()) findings.advice = {page::power_advice()};
    } else if (!best.edges.empty()) {
        const EdgeChange& edge = best.edges.front();
        text += fmt::format(" For {}, the edge {} contributes most ({}).", result.variables[best.moderator],
                            edge_name(result, edge), plot::p_phrase("adjusted p", edge.p_adjusted));
    }
    findings.paragraphs.push_back(joined_cautions({text, curvature_caution(result, by_evidence(result))}));
}

void add_test(page::Page& page, const TestResult& result) {
    add_test_findings(page.findings, result);
    page.section(result.tests.size() == 1 ? "Test of " + moderator_names(result).front() : "Tests of moderators");
    page.paragraph(test_meaning(result));
    if (result.tests.size() > 1) page.figure(plot::moderators_figure(result, most_drawn));
    page.table({"Does the network change with it?", moderators_for_reading(result, result.tests.size())});
    for (const ModeratorTest* test : detailed_tests(result)) {
        const std::string& name = result.variables[test->moderator];
        page.subheading("Edges by " + name);
        page.figure(plot::changes_figure(result, *test, shown_edges(*test, fewest_drawn_edges, most_drawn)));
        const auto end = test->edges.begin() + static_cast<std::ptrdiff_t>(shown_edges(*test, 50, 500));
        page.table(
            {"Edges that contribute most for " + name, edges_for_reading(result, *test, {test->edges.begin(), end})});
    }
}

void report_tests(page::Page& page, const ResultFiles& files, const Arguments& arguments) {
    refuse_network_options(arguments);
    page.title = "Test of moderation";
    page::Prose methods;
    for (const ResultFile& file : files) {
        const TestResult result = read_test(file);
        add_test(page, result);
        describe_test(methods, result, file.provenance().program_version);
    }
    methods.write_to(page);
}

TestResult only_test(const ResultFiles& files) {
    if (files.size() > 1) throw InputError(fmt::format("a picture shows one test. Leave out '{}'.", files[1].name()));
    return read_test(files.front());
}

Picture moderators_picture(const ResultFiles& files, const Arguments& arguments) {
    return {plot::moderators_figure(only_test(files), arguments.has("top") ? arguments.integer("top") : most_drawn)};
}

Picture changes_picture(const ResultFiles& files, const Arguments& arguments) {
    const TestResult result = only_test(files);
    const ModeratorTest* test = by_evidence(result).front();
    if (arguments.has("by")) {
        const int by = find_variable(result.variables, arguments.text("by"), "--by");
        const auto found = std::ranges::find(result.tests, by, &ModeratorTest::moderator);
        if (found == result.tests.end()) {
            throw InputError(fmt::format("--by: '{}' was not tested. Choose from {}.", result.variables[by],
                                         some_of(moderator_names(result))));
        }
        test = &*found;
    }
    return {plot::changes_figure(
        result, *test,
        arguments.has("top") ? arguments.integer("top") : shown_edges(*test, fewest_drawn_edges, most_drawn))};
}

}  // namespace

void add_tests_of(const Model& model, const ResultFiles& files, page::Page& page, page::Prose& methods) {
    const std::vector<std::string> known = names_of(model.variables);
    for (const ResultFile& file : files) {
        if (file.kind() != "test") continue;
        const TestResult result = read_test(file);
        for (const std::string& name : result.variables) {
            if (std::ranges::count(known, name) > 0) continue;
            throw InputError(
                fmt::format("'{}' is a test with the variable '{}', which the model in '{}' lacks. Run "
                            "'mnm test' on the model, or report each alone.",
                            file.name(), name, files.front().name()));
        }
        if (result.rows != model.rows) {
            page.warn(fmt::format("The test in {} is of {}, and the model of {}.", file.name(),
                                  counted(result.rows, "row"), model.rows));
        }
        add_test(page, result);
        describe_test(methods, result, file.provenance().program_version);
    }
}

ResultKind test_kind() {
    return {.name = "test",
            .view = test_view,
            .pictures = {{"changes", "top by", changes_picture}, {"moderators", "top", moderators_picture}},
            .usual_picture =
                [](const ResultFile& file, const Arguments& arguments) {
                    return !arguments.has("by") && read_test(file).tests.size() > 1 ? "moderators" : "";
                },
            .report = report_tests,
            .shown_with_others = true};
}

}  // namespace mnm
