// The rates of docs/reference/validation.md. With MNM_LARGE_TESTS=1 each is measured on 2000 samples, and must meet
// its target.

#include <gtest/gtest.h>

#include <cstdlib>
#include <functional>
#include <iostream>

#include "methods/test/designs.hpp"
#include "methods/test/test.hpp"

namespace mnm {
namespace {

using namespace designs;

struct Design {
    std::string name;
    double effect = 0;  ///< One that the test should find in most samples.
    std::function<TestRows(Random&, double effect)> draw;
    int moderators = 1;
};

void PrintTo(const Design& design, std::ostream* out) {
    *out << design.name;
}

TestRows shifted_groups(Random& random, const std::vector<int>& sizes, int nodes, double effect) {
    return {with_own_means_and_sds(random, chain(random, groups_of(sizes), nodes, effect))};
}

std::vector<Design> all_designs() {
    return {
        {"Gaussian", 0.6,
         [](Random& r, double e) -> TestRows { return {chain(r, column_of(normals(r, 133)), 12, e)}; }},
        {"SkewedItems", 0.6,
         [](Random& r, double e) -> TestRows {
             return {as_skewed_items(chain(r, column_of(normals(r, 300)), 12, e), 0)};
         }},
        {"FiveGroups", -0.5,
         [](Random& r, double e) {
             return shifted_groups(r, {20, 40, 60, 80, 100}, 12, e);
         }},
        {"SmallGroup", -2,
         [](Random& r, double e) {
             return shifted_groups(r, {173, 27}, 25, e);
         }},
        {"SmallGroupOfSkewedItems", 0,
         [](Random& r, double) -> TestRows {
             return {with_own_means_and_sds(r, as_skewed_items(chain(r, groups_of({173, 27}), 25, 0), 1))};
         }},
        {"Binary", -2.5,
         [](Random& r, double e) -> TestRows {
             return {binary_chain(r, groups_of({200, 200}), 8, e)};
         }},
        {"Covariate", 0.4, [](Random& r, double e) -> TestRows { return {confounded(r, e)}; }},
        {"Weights", -1,
         [](Random& r, double e) {
             TestRows rows = shifted_groups(r, {100, 200}, 10, e);
             for (const double group : rows.data.columns[0].values) {
                 rows.data.weights.push_back((5 - 4 * group) * std::exp(0.5 * r.normal()));
             }
             return rows;
         }},
        {"Wide", -3,
         [](Random& r, double e) -> TestRows {
             return {chain(r, groups_of({35, 25}), 70, e, 0)};
         }},
        {"AllModerators", 0.7,
         [](Random& r, double e) -> TestRows { return {chain(r, column_of(normals(r, 150)), 9, e)}; }, 10},
        {"State", 0.4, [](Random& r, double e) { return diaries(r, false, 0, e); }},
        {"Trait", 0.4, [](Random& r, double e) { return diaries(r, true, 0, e); }},
        {"LaggedState", 0.5, [](Random& r, double e) { return diaries(r, false, 1, e); }},
        {"LaggedTrait", 0.4, [](Random& r, double e) { return diaries(r, true, 1, e); }},
    };
}

double rejections(const Design& design, double effect, int samples) {
    TestOptions options{.moderators = std::vector<int>(design.moderators), .permutations = 99};
    std::iota(options.moderators.begin(), options.moderators.end(), 0);
    SerialExecutor serial;
    double rejected = 0;
    for (int sample = 0; sample < samples; ++sample) {
        Random random(1, Purpose::test, sample);
        const TestRows rows = design.draw(random, effect);
        options.seed = sample;
        const TestResult result = ModeratorTests(rows).run(options, serial);
        rejected += std::ranges::min(result.tests, {}, &ModeratorTest::p_adjusted).p_adjusted <= test_level ? 1 : 0;
    }
    return rejected / samples;
}

class ErrorRate : public testing::TestWithParam<Design> {};

TEST_P(ErrorRate, IsHeldAndEffectsAreFound) {
    const bool large = std::getenv("MNM_LARGE_TESTS") != nullptr;
    const double rate = rejections(GetParam(), 0, large ? 2000 : 200);
    std::cout << GetParam().name << ": " << rate << " of true nulls rejected\n";
    EXPECT_LE(rate, large ? 0.07 : 0.095);  // Three standard errors above 0.05 for the smaller number.
    if (GetParam().effect != 0) {
        EXPECT_GE(rejections(GetParam(), GetParam().effect, 20), 0.6);
    }
}

INSTANTIATE_TEST_SUITE_P(Designs, ErrorRate, testing::ValuesIn(all_designs()), testing::PrintToStringParamName());

}  // namespace
}  // namespace mnm
