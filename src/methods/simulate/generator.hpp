#pragma once

#include <vector>

#include "data/dataset.hpp"
#include "data/scaling.hpp"
#include "methods/simulate/diary_design.hpp"
#include "model/model.hpp"

namespace mnm {

/// The paper's bound on a Gaussian variable: the 99.9% quantile of the standard normal distribution.
inline constexpr double paper_bound = 3.09;

/// One summand of a linear predictor: slope * first * second, on the model's scale.
struct Influence {
    Factor first;
    Factor second;     ///< None in a pairwise effect.
    int category = 0;  ///< Of a categorical response.
    double slope = 0;

    void fields(auto& visit) { visit(first, second, category, slope); }
};

/// The distribution of one variable given the others. The linear predictor is the mean of a Gaussian variable, the log
/// of the mean of a count, and the log of a category's probability up to a constant.
struct Conditional {
    Variable variable;
    Scaling scaling;                       ///< Puts a Gaussian variable in the data's units.
    std::vector<double> intercepts = {0};  ///< One per category of a categorical variable, else one.
    std::vector<Influence> influences;
    double sd = 1;               ///< Of a Gaussian variable.
    double bound = paper_bound;  ///< A chain is rejected unless |x| ends below this. Categories have no bound.
    /// An exogenous variable has only these values, on the model's scale. All such variables take theirs from one row.
    std::vector<float> observed;
    double between = 0;  ///< In a diary, the sd of the people's means of a Gaussian variable, on the model's scale.

    void fields(auto& visit) { visit(variable, scaling, intercepts, influences, sd, bound, observed, between); }
};

/// An effect that a generator has, and that an estimator should find.
struct TrueEffect {
    std::vector<int> variables;  ///< Ascending.
    double weight = 0;           ///< Signed; the size alone where `sign` is 0.
    int sign = 0;

    void fields(auto& visit) { visit(variables, weight, sign); }
};

/// A model to draw data from.
struct Generator {
    std::vector<Conditional> conditionals;
    std::vector<TrueEffect> effects;  ///< Pairwise first, each kind ordered by its variables.

    // A lagged model has the variables of model/directed.hpp, and is drawn forward in time; see diary.hpp.
    DiaryDesign diary;
    /// The lower Cholesky factor of the covariances of the measured variables' noise, by rows; empty for the identity.
    std::vector<double> noise;

    void fields(auto& visit) { visit(conditionals, effects, diary, noise); }
};

/// Unconnected Gaussian variables V1, V2, ...
[[nodiscard]] Generator gaussian_generator(int variables);

/// Adds weight * (product of two or three factors of different variables) to the log density, and so one influence to
/// each of their conditionals. The terms of the same variables, which differ in categories, make one effect whose
/// weight is that of the largest.
void add_term(Generator& generator, std::vector<Factor> factors, double weight);

/// The same for an effect of a lagged model, which influences only its response, the first factor.
void add_arrow(Generator& generator, std::vector<Factor> factors, double weight);

/// The sets of variables that influences or being exogenous connect, each ascending. Different sets are independent.
[[nodiscard]] std::vector<std::vector<int>> connected_groups(const Generator& generator);

[[nodiscard]] std::vector<Variable> variables_of(const Generator& generator);

/// Columns of the generator's variables, without rows and without lagged copies.
[[nodiscard]] Dataset empty_dataset(const Generator& generator);

}  // namespace mnm
