#pragma once

#include <optional>
#include <vector>

#include "data/dataset.hpp"
#include "data/gaps.hpp"
#include "data/scaling.hpp"
#include "model/options.hpp"

namespace mnm {

/// One column of a variable's block: its z-score, its count, or the indicator of one of its categories.
struct Factor {
    int variable = -1;  ///< -1 for no factor. Covariates follow the nodes: covariate c is `variables.size() + c`.
    int level = 0;      ///< The category's index; 0 for other types.

    auto operator<=>(const Factor&) const = default;
    void fields(auto& visit) { visit(variable, level); }
};

/// A non-zero coefficient of a nodewise regression. It multiplies the column (first * second - centre) / scale.
struct Coefficient {
    Factor first;
    Factor second;      ///< A later variable than `first`, or none.
    int category = 0;   ///< The response's category; 0 unless the response is categorical.
    double value = 0;   ///< Before the threshold.
    double centre = 0;  ///< Mean and sd of a product of two Gaussian variables; otherwise 0 and 1.
    double scale = 1;
    bool kept = true;  ///< Whether it passed the threshold.

    /// The coefficient of the plain product.
    [[nodiscard]] double slope() const { return value / scale; }
    void fields(auto& visit) { visit(first, second, category, value, centre, scale, kept); }
};

/// The regression of one variable on the others. A Gaussian response is on the z scale.
struct NodeFit {
    int node = 0;
    int moderator = -1;      ///< In a sequential search, the moderator whose model this belongs to.
    std::int64_t terms = 0;  ///< Number of candidate columns, P.
    double lambda = 0;
    double lambda_max = 0;
    int lambda_index = 0;  ///< From 0, the empty model.
    int path_length = 0;   ///< Points of the path that were solved.
    double moderation_penalty = 1;
    double deviance = 0;  ///< The residual sum of squares for a Gaussian response.
    bool converged = true;
    std::vector<double> intercepts;         ///< One per category of a categorical response, else one.
    std::vector<double> tau;                ///< Thresholds, likewise.
    std::vector<Coefficient> coefficients;  ///< Ordered by first, second, category.

    void fields(auto& visit) {
        visit(node, moderator, terms, lambda, lambda_max, lambda_index, path_length, moderation_penalty, deviance,
              converged, intercepts, tau, coefficients);
    }
};

/// What `Selection::fdr` knows about an effect.
struct Inference {
    double lower = 0;  ///< 95% interval of the weight; NaN for an effect without a sign.
    double upper = 0;
    double p_value = 1;  ///< Adjusted for the false discovery rate.

    void fields(auto& visit) { visit(lower, upper, p_value); }
};

/// A pairwise effect (two variables) or a moderation effect (three), combined from its variables' regressions.
struct Effect {
    std::vector<int> variables;  ///< Ascending.
    double weight = 0;           ///< Signed; the size alone where `sign` is 0.
    int sign = 0;
    double slope = 0;       ///< As `weight`, but of plain products. For reading, see `moderator_slopes`.
    bool conflict = false;  ///< Non-zero nodewise estimates differ in sign.
    /// Per variable, from its regression: a mean magnitude where no sign is defined, and NaN for an exogenous variable.
    std::vector<double> nodewise;
    std::vector<double> nodewise_slopes;
    int models = 1;       ///< In a sequential search, the number of models that have the effect.
    int imputations = 0;  ///< Likewise, of imputations; 0 if the data had no gaps.
    std::optional<Inference> inference;
    /// For a moderation effect that was checked for curvature: per variable, its z-value in that regression once the
    /// squares of the other two are added. It is positive in the effect's direction, and NaN for an exogenous variable.
    std::vector<double> curvature_z;
    bool doubtful = false;  ///< It failed that check, or is an edge of a conditioned model that such an effect moved.

    void fields(auto& visit) {
        visit(variables, weight, sign, slope, conflict, nodewise, nodewise_slopes, models, imputations, inference,
              curvature_z, doubtful);
    }
};

/// A variable held at one value in a conditioned model.
struct FixedValue {
    int variable = 0;
    double value = 0;  ///< In the data's units; a category's index.

    void fields(auto& visit) { visit(variable, value); }
};

/// What became of the rows of repeated measures. All are 0 for independent rows.
struct RowUse {
    std::size_t first_in_series = 0;  ///< Not used, as no row lies far enough before them.
    std::size_t after_gap = 0;        ///< Not used, as an earlier row that they need is missing.
    std::size_t shared_place = 0;     ///< Left out, as they answer the same prompt.
    std::size_t people = 0;
    std::size_t people_with_one_row = 0;
    double total_weight = 0;  ///< Of the rows that are used.

    void fields(auto& visit) {
        visit(first_in_series, after_gap, shared_place, people, people_with_one_row, total_weight);
    }
};

/// How well a time-varying model with this bandwidth predicts rows that it has not seen.
struct BandwidthError {
    double bandwidth = 0;
    double error = 0;
};

/// How the gaps of a model's rows were filled.
struct Imputation {
    int count = 0;       ///< 0 if there were none.
    bool given = false;  ///< The imputations came with the data.
    GapCounts gaps;

    void fields(auto& visit) { visit(count, given, gaps); }
};

struct Model {
    FitOptions options;
    std::size_t rows = 0;
    std::vector<Variable> variables;
    std::vector<Variable> covariates;
    std::vector<Scaling> scalings;  ///< Of the variables, then of the covariates.
    std::vector<NodeFit> nodes;     ///< By response; in a sequential search by moderator, then response.
    std::vector<Effect> effects;    ///< The present ones: pairwise first, each kind ordered by its variables.
    std::vector<FixedValue> fixed;  ///< Empty unless the model is conditioned.
    double null_exponent = 1;       ///< Of `Selection::fdr`; see `Shortlist`.
    RowUse row_use;
    std::vector<PreparationStep> preparation;
    Imputation imputation;

    void fields(auto& visit) {
        visit(options, rows, variables, covariates, scalings, nodes, effects, fixed, null_exponent, row_use,
              preparation, imputation);
    }
};

}  // namespace mnm
