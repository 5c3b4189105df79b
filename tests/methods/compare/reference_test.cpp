// Results of the R packages qgraph, NetworkComparisonTest and EstimateGroupNetwork, kept beside the project.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "methods/compare/compare.hpp"
#include "methods/compare/fgl/fgl.hpp"
#include "methods/compare/glasso/nearest_correlation.hpp"
#include "methods/compare/nct/nct.hpp"
#include "methods/compare/samples.hpp"

namespace mnm {
namespace {

using namespace samples;
using nlohmann::json;

Square matrix_in(const json& rows) {
    Square matrix(rows.size());
    for (std::size_t i = 0; i < matrix.size; ++i) {
        for (std::size_t j = 0; j < matrix.size; ++j) matrix(i, j) = rows[i][j];
    }
    return matrix;
}

class SplitSampleReference : public testing::TestWithParam<const char*> {
protected:
    void SetUp() override {
        if (!std::filesystem::exists("../shared/reference")) GTEST_SKIP() << "../shared is absent";
        expected = json::parse(std::ifstream("../shared/reference/split-sample/" + std::string(GetParam()) + ".json"));
        options = expected["options"];
        read_columns("../shared/" + expected["data"].get<std::string>());
        if (!options.contains("split_column")) return;
        const auto by = std::find_if(columns.begin(), columns.end(), [&](const Column& column) {
            return column.variable.name == options["split_column"].get<std::string>();
        });
        groups = median_split(*by);
        if (!options["keep_split_column"].get<bool>()) columns.erase(by);
    }

    [[nodiscard]] TunedFgl fgl(const FglOptions& settings, GridSearch search) const {
        const auto members = groups.members();
        return tune_fgl({correlation_of(columns, members[0]), correlation_of(columns, members[1])},
                        groups.division.rows, settings, search);
    }

