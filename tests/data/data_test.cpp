#include <gtest/gtest.h>

#include <cmath>

#include "base/error.hpp"
#include "base/random.hpp"
#include "data/defects.hpp"
#include "data/diagnostics.hpp"
#include "data/names.hpp"
#include "data/scaling.hpp"

namespace mnm {
namespace {

Column measured(std::vector<double> values, Transform transform = Transform::none, std::string name = "x") {
    return {{.name = std::move(name), .transform = transform}, std::move(values)};
}

Dataset normal_data(std::size_t rows, std::size_t columns) {
    Random random(5, Purpose::test);
    Dataset data;
    for (std::size_t j = 0; j < columns; ++j) {
        data.columns.push_back(measured(std::vector<double>(rows), Transform::none, std::to_string(j)));
        for (double& value : data.columns.back().values) value = random.normal();
    }
    return data;
}

TEST(Scaling, KeepsTheDigitsOfValuesFarFromZero) {
    const Scaling scaling = learn_scaling(measured({1e12 + 1, 1e12 + 3, 1e12 + 2}));
    EXPECT_EQ(scaling.mean, 1e12 + 2);
    EXPECT_EQ(scaling.sd, 1);
    EXPECT_EQ(scaling.min, 1e12 + 1);
    EXPECT_EQ(scaling.max, 1e12 + 3);
}

TEST(Scaling, AConstantColumnBecomesZeros) {
    for (const Transform transform : {Transform::none, Transform::log, Transform::nonparanormal}) {
        const Column column = measured({0.1, 0.1, 0.1}, transform);
        EXPECT_EQ(to_model_scale(column, learn_scaling(column)), std::vector<double>(3, 0.0));
    }
}

TEST(Scaling, TiesShareTheScoreOfTheirAverageRank) {
    const Column column = measured({7, 1, 9, 7, 7, 1, 20}, Transform::nonparanormal);
    const Scaling scaling = learn_scaling(column);
    EXPECT_EQ(scaling.knots, (std::vector<double>{1, 7, 9, 20}));
    EXPECT_NEAR(scaling.scores[1], 0, 1e-15);                   // Rank 4 of 7.
    EXPECT_NEAR(scaling.scores[2], 0.6744897501960817, 1e-14);  // Rank 6: the upper quartile.
    EXPECT_EQ(to_model_scale(column.variable, scaling, 500), to_model_scale(column.variable, scaling, 20));
}

TEST(Scaling, DataUnitsComeBack) {
    for (const Transform transform : {Transform::none, Transform::log, Transform::sqrt, Transform::nonparanormal}) {
        const Column column = measured({4, 1, 9, 2.5, 30}, transform);
        const Scaling scaling = learn_scaling(column);
        for (const double value : {1.0, 3.3, 9.0, 29.0}) {
            const double z = to_model_scale(column.variable, scaling, value);
            EXPECT_NEAR(to_data_units(column.variable, scaling, z), value, 1e-12);
        }
    }
}

TEST(Defects, RowsWithoutWeightDoNotCount) {
    Dataset data{.columns = {measured({1, 2, 3, 4, 5, 6}), measured({0, 0, 0, 0, 0, 1}, Transform::none, "y")}};
    EXPECT_FALSE(find_defect(data));
    data.weights = {1, 1, 1, 1, 1, 0};
    EXPECT_EQ(find_defect(data).value_or(Defect{}).cause, "'y' is constant");
    data.weights[0] = 0;
    EXPECT_EQ(find_defect(data).value_or(Defect{}).cause, "too few rows");
}

TEST(Defects, ACategoryThatADrawLacksIsRare) {
    const Dataset data{.columns = {{{"g", VariableType::categorical, {"a", "b", "c"}}, {0, 0, 2, 2, 2}}}};
    EXPECT_EQ(find_defect(data).value_or(Defect{}).cause, "category 'b' of 'g' occurs fewer than twice");
}

TEST(Defects, ValuesWhoseSquaresOverflowOrVanish) {
    for (const double unit : {1e200, 1e-200}) {
        const Dataset data{.columns = {measured({unit, 2 * unit, 3 * unit, unit, 0})}};
        EXPECT_EQ(find_defect(data).value_or(Defect{}).cause, "'x' is out of range");
    }
}

TEST(Defects, ValuesThatAreNoNumbers) {
    for (const double value : {-HUGE_VAL, HUGE_VAL}) {
        EXPECT_EQ(find_defect({.columns = {measured({1, 2, value, 4, 5})}}).value_or(Defect{}).cause,
                  "'x' is infinite");
    }
}

TEST(Names, ARealNameWinsOverNumbersRangesAndPatterns) {
    const std::vector<std::string> names{"a", "1", "b", "a-b", "a*", "a,b", "q[1]"};
    EXPECT_EQ(find_variables(names, "1,a-b,a*", "--x"), (std::vector{1, 3, 4}));
    EXPECT_EQ(find_variables(names, "a,b", "--x"), std::vector{5});
    EXPECT_EQ(find_variables(names, "b, a:b, q[?]", "--x"), (std::vector{2, 0, 1, 6}));
    for (const char* wrong : {"0", "8", "", "c", "b:a", "-", ":"}) {
        EXPECT_THROW(static_cast<void>(find_variables(names, wrong, "--x")), InputError) << wrong;
    }
}

TEST(Names, RemediesAreSafeToPaste) {
    EXPECT_EQ(shell_word("age,q1=99"), "age,q1=99");
    EXPECT_EQ(shell_word("it's $HOME"), "'it'\\''s $HOME'");
}

TEST(Diagnostics, TheScreenFindsEveryPlantedNearDuplicate) {
    for (const std::size_t rows : {40, 64, 500}) {
        Dataset data = normal_data(rows, 200);
        for (std::size_t j = 0; j < 100; j += 2) {
            for (std::size_t i = 0; i < rows; ++i) {
                double& value = data.columns[j + 1].values[i];
                value = (j % 4 == 0 ? 1 : -1) * data.columns[j].values[i] + 0.2 * value;  // r = 0.98.
            }
        }
        const auto found = diagnose(data, Search::quick).near_duplicates;
        EXPECT_EQ(found.size(), 50U) << rows;
        for (const NearDuplicate& pair : found) EXPECT_EQ(pair.first + 1, pair.second);
    }
}

TEST(Diagnostics, TheQuickSearchFindsWhatTheThoroughOneDoesInSkewedData) {
    Dataset data = normal_data(600, 30);
    EXPECT_EQ(diagnose(data, Search::quick).searched, 0U);
    for (std::size_t i = 0; i < data.rows(); ++i) {
        data.columns[20].values[i] = std::exp(data.columns[20].values[i]);
        data.columns[7].values[i] += data.columns[20].values[i];
    }
    const Diagnostics thorough = diagnose(data, Search::thorough);
    const Diagnostics quick = diagnose(data, Search::quick);
    EXPECT_EQ(thorough.searched, 30U);
    EXPECT_EQ(quick.searched, 2U);
    EXPECT_GT(thorough.products.at(0).correlation, 0.7);
    EXPECT_EQ(quick.products.at(0).correlation, thorough.products.at(0).correlation);
}

}  // namespace
}  // namespace mnm
