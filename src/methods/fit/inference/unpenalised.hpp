#pragma once

#include <span>
#include <vector>

#include <mutex>
#include "methods/fit/inference/basis.hpp"
#include "methods/fit/nodewise/coding.hpp"
#include "solver/path.hpp"

namespace mnm {

/// A coefficient of a regression with reference coding. `level` counts a categorical response's categories from the
/// second, whose log odds against the first it belongs to; for other responses it is 0.
struct Parameter {
    Term term;
    int level = 0;

    bool operator<(const Parameter& other) const {
        return term == other.term ? level < other.level : term < other.term;
    }
    bool operator==(const Parameter&) const = default;
};

/// An effect's coefficients in the regression of one of its variables. Their order is the same in each.
[[nodiscard]] std::vector<Parameter> parameters_of(const Layout& layout, std::span<const int> variables, int node);

/// Parameters to test, and `extra` ones to adjust for whether the regression has them or not.
struct Hypothesis {
    std::vector<Parameter> block;  ///< It is in the regression either wholly or not at all.
    std::vector<Parameter> extra;
};

/// out = a * b, summed over the layers of each row (see `Refit`); `out` has one number a row.
void row_products(std::span<const double> a, std::span<const double> b, std::span<double> out);

/// A node's unpenalised regression on chosen terms, as the least-squares problem that it is near its optimum.
///
/// Columns and residuals carry the root of their row's weight and variance. A response with K categories has K - 1
/// layers of rows, which the Cholesky factor of a row's variance makes uncorrelated; other responses have one. The
/// columns are computed whenever they are needed, so it holds only a few numbers per row and layer.
class Refit {
public:
    struct Estimates {
        std::vector<double> values;
        Matrix duals;      ///< Their products with the response are the values.
        Matrix influence;  ///< Per row, how far each value would fall without that row.
    };

    /// Covariates and the intercept are added. A column that is a combination of earlier ones gets no coefficient.
    /// The design and the roots of its weights must outlive it.
    Refit(const Coding& coding, const Design& design, std::span<const double> weight_roots, int node,
          std::vector<Parameter> parameters);

    [[nodiscard]] const Solution& solution() const { return solution_; }
    [[nodiscard]] double deviance() const { return deviance_; }
    /// y - mean, as a `Screen` takes them: one column for each level.
    [[nodiscard]] std::vector<double> plain_residuals() const;
    [[nodiscard]] double coefficient(Parameter parameter) const;

    /// The coefficients of a block that the regression has. Extra terms move those of a count or a categorical response
    /// by one step of Newton's method. Several coefficients at once are much quicker than one by one.
    [[nodiscard]] Estimates estimates(const Hypothesis& hypothesis) const;

private:
    friend class Partials;

    void fit_glm(const Coding& coding, std::span<const double> response, int node);
    void linearise(std::span<const double> response, std::span<const double> eta);
    void linearise_categories(Index row, int category, std::span<const double> means);
    void write_column(Parameter parameter, Index first_row, std::span<double> out) const;
    [[nodiscard]] Strips strips(std::span<const Parameter> parameters) const;
    [[nodiscard]] Matrix columns(std::span<const Parameter> parameters) const;
    [[nodiscard]] std::vector<Parameter> absent_of(std::span<const Parameter> parameters) const;
    [[nodiscard]] Index place_of(Parameter parameter) const;
    [[nodiscard]] Index length() const { return roots_.rows; }

    const Design& design_;
    VariableType type_;
    int levels_;
    Index weighted_rows_;
    std::vector<Parameter> parameters_;  ///< The intercepts and covariates, then the others in ascending order.
    Index always_ = 0;                   ///< The number of the former.
    /// Per level: the factors that turn a term into its column. Gaussian responses share theirs.
    MatrixView roots_;
    Matrix own_roots_;
    Basis basis_;
    std::vector<double> coefficients_;
    std::vector<double> residual_;
    double residual_squares_ = 0;
    std::vector<double> scores_;  ///< The columns' products with the residual, which only an exact optimum makes 0.
    std::vector<double> plain_residuals_;  ///< Unless the response is Gaussian.
    Solution solution_;
    double deviance_ = 0;
    mutable std::once_flag leverages_once_;
    mutable std::vector<double> leverages_;  ///< Only estimates need them.
};

}  // namespace mnm
