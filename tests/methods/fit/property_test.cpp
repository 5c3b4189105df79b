#include <gtest/gtest.h>

#include <map>

#include "base/error.hpp"
#include "methods/fit/plan/plan.hpp"
#include "methods/fit/shaped_data.hpp"

namespace mnm {
namespace {

using shapes::fit_here;
using shapes::Shape;

/// Effects by their variables' names.
std::map<std::vector<std::string>, double> named_weights(const Model& model) {
    std::map<std::vector<std::string>, double> weights;
    for (const Effect& effect : model.effects) {
        std::vector<std::string> names;
        for (const int variable : effect.variables) names.push_back(model.variables[variable].name);
        std::sort(names.begin(), names.end());
        weights[names] = effect.weight;
    }
    return weights;
}

void expect_same_effects(const Model& a, const Model& b) {
    const auto expected = named_weights(a);
    const auto got = named_weights(b);
    ASSERT_EQ(got.size(), expected.size());
    for (const auto& [names, weight] : expected) EXPECT_NEAR(got.at(names), weight, 1e-9);
}

void expect_same_node(const NodeFit& a, const NodeFit& b) {
    EXPECT_EQ(a.lambda_index, b.lambda_index);
    ASSERT_EQ(a.coefficients.size(), b.coefficients.size());
    for (std::size_t k = 0; k < a.coefficients.size(); ++k) {
        EXPECT_EQ(a.coefficients[k].first, b.coefficients[k].first);
        EXPECT_EQ(a.coefficients[k].second, b.coefficients[k].second);
        EXPECT_NEAR(a.coefficients[k].value, b.coefficients[k].value, 1e-9);
    }
}

GramUse gram_use(const Dataset& data, const FitOptions& options) {
    return plan_fit(code_variables(data, false), static_cast<Index>(data.rows()), options).gram;
}

TEST(FitProperty, TheEarlyStopChoosesAsTheFullPathDoes) {
    std::uint64_t seed = 0;
    for (const Shape shape : shapes::all_shapes) {
        for (const int rows : {60, 300, 1500}) {
            for (FitOptions options : {FitOptions{}, {.gamma = 0}, {.select = Selection::cv, .folds = 3}}) {
                SCOPED_TRACE(++seed);
                const Dataset data = shapes::dataset(shape, rows, 14, seed);
                const Model early = fit_here(data, options);
                options.path = PathExtent::full;
                const Model full = fit_here(data, options);
                for (int node = 0; node < 14; ++node) expect_same_node(early.nodes[node], full.nodes[node]);
            }
        }
    }
}

TEST(FitProperty, ColumnOrderAndUnitsDoNotMatter) {
    for (const Shape shape : {Shape::planted, Shape::correlated, Shape::likert}) {
        for (const int nodes : {9, 60}) {
            const Dataset data = shapes::dataset(shape, 500, nodes, 11);
            EXPECT_EQ(gram_use(data, {}) == GramUse::none, nodes == 60);
            Dataset other = data;
            Random random(12, Purpose::test);
            random.shuffle(std::span(other.columns));
            for (Column& column : other.columns) {
                const double unit = std::exp(8 * random.normal());
                const double origin = 100 * random.normal();
                for (double& value : column.values) value = unit * (value + origin);
            }
            const FitOptions options{.rule = Rule::any_nonzero, .threshold = Threshold::none};
            const Model model = fit_here(data, options);
            EXPECT_FALSE(model.effects.empty());
            expect_same_effects(model, fit_here(other, options));
        }
    }
}

TEST(FitProperty, ASequentialSearchHoldsTheModelsOfItsModerators) {
    for (const int nodes : {6, 50}) {
        const Dataset data = shapes::dataset(Shape::planted, 300, nodes, 13, 1);
        for (const Selection select : {Selection::ebic, Selection::cv}) {
            const FitOptions options{.moderation = Moderation::listed,
                                     .moderators = {0, 2, 5},
                                     .sequential = true,
                                     .select = select,
                                     .folds = 3};
            const Model search = fit_here(data, options);
            ASSERT_EQ(std::ssize(search.nodes), 3 * nodes);
            for (int k = 0; k < 3; ++k) {
                const Model alone = fit_here(data, with_only_moderator(options, options.moderators[k]));
                EXPECT_EQ(search.nodes[k * nodes].moderator, options.moderators[k]);
                for (int node = 0; node < nodes; ++node)
                    expect_same_node(search.nodes[k * nodes + node], alone.nodes[node]);
            }
        }
    }
}

TEST(FitProperty, ListingEveryModeratorOrTripleEqualsAll) {
    for (const int nodes : {7, 52}) {
        const Dataset data = shapes::dataset(Shape::planted, 400, nodes, 14);
        FitOptions listed{.moderation = Moderation::listed};
        FitOptions triples{.moderation = Moderation::triples};
        for (int a = 0; a < nodes; ++a) {
            if (a >= 2) listed.moderators.push_back(a);  // Every triple holds one of these.
            for (int b = a + 1; b < nodes; ++b) {
                for (int c = b + 1; c < nodes; ++c) triples.triples.push_back({a, b, c});
            }
        }
        const Model all = fit_here(data, {});
        expect_same_effects(all, fit_here(data, listed));
        expect_same_effects(all, fit_here(data, triples));
    }
}

TEST(CheckOptions, RefusesThoseThatDoNotSuit) {
    const Dataset data = shapes::dataset(Shape::planted, 16, 6, 15);
    for (const FitOptions& options : {FitOptions{.select = Selection::none},
                                      {.select = Selection::cv, .folds = 17},
                                      {.alpha = 0},
                                      {.gamma = -1},
                                      {.moderation = Moderation::none, .sequential = true},
                                      {.moderation = Moderation::listed, .moderators = {6}},
                                      {.moderation = Moderation::triples, .triples = {{1, 1, 2}}},
                                      {.rule = Rule::any_nonzero, .combine = Combine::geometric},
                                      {.moderation_penalty = {0}}}) {
        EXPECT_THROW(check_options(data, options), InputError);
    }
    EXPECT_NO_THROW(check_options(data, {.moderation = Moderation::none, .select = Selection::none}));
}

}  // namespace
}  // namespace mnm
