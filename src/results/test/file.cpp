#include "results/test/file.hpp"

#include <utility>

#include "store/archive.hpp"

namespace mnm {
namespace {

void store_edges(const Archive& file, TestResult& result) {
    const auto column = file["edges"].rows(result.tests, &ModeratorTest::edges, "test");
    column("variable_1", &EdgeChange::first);
    column("variable_2", &EdgeChange::second);
    column("lag", &EdgeChange::lag);
    column("statistic", &EdgeChange::statistic);
    column("p_adjusted", &EdgeChange::p_adjusted);

    std::vector<double*> strengths;
    for (ModeratorTest& test : result.tests) {
        for (EdgeChange& edge : test.edges) {
            edge.strengths.resize(test.levels.size());
            for (double& strength : edge.strengths) strengths.push_back(&strength);
        }
    }
    Columns<double>(file, std::move(strengths))("strengths");
}

void store_test(const Archive& file, TestResult& result) {
    file("rows", result.rows);
    file("rows_dropped", result.rows_dropped);
    file("weighted", result.weighted);
    file("binary", result.binary);
    file("sparse", result.sparse);
    file["variables"].list("name", result.variables);
    file.list("adjusted", result.adjusted);
    const Archive options = file["options"];
    options("permutations", result.options.permutations);
    options("unit", result.unit);
    options("cluster", result.cluster);
    options.list("lags", result.lags);

    const Archive tests = file["tests"];
    const auto column = tests.rows(result.tests, "moderator");
    column("moderator", &ModeratorTest::moderator);
    column("continuous", &ModeratorTest::continuous);
    column.word("shuffle", shuffle_words, &ModeratorTest::shuffle);
    column("units", &ModeratorTest::units);
    column("smallest_group", &ModeratorTest::smallest_group);
    column("edges_tested", &ModeratorTest::edges_tested);
    column("overall", &ModeratorTest::overall);
    column("largest", &ModeratorTest::largest);
    column("p_value", &ModeratorTest::p_value);
    column("p_adjusted", &ModeratorTest::p_adjusted);
    column("closest", &ModeratorTest::closest);
    column("correlation", &ModeratorTest::correlation);
    file["levels"].rows(result.tests, &ModeratorTest::levels, "test")("label");
    store_edges(file, result);

    const auto known = [&](int variable) { return variable >= 0 && variable < std::ssize(result.variables); };
    tests->require(!result.tests.empty(), "moderator", "is empty");
    for (const ModeratorTest& test : result.tests) {
        tests->require(known(test.moderator) && known(test.closest), "moderator", "has an index out of range");
        file->require(test.levels.size() >= 2, "levels", "has too few rows");
        for (const EdgeChange& edge : test.edges) {
            file->require(known(edge.first) && known(edge.second), "edges", "has an index out of range");
        }
    }
}

}  // namespace

void write_test(const OutputFile& output, const Provenance& provenance, const TestResult& result) {
    write_result(output, provenance, result, store_test);
}

TestResult read_test(const ResultFile& file) {
    return read_result(file, "test", store_test);
}

}  // namespace mnm
