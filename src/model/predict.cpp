#include "model/predict.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>

#include "model/candidates.hpp"
#include "model/combine.hpp"

namespace mnm {
namespace {

using Values = std::vector<double>;

/// The columns that coefficients multiply, formed when they are needed.
class FactorColumns {
public:
    FactorColumns(const Model& model, const Dataset& data) : ones_(data.rows(), 1.0) {
        for (const auto* columns : {&data.columns, &data.covariates}) {
            for (const Column& column : *columns) {
                scaled_.push_back(to_model_scale(column, model.scalings[scaled_.size()]));
                is_categorical_.push_back(column.variable.type == VariableType::categorical);
            }
        }
    }

    /// Adds `share` of a regression's linear predictor, which has a column per category of the response.
    void add_predictor(const NodeFit& fit, double share, std::vector<Values>& predictor) {
        Values constants = fit.intercepts;
        for (const Coefficient& coefficient : fit.coefficients) {
            const Values& first = column(coefficient.first, indicators_[0]);
            const Values& second = column(coefficient.second, indicators_[1]);
            const double slope = share * coefficient.slope();
            Values& sum = predictor[coefficient.category];
            for (std::size_t row = 0; row < sum.size(); ++row) sum[row] += slope * first[row] * second[row];
            constants[coefficient.category] -= coefficient.slope() * coefficient.centre;
        }
        for (std::size_t k = 0; k < predictor.size(); ++k) {
            for (double& value : predictor[k]) value += share * constants[k];
        }
    }

private:
    const Values& column(Factor factor, Values& indicator) const {
        if (factor.variable < 0) return ones_;
        const Values& values = scaled_[factor.variable];
        if (!is_categorical_[factor.variable]) return values;
        indicator.resize(values.size());
        for (std::size_t row = 0; row < values.size(); ++row) indicator[row] = values[row] == factor.level ? 1 : 0;
        return indicator;
    }

    Values ones_;
    std::vector<Values> scaled_;
    std::vector<bool> is_categorical_;
    std::array<Values, 2> indicators_;
};

std::vector<const NodeFit*> predicting_regressions(const std::vector<std::span<const NodeFit>>& sets,
                                                   std::size_t place) {
    std::vector<const NodeFit*> fits;
    for (const auto& set : sets) {
        if (set[place].moderator == set[place].node) return {&set[place]};
        fits.push_back(&set[place]);
    }
    return fits;
}

Values response_of(VariableType type, const std::vector<Values>& predictor) {
    Values response(predictor.front().size());
    Values eta(predictor.size());
    for (std::size_t row = 0; row < response.size(); ++row) {
        for (std::size_t k = 0; k < eta.size(); ++k) eta[k] = predictor[k][row];
        response[row] = best_guess(family_of(type), eta);
    }
    return response;
}

double squares_about(const Values& values, double centre) {
    double sum = 0;
    for (const double value : values) sum += (value - centre) * (value - centre);
    return sum;
}

double squares_about_mean(const Values& values) {
    return squares_about(values,
                         std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size()));
}

Predictability numeric_predictability(const Values& observed, const Values& predicted) {
    Values errors(observed.size());
    std::transform(observed.begin(), observed.end(), predicted.begin(), errors.begin(), std::minus<>());
    Predictability result{.rmse = std::sqrt(squares_about(errors, 0) / static_cast<double>(errors.size()))};
    const bool varies = std::adjacent_find(observed.begin(), observed.end(), std::not_equal_to<>()) != observed.end();
    if (varies) result.r2 = 1 - squares_about_mean(errors) / squares_about_mean(observed);
    return result;
}

Predictability categorical_predictability(const Column& observed, const Values& predicted) {
    Values counts(observed.variable.categories.size());
    double hits = 0;
    for (std::size_t row = 0; row < predicted.size(); ++row) {
        counts[static_cast<std::size_t>(observed.values[row])] += 1;
        hits += observed.values[row] == predicted[row] ? 1 : 0;
    }
    const auto rows = static_cast<double>(predicted.size());
    const double commonest = *std::max_element(counts.begin(), counts.end());
    Predictability result{.accuracy = hits / rows};
    if (commonest < rows) result.normalised_accuracy = (hits - commonest) / (rows - commonest);
    return result;
}

}  // namespace

Predictions predict(const Model& model, const Dataset& data) {
    FactorColumns columns(model, data);
    const auto sets = regression_sets(model);
    Predictions predictions(model.variables.size());
    for (std::size_t place = 0; place < sets.front().size(); ++place) {
        const auto fits = predicting_regressions(sets, place);
        const int node = fits.front()->node;
        std::vector<Values> predictor(fits.front()->intercepts.size(), Values(data.rows()));
        for (const NodeFit* fit : fits) columns.add_predictor(*fit, 1 / static_cast<double>(fits.size()), predictor);
        predictions[node] = response_of(model.variables[node].type, predictor);
    }
    return predictions;
}

std::vector<Predictability> predictability(const Model& model, const Dataset& data, const Predictions& predictions) {
    std::vector<Predictability> result(model.variables.size());
    for (const int node : responses(model.options, model.variables.size())) {
        const Column& observed = data.columns[node];
        result[node] = observed.variable.type == VariableType::categorical
                           ? categorical_predictability(observed, predictions[node])
                           : numeric_predictability(to_model_scale(observed, model.scalings[node]), predictions[node]);
    }
    return result;
}

}  // namespace mnm
