#include "model/predict.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>

#include "data/gaps.hpp"
#include "model/candidates.hpp"
#include "model/combine.hpp"

namespace mnm {
namespace {

using Values = std::vector<double>;

std::vector<const NodeFit*> predicting_regressions(const std::vector<std::span<const NodeFit>>& sets,
                                                   std::size_t place) {
    std::vector<const NodeFit*> fits;
    for (const auto& set : sets) {
        if (set[place].moderator == set[place].node) return {&set[place]};
        fits.push_back(&set[place]);
    }
    return fits;
}

/// The columns that coefficients multiply, formed when they are needed.
class FactorColumns {
public:
    FactorColumns(const Model& model, const Dataset& data)
        : model_(model), columns_(all_columns(data)), ones_(data.rows(), 1.0), regressions_(columns_.size()) {
        for (const Column* column : columns_) {
            scaled_.push_back(to_model_scale(*column, model.scalings[scaled_.size()]));
            is_plain_.push_back(column->variable.categories.empty() && count_gaps(column->values) == 0);
        }
        const auto sets = regression_sets(model);
        for (std::size_t place = 0; place < sets.front().size(); ++place) {
            regressions_[sets.front()[place].node] = predicting_regressions(sets, place);
        }
    }

    /// The linear predictor of a response, which has a column per category.
    std::vector<Values> predictor_of(int node) {
        const std::vector<const NodeFit*>& fits = regressions_[node];
        std::vector<Values> predictor(fits.front()->intercepts.size(), Values(ones_.size()));
        for (const NodeFit* fit : fits) add_predictor(*fit, 1 / static_cast<double>(fits.size()), predictor);
        return predictor;
    }

private:
    void add_predictor(const NodeFit& fit, double share, std::vector<Values>& predictor) {
        Values constants = fit.intercepts;
        for (const Coefficient& coefficient : fit.coefficients) {
            const Values& first = column(coefficient.first, fit.node, formed_[0]);
            const Values& second = column(coefficient.second, fit.node, formed_[1]);
            const double slope = share * coefficient.slope();
            Values& sum = predictor[coefficient.category];
            for (std::size_t row = 0; row < sum.size(); ++row) sum[row] += slope * first[row] * second[row];
            constants[coefficient.category] -= coefficient.slope() * coefficient.centre;
        }
        for (std::size_t k = 0; k < predictor.size(); ++k) {
            for (double& value : predictor[k]) value += share * constants[k];
        }
    }

    const Values& column(Factor factor, int response, Values& formed) const {
        if (factor.variable < 0) return ones_;
        const Values& values = scaled_[factor.variable];
        if (is_plain_[factor.variable]) return values;
        formed.resize(values.size());
        for (std::size_t row = 0; row < values.size(); ++row) {
            formed[row] = std::isnan(values[row]) ? expected(factor, row, response) : known(factor, row, response);
        }
        return formed;
    }

    /// The factor's value, or its mean if that is missing or belongs to the response. A model does not know the shares
    /// of more than two categories, so those count as equal.
    [[nodiscard]] double known(Factor factor, std::size_t row, int response) const {
        if (factor.variable < 0) return 1;
        const Variable& variable = columns_[factor.variable]->variable;
        const double value = scaled_[factor.variable][row];
        const std::size_t categories = variable.categories.size();
        if (factor.variable != response && !std::isnan(value)) {
            return categories == 0 ? value : static_cast<double>(value == factor.level);
        }
        const double mean = variable.type == VariableType::gaussian ? 0 : model_.scalings[factor.variable].mean;
        if (categories > 2) return 1 / static_cast<double>(categories);
        return categories == 2 && factor.level == 0 ? 1 - mean : mean;
    }

    /// A missing factor as its own regression predicts it, without a look at the response.
    [[nodiscard]] double expected(Factor factor, std::size_t row, int response) const {
        if (regressions_[factor.variable].empty()) return known(factor, row, response);
        const NodeFit& fit = *regressions_[factor.variable].front();
        Values eta = fit.intercepts;
        for (const Coefficient& one : fit.coefficients) {
            eta[one.category] +=
                one.slope() * (known(one.first, row, response) * known(one.second, row, response) - one.centre);
        }
        to_means(family_of(columns_[factor.variable]->variable.type), eta);
        return eta[factor.level];
    }

    const Model& model_;
    std::vector<const Column*> columns_;
    Values ones_;
    std::vector<std::vector<const NodeFit*>> regressions_;  ///< Per variable, those that predict it.
    std::vector<Values> scaled_;
    std::vector<bool> is_plain_;  ///< Whether the scaled values are the column.
    std::array<Values, 2> formed_;
};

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

Predictability numeric_predictability(const Values& actual, const Values& predicted) {
    Values errors(actual.size());
    std::transform(actual.begin(), actual.end(), predicted.begin(), errors.begin(), std::minus<>());
    Predictability result{.rmse = std::sqrt(squares_about(errors, 0) / static_cast<double>(errors.size()))};
    const bool varies = std::adjacent_find(actual.begin(), actual.end(), std::not_equal_to<>()) != actual.end();
    if (varies) result.r2 = 1 - squares_about_mean(errors) / squares_about_mean(actual);
    return result;
}

Predictability categorical_predictability(const Column& actual, const Values& predicted) {
    Values counts(actual.variable.categories.size());
    double hits = 0;
    for (std::size_t row = 0; row < predicted.size(); ++row) {
        counts[static_cast<std::size_t>(actual.values[row])] += 1;
        hits += actual.values[row] == predicted[row] ? 1 : 0;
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
    Predictions predictions(model.variables.size());
    for (const int node : responses(model.options, model.variables.size())) {
        predictions[node] = response_of(model.variables[node].type, columns.predictor_of(node));
    }
    return predictions;
}

std::vector<Predictability> predictability(const Model& model, const Dataset& data, const Predictions& predictions) {
    std::vector<Predictability> result(model.variables.size());
    for (const int node : responses(model.options, model.variables.size())) {
        const Column& column = data.columns[node];
        const Column answers{column.variable, observed(column.values)};
        if (answers.values.empty()) continue;
        Values predicted;
        for (std::size_t row = 0; row < column.values.size(); ++row) {
            if (!std::isnan(column.values[row])) predicted.push_back(predictions[node][row]);
        }
        result[node] = column.variable.type == VariableType::categorical
                           ? categorical_predictability(answers, predicted)
                           : numeric_predictability(to_model_scale(answers, model.scalings[node]), predicted);
    }
    return result;
}

}  // namespace mnm
