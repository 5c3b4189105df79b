#include "methods/compare/nct/nct.hpp"

#include <gtest/gtest.h>

#include "methods/compare/adjust.hpp"
#include "methods/compare/compare.hpp"
#include "methods/compare/differences.hpp"
#include "methods/compare/samples.hpp"

namespace mnm {
namespace {

using namespace samples;

NetworkPair whole_test(const std::vector<Column>& columns, const Groups& groups, const NctOptions& options) {
    SerialExecutor executor;
    return compare_groups(columns, {groups}, {.nct = options}, executor).splits.at(0).pair;
}

/// The largest Simes p-value over the subsets that hold each hypothesis, subset by subset.
std::vector<double> closed_simes(const std::vector<double>& raw) {
    std::vector<double> adjusted(raw.size());
    for (unsigned subset = 1; subset < 1U << raw.size(); ++subset) {
        std::vector<double> members;
        for (std::size_t i = 0; i < raw.size(); ++i) {
            if ((subset >> i & 1) != 0) members.push_back(raw[i]);
        }
        std::sort(members.begin(), members.end());
        double simes = 1;
        for (std::size_t j = 0; j < members.size(); ++j) {
            simes = std::min(simes, members[j] * static_cast<double>(members.size()) / static_cast<double>(j + 1));
        }
        for (std::size_t i = 0; i < raw.size(); ++i) {
            if ((subset >> i & 1) != 0) adjusted[i] = std::max(adjusted[i], simes);
        }
    }
    return adjusted;
}

void expect_adjusted(const std::vector<double>& raw, Adjustment adjustment, const std::vector<double>& expected) {
    const std::vector<double> found = adjust_p_values(raw, adjustment);
    ASSERT_EQ(found.size(), expected.size());
    for (std::size_t i = 0; i < raw.size(); ++i) EXPECT_NEAR(found[i], expected[i], 1e-14);
}

TEST(Adjust, GivesCasesWorkedByHand) {
    const std::vector raw{0.04, 0.01, 0.6, 0.03};
    expect_adjusted(raw, Adjustment::none, raw);
    expect_adjusted(raw, Adjustment::bonferroni, {0.16, 0.04, 1, 0.12});
    expect_adjusted(raw, Adjustment::holm, {0.09, 0.04, 0.6, 0.09});
    expect_adjusted(raw, Adjustment::hochberg, {0.08, 0.04, 0.6, 0.08});
    expect_adjusted(raw, Adjustment::bh, {0.16 / 3, 0.04, 0.6, 0.16 / 3});
    expect_adjusted(raw, Adjustment::by, {1.0 / 9, 1.0 / 12, 1, 1.0 / 9});
}

TEST(Adjust, HommelIsTheClosedSimesTest) {
    Random random(1, Purpose::test);
    for (int trial = 0; trial < 100; ++trial) {
        std::vector<double> raw(1 + random.below(7));
        for (double& p : raw) p = std::pow(static_cast<double>(random.below(11)) / 10, 3);
        expect_adjusted(raw, Adjustment::hommel, closed_simes(raw));
    }
}

TEST(Nct, DistancesFollowTheChosenWeights) {
    const std::array networks{square(3, {0, 0.3, -0.2, 0.3, 0, 0, -0.2, 0, 0}),
                              square(3, {0, 0.4, 0, 0.4, 0, 0, 0, 0, 0})};
    EXPECT_NEAR(distances_between(networks, EdgeWeights::absolute).structure, 0.2, 1e-15);
    EXPECT_NEAR(distances_between(networks, EdgeWeights::absolute).strength, 0.1, 1e-15);
    EXPECT_NEAR(distances_between(networks, EdgeWeights::with_sign).strength, 0.3, 1e-15);
    EXPECT_EQ(distances_between(networks, EdgeWeights::binary).edges, (std::vector<double>{0, 1, 0}));
}

TEST(Nct, FindsAModeratedEdgeUnderBothFormulas) {
    const auto columns = draw({.rows = 600, .moderation = 0.8});
    const Groups groups = median_split(columns.back());
    const NetworkPair pair = whole_test(columns, groups, {.permutations = 199});
    EXPECT_TRUE(pair.edges[0].differs);
    EXPECT_GT(pair.edges[0].difference, 0.2);
    EXPECT_EQ(pair.edges[0].p_adjusted, 0.005);
    EXPECT_EQ(pair.global.value_or(GlobalTests{}).null_structure.size(), 199U);
    for (const EdgeComparison& edge : pair.edges) EXPECT_TRUE(edge.difference != 0 || edge.p_adjusted == 1);
    EXPECT_EQ(
        whole_test(columns, groups, {.permutations = 199, .formula = PValueFormula::proportion}).edges[0].p_adjusted,
        0);
}

TEST(Nct, AdjustsWithinTheListedEdges) {
    const auto columns = draw({.rows = 600, .moderation = 0.8});
    const NetworkPair pair =
        whole_test(columns, median_split(columns.back()),
                   {.permutations = 99, .adjustment = Adjustment::bonferroni, .edges = {{1, 0}, {2, 4}, {0, 1}}});
    EXPECT_EQ(pair.edges[0].p_adjusted, 0.02);
    for (const EdgeComparison& edge : pair.edges) {
        EXPECT_EQ(edge.test.has_value(), edge.b == 1 || (edge.a == 2 && edge.b == 4));
    }
}

TEST(Nct, HoldsItsLevelWhenTheGroupsAreAlike) {
    int rejections = 0;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        const auto columns = draw({.rows = 120, .variables = 4, .chain = 0.8, .seed = seed});
        const Groups groups = median_split(draw({.rows = 120, .seed = 1000 + seed})[0]);
        const NetworkPair pair =
            whole_test(columns, groups, {.permutations = 39, .paired = seed % 2 == 0, .seed = seed});
        rejections += pair.global.value_or(GlobalTests{}).structure.p_value <= 0.2 ? 1 : 0;
    }
    EXPECT_NEAR(rejections, 60, 21);  // Three standard errors.
}

TEST(Nct, PairedRowsOnlyChangePlacesWithEachOther) {
    // Each unit has the same values in both groups, so no swap can make the networks differ.
    auto columns = draw({.rows = 60, .chain = 1});
    for (Column& column : columns) std::copy_n(column.values.begin(), 30, column.values.begin() + 30);
    Column occasion{.values = std::vector<double>(60)};
    std::fill_n(occasion.values.begin() + 30, 30, 1);
    for (const bool paired : {true, false}) {
        const NetworkPair pair = whole_test(columns, groups_of(occasion), {.permutations = 20, .paired = paired});
        const auto null = pair.global.value_or(GlobalTests{}).null_structure;
        ASSERT_EQ(null.size(), 20U);
        EXPECT_EQ(*std::max_element(null.begin(), null.end()) < 1e-9, paired);
    }
}

TEST(Nct, EachOfManySplitsGetsWhatItGetsAlone) {
    auto columns = draw({.rows = 200, .moderation = 0.5});
    for (double& value : columns[2].values) value = std::round(2 * value);  // Ties give this split other sizes.
    std::vector<Groups> splits(columns.size());
    std::transform(columns.begin(), columns.end(), splits.begin(), median_split);
    SerialExecutor executor;
    const Comparison all = compare_groups(columns, splits, {.nct = {.permutations = 130}}, executor);
    for (std::size_t i = 0; i < splits.size(); ++i) {
        EXPECT_EQ(pack(all.splits[i].pair), pack(whole_test(columns, splits[i], {.permutations = 130}))) << i;
    }
}

TEST(Nct, StoppingEarlyFlagsWhatTheWholeTestFlags) {
    std::size_t flagged = 0;
    for (std::uint64_t seed = 0; seed < 112; ++seed) {
        const auto columns = draw({.rows = 30 + 4 * seed, .moderation = 0.5, .seed = seed});
        const Groups groups = median_split(columns.back());
        const NctOptions options{.permutations = 150,
                                 .formula = static_cast<PValueFormula>(seed % 2),
                                 .adjustment = static_cast<Adjustment>(seed % 7),
                                 .level = 0.15,
                                 .seed = seed};
        std::vector<std::array<std::size_t, 2>> expected, found;
        for (const EdgeComparison& edge : whole_test(columns, groups, options).edges) {
            if (edge.differs) expected.push_back({edge.a, edge.b});
        }
        for (const EdgeDifference& edge : nct_differences(columns, groups, options)) found.push_back({edge.a, edge.b});
        EXPECT_EQ(found, expected) << seed;
        flagged += found.size();
    }
    EXPECT_GT(flagged, 40U);
}

TEST(Nct, DrawsFewPermutationsWhereNothingDiffers) {
    const auto permutations_for = [](double chain) {
        const auto columns = draw({.rows = 300, .chain = chain});
        const Groups groups = median_split(draw({.rows = 300, .seed = 2})[0]);
        const NctOptions options{.formula = PValueFormula::proportion, .adjustment = Adjustment::holm};
        const std::vector<double> packed = pack_rows(columns);
        const RowTable table(packed, columns.size());
        NetworkPair pair = estimate_separately(table, groups, options, GridSearch::bounded);
        return decide_edges(pair, table, groups, options);
    };
    EXPECT_EQ(permutations_for(0), 0U);
    EXPECT_GT(permutations_for(0.7), 0U);
    EXPECT_LT(permutations_for(0.7), 500U);
}

}  // namespace
}  // namespace mnm
