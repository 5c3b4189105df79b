#include "methods/simulate/fitted.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include <fmt/format.h>
#include <functional>
#include "data/occasions.hpp"
#include "methods/simulate/diary.hpp"
#include "methods/simulate/sample.hpp"
#include "model/directed.hpp"
#include "model/effect_key.hpp"
#include "model/predict.hpp"
#include "model/regression_rows.hpp"

namespace mnm {
namespace {

Dataset pilot_sample(const Generator& generator, Executor& executor) {
    const std::size_t rows = std::clamp<std::size_t>(1'000'000 / generator.conditionals.size(), 2048, 32768);
    return draw_sample(generator, {.rows = rows, .seed = 0, .pilot = true}, executor).data;
}

/// The divisor of a residual sum of squares, whose weights have a maximum of 1.
double total_weight(const Model& model, const std::optional<Dataset>& data) {
    if (!data || data->weights.empty()) return static_cast<double>(model.rows);
    const std::vector<double>& weights = data->weights;
    return std::accumulate(weights.begin(), weights.end(), 0.0) / *std::max_element(weights.begin(), weights.end());
}

double gaussian_bound(const Model& model) {
    double bound = paper_bound;
    for (std::size_t v = 0; v < model.variables.size(); ++v) {
        if (model.variables[v].type != VariableType::gaussian) continue;
        for (const double extreme : {model.scalings[v].min, model.scalings[v].max}) {
            bound = std::max(bound, std::abs(to_model_scale(model.variables[v], model.scalings[v], extreme)));
        }
    }
    return bound;
}

/// Per variable, the values that an exogenous one has in the rows that have all of them; none for other variables.
std::vector<std::vector<float>> exogenous_values(const Model& model, const std::optional<Dataset>& data) {
    std::vector<std::vector<float>> values(model.variables.size());
    std::vector<int> drawn = model.options.exogenous;
    for (const FixedValue& fixed : model.fixed) std::erase(drawn, fixed.variable);
    if (drawn.empty()) return values;
    if (!data) {
        throw InputError(
            fmt::format("'{}' is exogenous, so it is drawn from the rows of the data, but the model was fitted with "
                        "--no-store-data. Fit it again without that option.",
                        model.variables[drawn.front()].name));
    }
    for (std::size_t row = 0; row < data->rows(); ++row) {
        if (std::ranges::any_of(drawn, [&](int v) { return std::isnan(data->columns[v].values[row]); })) continue;
        for (const int v : drawn) {
            const double value = to_model_scale(model.variables[v], model.scalings[v], data->columns[v].values[row]);
            values[v].push_back(static_cast<float>(value));
        }
    }
    return values;
}

/// A term of one variable's regressions, of which a sequential search has several.
struct PooledTerm {
    double mean_slope = 0;  ///< Over all the regressions.
    double reported_sum = 0;
    int reported = 0;   ///< Regressions in which it is part of an effect of the model.
    double centre = 0;  ///< The mean of its column if all its factors are Gaussian.

    [[nodiscard]] double reported_slope() const { return reported > 0 ? reported_sum / reported : 0; }
};

using PooledTerms = std::map<std::tuple<Factor, Factor, int>, PooledTerm>;

/// The regressions of a model as conditionals.
class FittedConditionals {
public:
    FittedConditionals(const Model& model, const std::optional<Dataset>& data)
        : model_(model), index_(generator_indices(model)) {
        const double weight = total_weight(model, data);
        std::vector<std::vector<float>> observed = exogenous_values(model, data);
        const double bound = gaussian_bound(model);
        for (std::size_t v = 0; v < model.variables.size(); ++v) {
            if (index_[v] < 0) continue;
            const Variable& variable = model.variables[v];
            bare_.conditionals.push_back(
                {.variable = variable,
                 .scaling = model.scalings[v],
                 .intercepts = std::vector<double>(std::max<std::size_t>(variable.categories.size(), 1)),
                 .sd = 0,
                 .bound = variable.type == VariableType::count ? 2 * model.scalings[v].max + 10 : bound,
                 .observed = std::move(observed[v])});
        }
        terms_.resize(bare_.conditionals.size());
        for (const Effect& effect : model.effects) add_effect(effect);
        std::vector<int> regressions(model.variables.size());
        for (const NodeFit& fit : model.nodes) ++regressions[fit.node];
        for (const NodeFit& fit : model.nodes) {
            if (index_[fit.node] >= 0) add_regression(fit, 1.0 / regressions[fit.node], weight);
        }
    }

