#include "methods/test/test.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "methods/fit/inference/matrix.hpp"
#include "methods/refit/refits.hpp"
#include "methods/test/p_values.hpp"
#include "methods/test/permute.hpp"
#include "methods/test/spread.hpp"

namespace mnm::test {
namespace {

/// With fewer rows for each predictor, least squares on all of them leaves mostly noise.
constexpr std::size_t rows_per_predictor = 5;

struct TestInput {
    Sample sample;
    TestOptions options;

    void fields(auto& visit) { visit(sample, options); }
};

struct TestOutcome {
    ModeratorTest test;
    Values scores;

    void fields(auto& visit) { visit(test, scores); }
};

/// The pairs that the lasso finds in either regression, by the BIC. The strongest come first, and a node takes only as
/// many as least squares can bear.
std::vector<std::vector<int>> lasso_neighbours(const Dataset& data, std::size_t rows, Executor& executor) {
    const FitOptions options{
        .moderation = Moderation::none, .gamma = 0.25, .rule = Rule::any_nonzero, .threshold = Threshold::none};
    std::vector<Effect> pairs = fit(data, options, executor).effects;
    std::ranges::stable_sort(pairs, {}, [](const Effect& pair) { return -std::abs(pair.weight); });
    std::vector<std::vector<int>> neighbours(data.columns.size());
    for (const Effect& pair : pairs) {
        std::vector<int>& first = neighbours[pair.variables[0]];
        std::vector<int>& second = neighbours[pair.variables[1]];
        if (std::max(first.size(), second.size()) >= rows / rows_per_predictor) continue;
        first.push_back(pair.variables[1]);
        second.push_back(pair.variables[0]);
    }
    for (std::vector<int>& list : neighbours) std::ranges::sort(list);
    return neighbours;
}

std::size_t count_edges(const Sample& sample, int moderator) {
    const std::size_t nodes = sample.nodes_besides(moderator).size();
    if (sample.lags.empty()) return nodes * (nodes - 1) / 2;
    return nodes * sample.lags.size() * sample.nodes_besides(-1).size();
}

/// `moderators` are the moderator at each time.
EdgeChange describe_edge(const Sample& sample, const Residuals& residuals, const std::vector<Moderator>& moderators,
                         const RankedEdge& edge) {
    const bool directed = !sample.lags.empty();
    const std::size_t time = edge.predictor / residuals.predictors.size();
    Values influence(sample.rows());
    edge_influence(residuals.errors, residuals.unique, directed, edge.response, edge.predictor, influence);
    Values strengths = cross_products(moderators[time].to_levels, as_column(influence)).values;
    const double pooled = pooled_strength(sample, residuals, edge.response, edge.predictor);
    for (double& strength : strengths)
        strength = directed ? pooled + strength : std::clamp(pooled + strength, -1.0, 1.0);
    return {.first = residuals.predictors[edge.predictor % residuals.predictors.size()],
            .second = residuals.responses[edge.response],
            .lag = directed ? sample.lags[time] : 0,
            .statistic = edge.statistic,
            .strengths = std::move(strengths)};
}

TestOutcome test_moderator(const Sample& sample, const TestOptions& options, int variable, Executor& executor) {
    std::vector<Moderator> moderators;
    for (const std::size_t time : sample.predictor_times())
        moderators.push_back(code_moderator(sample, variable, time));
    const Moderator& moderator = moderators.front();
    const Residuals residuals = find_residuals(sample, variable, moderator.shuffle);

    const DrawOptions draw_options{.seed = options.seed,
                                   .stream = static_cast<std::uint64_t>(variable),
                                   .permutations = static_cast<std::uint64_t>(options.permutations),
                                   .kept_edges = std::max<std::size_t>(50, 10'000 / options.moderators.size())};
    Draws draws;
    for (std::size_t lag = 0; lag < moderators.size(); ++lag) {
        add_draws(draws, sample, moderators[lag], residuals, lag, draw_options, executor);
    }
    Values overall = draws.changes;
    for (std::size_t draw = 0; draw < overall.size(); ++draw) {
        if (draws.variances[draw] > 0) overall[draw] /= draws.variances[draw];
    }
    const Calibration calibration(overall, draws.largest);
    ModeratorTest result{.moderator = variable,
                         .continuous = sample.variables[variable].groups.empty(),
                         .shuffle = moderator.shuffle,
                         .units = static_cast<std::int64_t>(moderator.informative_units),
                         .smallest_group = static_cast<std::int64_t>(moderator.smallest_group),
                         .levels = moderator.levels,
                         .edges_tested = static_cast<std::int64_t>(count_edges(sample, variable)),
                         .overall = overall.front(),
                         .largest = draws.largest.front(),
                         .p_value = calibration.p_value(),
                         .closest = residuals.closest,
                         .correlation = residuals.correlation};
    for (const RankedEdge& edge : draws.edges) {
        result.edges.push_back(describe_edge(sample, residuals, moderators, edge));
        result.edges.back().p_adjusted = calibration.edge_p_value(edge.statistic);
    }
    return {std::move(result), calibration.scores()};
}

/// The network at a value of the moderator is the same whatever weight that value has. Evening the weights out along
/// the moderator keeps the regressions from fitting one of its groups more closely than the others.
Sample with_even_weights(Sample sample, int moderator) {
    const Values factors = inverse_sds(sample.roots, sample.variables[moderator], Values(sample.rows(), 1), 1);
    sample.roots = rescaled(times(sample.roots, factors), static_cast<double>(sample.rows()));
    return sample;
}

RefitFunction make_test(ByteView bytes) {
    return
        [input = std::make_shared<const TestInput>(unpack<TestInput>(bytes))](std::size_t index, Executor& executor) {
            const auto& [sample, options] = *input;
            const int moderator = options.moderators[index];
            if (!sample.lags.empty() || std::ranges::min(sample.roots) == std::ranges::max(sample.roots)) {
                return pack(test_moderator(sample, options, moderator, executor));
            }
            return pack(test_moderator(with_even_weights(sample, moderator), options, moderator, executor));
        };
}

const RefitsBy<make_test> moderator_tests("moderator");

}  // namespace
}  // namespace mnm::test

namespace mnm {

std::string counted_units(std::size_t count, const std::string& unit) {
    return unit == "person" && count != 1 ? fmt::format("{} people", count) : counted(count, unit);
}

ModeratorTests::ModeratorTests(const TestRows& rows) : rows_(rows), sample_(test::code_sample(rows)) {}

std::string ModeratorTests::obstacle(int moderator) const {
    const test::Coded& variable = sample_.variables[moderator];
    if (test::count_edges(sample_, moderator) == 0) {
        return fmt::format(
            "besides '{}' there are too few Gaussian or binary variables to form a network. Counts, variables with "
            "three or more categories and exogenous ones are only adjusted for; give more columns, or treat those as "
            "numbers.",
            variable.name);
    }
    const std::size_t own = std::max<std::size_t>(variable.groups.size(), 2);
    const std::size_t lagged = sample_.lags.size() * (sample_.nodes_besides(moderator).size() + own);
    const std::size_t needed = 2 * (sample_.adjusters(moderator).size() + std::max(own, lagged)) + 6;
    if (sample_.rows() < needed) {
        return fmt::format("a test of '{}' needs at least {} rows, and there are {}. Use fewer groups, covariates{}.",
                           variable.name, needed, sample_.rows(),
                           sample_.lags.empty() ? " or categorical variables" : ", variables or lags");
    }
    try {
        for (const std::size_t time : sample_.predictor_times()) {
            const std::size_t units = test::code_moderator(sample_, moderator, time).informative_units;
            constexpr std::size_t fewest_clusters = 6;  // Five have 16 patterns of signs, so p is at least 0.06.
            if (units >= fewest_clusters) continue;
            return fmt::format("only {} can tell whether '{}' moderates, and a test needs {} or more.",
                               counted_units(units, rows_.unit), variable.name, fewest_clusters);
        }
    } catch (const InputError& error) {
        return error.what();
    }
    return {};
}

std::vector<std::string> ModeratorTests::unsuited(const TestOptions& options) const {
    std::vector<std::string> names;
    for (int v = 0; v < std::ssize(sample_.variables); ++v) {
        if (sample_.variables[v].node || std::ranges::count(rows_.exogenous, v) > 0) continue;
        if (options.moderators == std::vector{v}) continue;
        names.push_back(sample_.variables[v].name);
    }
    return names;
}

FitCost ModeratorTests::cost(const TestOptions& options) const {
    std::size_t columns = 2;
    for (const int moderator : options.moderators) {
        columns = std::max(columns, sample_.variables[moderator].groups.size());
    }
    const auto edges = static_cast<double>(test::count_edges(sample_, options.moderators.front()));
    const auto rows = static_cast<double>(sample_.rows());
    const double units = sample_.starts.empty() ? rows : static_cast<double>(sample_.starts.size());
    const double bytes = 8 * rows * static_cast<double>(sample_.variables.size() * (1 + sample_.lags.size()));
    const double draws = options.permutations + 1;
    return {.regressions = std::ceil(edges / 4096) * std::ceil(draws / 256),
            .seconds = draws * (units * (edges * static_cast<double>(columns) + 100) + rows * edges / 8) / 2e10,
            .shared_bytes = 8 * bytes + 8 * draws * static_cast<double>(options.moderators.size()),
            .worker_bytes = 50e6};
}

TestResult ModeratorTests::run(const TestOptions& options, Executor& executor) && {
    TestResult result{.options = options,
                      .rows = rows_.data.rows(),
                      .variables = names_of(rows_.data.columns),
                      .adjusted = names_of(rows_.data.covariates),
                      .unit = rows_.unit,
                      .cluster = rows_.cluster,
                      .lags = rows_.lags,
                      .weighted = !rows_.data.weights.empty() && rows_.data.measured_rows == 0};
    for (int v = 0; v < std::ssize(sample_.variables); ++v) {
        const test::Coded& variable = sample_.variables[v];
        if (options.moderators == std::vector{v}) continue;
        if (!variable.node) result.adjusted.push_back(variable.name);
        result.binary = result.binary || (variable.node && !variable.groups.empty());
    }
    const std::size_t predictors = sample_.nodes_besides(-1).size() + sample_.adjusters(-1).size();
    result.sparse = rows_.lags.empty() && sample_.rows() < test::rows_per_predictor * predictors;
    if (result.sparse) sample_.neighbours = test::lasso_neighbours(rows_.data, sample_.rows(), executor);

    const FitCost each = cost(options);
    const Bytes input = pack(test::TestInput{std::move(sample_), options});
    std::vector<test::Values> scores;
    run_refits(test::moderator_tests, input, options.moderators.size(), each, executor,
               [&](std::size_t, ByteView bytes) {
                   auto outcome = unpack<test::TestOutcome>(bytes);
                   result.tests.push_back(std::move(outcome.test));
                   scores.push_back(std::move(outcome.scores));
               });
    const test::Values adjusted = test::step_down(scores);
    for (std::size_t t = 0; t < adjusted.size(); ++t) result.tests[t].p_adjusted = adjusted[t];
    return result;
}

}  // namespace mnm
