#include "methods/series/series.hpp"

#include <algorithm>
#include <memory>
#include <numeric>

#include <cmath>
#include <utility>
#include "methods/impute/estimate.hpp"
#include "methods/refit/refits.hpp"
#include "model/predict.hpp"
#include "model/regression_rows.hpp"

namespace mnm {
namespace {

struct SeriesInput {
    Dataset data;
    std::vector<FitOptions> fits;
    /// For cross-validation, rows of the regression table. Fit i predicts the one at i modulo their number.
    std::vector<std::size_t> tested;

    void fields(auto& visit) { visit(data, fits, tested); }
};

RefitFunction make_time_points(ByteView bytes) {
    return [input = std::make_shared<const SeriesInput>(unpack<SeriesInput>(bytes))](std::size_t index,
                                                                                     Executor& executor) {
        return pack(estimate_model(input->data, input->fits[index], executor));
    };
}

const RefitsBy<make_time_points> time_point_refits("time point");

/// `row` is one row of the model's regression table.
double prediction_error(const Model& model, const Dataset& row) {
    const Predictions predictions = predict(model, row);
    double sum = 0;
    std::vector<char> counted(model.variables.size());
    for (const NodeFit& node : model.nodes) {
        if (std::exchange(counted[node.node], 1) != 0) continue;
        const Variable& variable = model.variables[node.node];
        const Scaling& scaling = model.scalings[node.node];
        double error = to_model_scale(variable, scaling, row.columns[node.node].values[0]) - predictions[node.node][0];
        if (variable.type == VariableType::count) error /= scaling.sd;
        sum += variable.type == VariableType::categorical ? static_cast<double>(error != 0) : error * error;
    }
    return sum / static_cast<double>(std::count(counted.begin(), counted.end(), 1));
}

double held_out_error(const SeriesInput& input, std::size_t index, Executor& executor) {
    constexpr std::size_t folds = 5;
    const std::size_t test = index % input.tested.size();
    RegressionRows rows = regression_rows(input.data, input.fits[index]);
    if (rows.table.weights.empty()) rows.table.weights.assign(rows.table.rows(), 1);
    for (std::size_t other = test % folds; other < input.tested.size(); other += folds) {
        rows.table.weights[input.tested[other]] = 0;
    }
    const Model model = fit(rows.table, rows.options, executor);
    return prediction_error(model, take_rows(rows.table, std::span(input.tested).subspan(test, 1)));
}

RefitFunction make_bandwidth_tests(ByteView bytes) {
    return [input = std::make_shared<const SeriesInput>(unpack<SeriesInput>(bytes))](
               std::size_t index, Executor& executor) { return pack(held_out_error(*input, index, executor)); };
}

const RefitsBy<make_bandwidth_tests> bandwidth_refits("bandwidth test");

/// The rows at even steps through the order of time, without those that have no weight.
std::vector<std::size_t> rows_to_test(const RegressionRows& rows) {
    std::vector<std::size_t> order(rows.times.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](std::size_t row) { return !rows.table.weights.empty() && rows.table.weights[row] == 0; });
    std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return rows.times[a] < rows.times[b]; });
    std::vector<std::size_t> tested(std::min(bandwidth_test_rows, order.size() / 2));
    for (std::size_t k = 0; k < tested.size(); ++k) tested[k] = order[(2 * k + 1) * order.size() / (2 * tested.size())];
    return tested;
}

}  // namespace

std::vector<FitOptions> series_options(const FitOptions& options) {
    std::vector<FitOptions> all(options.points, options);
    for (int k = 0; k < options.points; ++k) all[k].at_time = static_cast<double>(k) / (options.points - 1);
    return all;
}

void check_series(const Dataset& data, const FitOptions& options) {
    for (const FitOptions& one : series_options(options)) check_options(data, one);
}

std::vector<Model> fit_series(const Dataset& data, const FitOptions& options, Executor& executor) {
    std::vector<Model> models;
    run_refits(time_point_refits, pack(SeriesInput{data, series_options(options)}), options.points,
               estimation_cost(data, options), executor,
               [&](std::size_t, ByteView model) { models.push_back(unpack<Model>(model)); });
    return models;
}

std::vector<double> bandwidths_to_try(const Dataset& data, const FitOptions& options) {
    constexpr double least_weight = 20;
    std::vector<double> bandwidths{widest_bandwidth};
    for (const double bandwidth : std::span(bandwidth_grid).subspan(1)) {
        for (FitOptions one : series_options(options)) {
            one.bandwidth = bandwidth;
            if (regression_rows(data, one).use.total_weight < least_weight) return bandwidths;
        }
        bandwidths.push_back(bandwidth);
    }
    return bandwidths;
}

BandwidthChoice cross_validate_bandwidths(const Dataset& data, const FitOptions& options, Executor& executor) {
    SeriesInput input{.data = data};
    drop_incomplete_rows(input.data);
    check_options(input.data, options);
    const RegressionRows rows = regression_rows(input.data, options);
    input.tested = rows_to_test(rows);
    BandwidthChoice choice;
    for (const double bandwidth : bandwidths_to_try(input.data, options)) {
        choice.errors.push_back({bandwidth, 0});
        for (const std::size_t row : input.tested) {
            FitOptions& one = input.fits.emplace_back(options);
            one.bandwidth = bandwidth;
            one.at_time = rows.times[row];
        }
    }
    const std::size_t tests = input.tested.size();
    const auto count = static_cast<double>(tests);
    std::vector<double> errors;
    run_refits(bandwidth_refits, pack(input), input.fits.size(), fit_cost(rows.table, rows.options), executor,
               [&](std::size_t index, ByteView error) {
                   choice.errors[index / tests].error += errors.emplace_back(unpack<double>(error)) / count;
               });
    const auto best = std::ranges::min_element(choice.errors, {}, &BandwidthError::error);
    choice.best = best->bandwidth;
    const double mean_gain = choice.errors.front().error - best->error;
    double squares = 0;
    for (std::size_t test = 0; test < tests; ++test) {
        squares += std::pow(errors[test] - errors[(best - choice.errors.begin()) * tests + test] - mean_gain, 2);
    }
    choice.gain = squares > 0 ? mean_gain / std::sqrt(squares / (count * (count - 1))) : 0;
    return choice;
}

}  // namespace mnm