    /// With every coefficient, as the intercepts were estimated.
    [[nodiscard]] Generator complete() const {
        Generator generator = bare_;
        for_each_term([&](std::size_t v, Influence influence, const PooledTerm& term) {
            influence.slope = term.mean_slope;
            generator.conditionals[v].influences.push_back(influence);
        });
        return generator;
    }

    /// With the model's effects alone, and the same means of the linear predictors. Those of columns with a count or
    /// a category are not in the model, and come from a sample of the complete generator.
    [[nodiscard]] Generator reported(Executor& executor) const {
        Generator generator = bare_;
        std::optional<Dataset> pilot;
        for_each_term([&](std::size_t v, Influence influence, const PooledTerm& term) {
            Conditional& conditional = generator.conditionals[v];
            influence.slope = term.reported_slope();
            if (term.reported > 0) conditional.influences.push_back(influence);
            if (influence.slope == term.mean_slope) return;
            double mean = term.centre;
            if (!is_gaussian(influence.first) || !is_gaussian(influence.second)) {
                if (!pilot) pilot = pilot_sample(complete(), executor);
                mean = column_mean(*pilot, influence);
            }
            conditional.intercepts[influence.category] += (term.mean_slope - influence.slope) * mean;
        });
        return generator;
    }

private:
    void add_effect(const Effect& effect) {
        TrueEffect truth{effect.variables, effect.weight, effect.sign};
        for (int& variable : truth.variables) variable = index_[variable];
        bare_.effects.push_back(std::move(truth));
        effect_keys_.insert(effect_key(effect.variables));
    }

    void add_regression(const NodeFit& fit, double share, double weight) {
        Conditional& conditional = bare_.conditionals[index_[fit.node]];
        conditional.sd += share * std::sqrt(fit.deviance / weight);
        for (std::size_t k = 0; k < fit.intercepts.size(); ++k) conditional.intercepts[k] += share * fit.intercepts[k];
        for (const Coefficient& coefficient : fit.coefficients) {
            double& intercept = conditional.intercepts[coefficient.category];
            const double slope = coefficient.slope();
            const int first = coefficient.first.variable;
            intercept -= share * slope * coefficient.centre;
            if (first >= static_cast<int>(index_.size())) {
                intercept += share * slope * usual_covariate_value(first);
                continue;
            }
            PooledTerm& term =
                terms_[index_[fit.node]][{moved(coefficient.first), moved(coefficient.second), coefficient.category}];
            term.mean_slope += share * slope;
            term.centre = coefficient.centre;
            if (coefficient.kept && effect_keys_.contains(effect_key(fit.node, first, coefficient.second.variable))) {
                term.reported_sum += slope;
                ++term.reported;
            }
        }
    }

    /// Its mean, or its reference category.
    [[nodiscard]] double usual_covariate_value(int variable) const {
        const bool is_count = model_.covariates[variable - index_.size()].type == VariableType::count;
        return is_count ? model_.scalings[variable].mean : 0;
    }

    [[nodiscard]] Factor moved(Factor factor) const {
        return factor.variable < 0 ? factor : Factor{index_[factor.variable], factor.level};
    }

    [[nodiscard]] bool is_gaussian(Factor factor) const {
        return factor.variable < 0 || bare_.conditionals[factor.variable].variable.type == VariableType::gaussian;
    }

    void for_each_term(const auto& visit) const {
        for (std::size_t v = 0; v < terms_.size(); ++v) {
            for (const auto& [key, term] : terms_[v]) {
                visit(v, Influence{std::get<0>(key), std::get<1>(key), std::get<2>(key)}, term);
            }
        }
    }

    static double column_mean(const Dataset& data, const Influence& influence) {
        const auto value = [&](Factor factor, std::size_t row) -> double {
            if (factor.variable < 0) return 1;
            const Column& column = data.columns[factor.variable];
            if (column.variable.type != VariableType::categorical) return column.values[row];
            return column.values[row] == factor.level ? 1 : 0;
        };
        double sum = 0;
        for (std::size_t i = 0; i < data.rows(); ++i) sum += value(influence.first, i) * value(influence.second, i);
        return sum / static_cast<double>(data.rows());
    }