    json expected;
    json options;
    std::vector<Column> columns;
    Groups groups;

private:
    void read_columns(const std::string& path) {
        std::ifstream file(path);
        std::string line;
        std::getline(file, line);
        std::erase(line, '"');
        for (const std::string& name : split(line, ',')) columns.push_back({{.name = name}, {}});
        while (std::getline(file, line)) {
            const auto cells = split(line, ',');
            for (std::size_t j = 0; j < columns.size(); ++j) columns[j].values.push_back(std::stod(cells[j]));
        }
    }
};

class GlassoReference : public SplitSampleReference {
protected:
    [[nodiscard]] Square correlation() const {
        std::vector<std::uint32_t> rows(expected["n"].get<std::size_t>());
        std::iota(rows.begin(), rows.end(), 0);
        return correlation_of(columns, groups.second.empty() ? rows : groups.members()[1]);
    }
};

TEST_P(GlassoReference, Choice) {
    for (const GridSearch search : {GridSearch::exhaustive, GridSearch::bounded}) {
        EbicGlasso glasso(columns.size(), options["gamma"], search);
        const GlassoPoint& chosen = glasso.select(correlation(), expected["n"]);
        EXPECT_EQ(grid_steps - chosen.step, expected["selected_index"].get<int>());
        EXPECT_NEAR(chosen.lambda, expected["lambda"], 1e-8);
        EXPECT_NEAR(chosen.ebic, expected["ebic"], 0.01);
        EXPECT_TRUE(same_zeros(chosen.model.precision, matrix_in(expected["precision_matrix"])));
        EXPECT_LT(distance(network_of(chosen.model.precision), matrix_in(expected["network"])), 1e-5);
    }
}

TEST_P(GlassoReference, ProjectionAndPath) {
    const Square sample = nearest_correlation(correlation());
    if (options["nearest_pd"].get<bool>()) {
        EXPECT_LT(distance(sample, matrix_in(expected["projected_correlation"])), 1e-9);
    }
    const double edge_cost = ebic_edge_cost(expected["n"], sample.size, options["gamma"]);
    for (int step = 0; step < grid_steps; ++step) {
        const double lambda = grid_penalty(largest_off_diagonal(sample), step);
        GaussianModel model = cold_start(sample, lambda);
        ASSERT_TRUE(GlassoSolver(sample.size).solve(sample, lambda, 1e-10, model));
        Square scratch;
        const double deviance = expected["n"].get<double>() * gaussian_loss(sample, model.precision, scratch);
        const auto edges = static_cast<double>(count_edges(model.precision));
        EXPECT_NEAR(deviance + edge_cost * edges, expected["path"]["ebic"][grid_steps - 1 - step], 0.01) << step;
    }
}

INSTANTIATE_TEST_SUITE_P(Files, GlassoReference,
                         testing::Values("ebic-glasso-modnw-high", "ebic-glasso-modnw-singular", "ebic-glasso-msq_p5"));

void expect_same_test(const PermutationTest& found, const json& expected) {
    const double p = expected["p"];
    EXPECT_NEAR(found.statistic, expected["statistic"], 2e-5);
    EXPECT_NEAR(found.p_value, p, 4 * std::sqrt(2 * p * (1 - p) / 1000) + 0.003);
}

void expect_same_null(const std::vector<double>& found, const json& expected) {
    const double mean = std::accumulate(found.begin(), found.end(), 0.0) / 1000;
    EXPECT_NEAR(mean, expected["mean"], 4 * std::sqrt(2.0 / 1000) * expected["sd"].get<double>());
}

class NctReference : public SplitSampleReference {};

TEST_P(NctReference, NetworksAndTests) {
    SerialExecutor executor;
    const NetworkPair pair = compare_groups(columns, {groups}, {}, executor).splits.at(0).pair;
    const GlobalTests global = pair.global.value_or(GlobalTests{});
    for (std::size_t k = 0; k < 2; ++k) {
        EXPECT_EQ(groups.division.rows[k], expected["n"][k].get<std::size_t>());
        EXPECT_NEAR(pair.lambdas[k], expected["lambda"][k], 1e-9);
        EXPECT_LT(distance(pair.networks[k], matrix_in(expected["networks"][k])), 2e-5);
        EXPECT_NEAR(global.strengths[k], expected["global_strength"]["by_group"][k], 2e-5);
    }
    expect_same_test(global.structure, expected["structure"]);
    expect_same_test(global.strength, expected["global_strength"]);
    expect_same_null(global.null_structure, expected["structure"]["null"]);
    expect_same_null(global.null_strength, expected["global_strength"]["null"]);
    for (const EdgeComparison& edge : pair.edges) {
        json wanted{{"statistic", 0.0}, {"p", 1.0}};
        for (const json& listed : expected["edges"]) {
            if (listed["i"] == edge.a + 1 && listed["j"] == edge.b + 1) wanted = listed;
        }
        expect_same_test(edge.test.value_or(PermutationTest{.p_value = -1}), wanted);
    }
}

TEST_P(NctReference, AdjustmentsOfItsCounts) {
    const std::size_t p = columns.size();
    NetworkPair pair{.networks = {Square(p), Square(p)}};
    pair.edges = pair_up_edges(pair.networks);
    Exceedances counts{.edges = std::vector<std::size_t>(pair.edges.size(), 1000)};
    const auto position = [&](const json& listed) {
        const auto is_listed = [&](const auto& edge) { return listed["i"] == edge.a + 1 && listed["j"] == edge.b + 1; };
        return std::find_if(pair.edges.begin(), pair.edges.end(), is_listed) - pair.edges.begin();
    };
    for (const json& listed : expected["edges"]) counts.edges[position(listed)] = listed["exceedances"];
    const auto expect_column = [&](const char* key, const NctOptions& rule) {
        conclude_tests(pair, distances_between(pair.networks, rule.weights), counts, rule);
        for (const json& listed : expected["edges"])
            EXPECT_NEAR(pair.edges[position(listed)].p_adjusted, listed[key], 1e-10);
    };
    expect_column("p", {});
    expect_column("p_holm", {.adjustment = Adjustment::holm});
    expect_column("p_bh", {.adjustment = Adjustment::bh});
    expect_column("p_2018", {.formula = PValueFormula::proportion, .adjustment = Adjustment::holm});
}

INSTANTIATE_TEST_SUITE_P(Files, NctReference, testing::Values("nct-modnw", "nct-msq_p5"));

class FixedFglReference : public SplitSampleReference {};

TEST_P(FixedFglReference, PrecisionsAndCriteria) {
    FglOptions settings{.weigh_by_size = options["weights"] == "sample_size",
                        .lambda1 = options["lambda1"].get<double>(),
                        .lambda2 = options["lambda2"].get<double>()};
    const TunedFgl found = fgl(settings, GridSearch::exhaustive);
    for (std::size_t k = 0; k < 2; ++k) {
        EXPECT_LT(distance(found.precisions[k], matrix_in(expected["precision_matrices"][k])), 1e-6);
        EXPECT_TRUE(same_zeros(found.precisions[k], matrix_in(expected["precision_matrices"][k])));
    }
    EXPECT_NEAR(found.criterion, expected["ebic"], 1e-4);
    const std::vector<double> packed = pack_rows(columns);
    settings.count_unique = true;
    const NetworkPair pair =
        estimate_jointly(RowTable(packed, columns.size()), groups, settings, GridSearch::exhaustive);
    EXPECT_NEAR(pair.criterion.value_or(0), expected["ebic_count_unique"], 1e-4);
    EXPECT_EQ(std::count_if(pair.edges.begin(), pair.edges.end(), [](const auto& edge) { return edge.differs; }),
              expected["pairs_with_different_network"].get<int>());
}

INSTANTIATE_TEST_SUITE_P(Files, FixedFglReference, testing::Values("fgl-fixed-modnw", "fgl-fixed-msq_p5"));

class TunedFglReference : public SplitSampleReference {};

TEST_P(TunedFglReference, PenaltiesAndNetworks) {
    for (const GridSearch search : {GridSearch::exhaustive, GridSearch::bounded}) {
        const TunedFgl found = fgl({}, search);
        for (std::size_t k = 0; k < 2; ++k) {
            const std::string number = std::to_string(k + 1);
            EXPECT_NEAR(found.lambdas[k] / expected["lambda" + number].get<double>(), 1, 0.01);
            EXPECT_EQ(grid_steps - found.steps[k], expected["stage" + number]["grid_index"].get<int>());
            EXPECT_LT(distance(network_of(found.precisions[k]), matrix_in(expected["networks"][k])), 5e-4);
            EXPECT_TRUE(same_zeros(found.precisions[k], matrix_in(expected["precision_matrices"][k])));
        }
        EXPECT_NEAR(found.criterion, expected["tight"]["ebic"], 0.02);
    }
}

INSTANTIATE_TEST_SUITE_P(Files, TunedFglReference, testing::Values("fgl-tuned-modnw", "fgl-tuned-msq_p5"));

}  // namespace
}  // namespace mnm