    const Model& model_;
    std::vector<int> index_;
    Generator bare_;  ///< Without influences.
    std::vector<PooledTerms> terms_;
    std::set<EffectKey> effect_keys_;
};

/// Changes the units of Gaussian variables so that they come out with the means and sds of their scalings.
void match_moments(Generator& generator, Executor& executor) {
    Dataset pilot = pilot_sample(generator, executor);
    for (std::size_t v = 0; v < pilot.columns.size(); ++v) {
        Column& column = pilot.columns[v];
        if (column.variable.type != VariableType::gaussian || !generator.conditionals[v].observed.empty()) continue;
        column.variable.transform = Transform::none;
        const Scaling drawn = learn_scaling(column);
        Scaling& scaling = generator.conditionals[v].scaling;
        scaling.sd /= drawn.sd;
        scaling.mean -= scaling.sd * drawn.mean;
    }
}

/// The correlations of the Gaussian variables' residuals in complete rows, as a square matrix over the measured ones.
std::vector<double> residual_correlations(const Model& model, const Dataset& table) {
    const std::size_t count = measured_count(model.variables);
    Predictions residuals = predict(model, table);
    residuals.resize(count);
    for (std::size_t v = 0; v < count; ++v) {
        if (model.variables[v].type != VariableType::gaussian) residuals[v].clear();
        if (residuals[v].empty()) continue;
        const std::vector<double> values = to_model_scale(table.columns[v], model.scalings[v]);
        std::ranges::transform(values, residuals[v], residuals[v].begin(), std::minus{});
        const double norm =
            std::sqrt(std::inner_product(residuals[v].begin(), residuals[v].end(), residuals[v].begin(), 0.0));
        for (double& residual : residuals[v]) residual /= norm;
    }
    constexpr double shrunk = 1 - 1e-6;  // So that fewer rows than variables leave it positive definite.
    std::vector<double> matrix(count * count);
    for (std::size_t a = 0; a < count; ++a) {
        for (std::size_t b = 0; b < count; ++b) {
            if (residuals[a].empty() || residuals[b].empty()) continue;
            matrix[a * count + b] =
                shrunk * std::inner_product(residuals[a].begin(), residuals[a].end(), residuals[b].begin(), 0.0);
        }
        matrix[a * count + a] = 1;
    }
    return matrix;
}

/// Gives a centred variable the mean and the spread of the people's means, after its transform.
void restore_means(Conditional& conditional, const Column& column, const std::vector<int>& people) {
    const Scaling transform_only{.knots = conditional.scaling.knots, .scores = conditional.scaling.scores};
    Column means{.values = person_means(to_model_scale(column, transform_only), people)};
    std::erase_if(means.values, [](double mean) { return std::isnan(mean); });
    const Scaling of_means =
        means.values.size() > 1 ? learn_scaling(means) : Scaling{.mean = means.values.at(0), .sd = 0};
    conditional.between = of_means.sd / conditional.scaling.sd;
    conditional.scaling = {.mean = of_means.mean, .sd = conditional.scaling.sd};
    conditional.variable.centred.reset();
}

Generator lagged_generator(const Model& model, const Dataset& data, Executor& executor) {
    Dataset table = regression_rows(data, model).table;
    if (drop_incomplete_rows(table).empty())
        throw InputError(
            "no row of the model's data is complete together with its earlier rows, so there is nothing to take the "
            "noise from. Write the model in TOML.");
    Generator generator = FittedConditionals(model, table).reported(executor);
    generator.noise = noise_factor(residual_correlations(model, table), false);
    for (std::size_t v = 0; v < generator.conditionals.size(); ++v) {
        Conditional& conditional = generator.conditionals[v];
        if (conditional.variable.lag > 0) {
            conditional.observed.clear();
        } else if (conditional.variable.centred) {
            restore_means(conditional, data.columns[v], person_numbers(data));
        }
    }
    return generator;
}

}  // namespace

std::vector<int> generator_indices(const Model& model) {
    std::vector<int> indices(model.variables.size());
    for (const FixedValue& fixed : model.fixed) indices[fixed.variable] = -1;
    int next = 0;
    for (int& index : indices) index = index < 0 ? -1 : next++;
    return indices;
}

Generator fitted_generator(const Model& model, const std::optional<Dataset>& data, Executor& executor) {
    if (model.fixed.size() >= model.variables.size()) {
        throw InputError("every variable of the model is fixed, so there is nothing to draw. Use the fitted model.");
    }
    if (is_lagged(model.variables)) return lagged_generator(model, data.value(), executor);
    Generator generator = FittedConditionals(model, data).reported(executor);
    // At fixed values the data's moments are not those to expect.
    if (model.fixed.empty()) match_moments(generator, executor);
    return generator;
}

}  // namespace mnm
