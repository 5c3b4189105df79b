#pragma once

#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "methods/fit/inference/basis.hpp"
#include "methods/fit/nodewise/coding.hpp"
#include "model/effect_key.hpp"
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

/// A node's unpenalised regression on chosen terms, as the least-squares problem that it is near its optimum.
///
/// Columns and residuals carry the root of their row's weight and variance. A response with K categories has K layers
/// of rows, with residuals (y_k - mean_k) / sqrt(mean_k); other responses have one. It holds n numbers per coefficient
/// and layer.
class Refit {
public:
    using Column = std::vector<double>;

    /// A block of parameters as a test sees it.
    struct Partial {
        std::vector<Column> columns;  ///< What the other terms leave of its columns...
        Column residual;              ///< ...and of the response.
        double dispersion = 1;        ///< The variance of that residual.
        double inflation = 1;         ///< n / (n - other coefficients); infinite if the block leaves no freedom.
    };

    /// Covariates and the intercept are added. A column that is a combination of earlier ones gets no coefficient.
    Refit(const Coding& coding, const Design& design, int node, std::span<const Parameter> parameters);

    [[nodiscard]] const Solution& solution() const { return solution_; }
    [[nodiscard]] double deviance() const { return deviance_; }
    /// y - mean, as a `Screen` takes them: one column for each level.
    [[nodiscard]] const std::vector<double>& plain_residuals() const { return plain_residuals_; }
    [[nodiscard]] double coefficient(Parameter parameter) const;

    /// The block, which is in the regression either wholly or not at all, given all else in it and the `extra` ones.
    [[nodiscard]] Partial partial(std::span<const Parameter> block, std::span<const Parameter> extra) const;
    /// Per row, how far the coefficient would fall without that row.
    [[nodiscard]] std::vector<double> influence(Parameter parameter) const;
    /// out = a * b, summed over the layers of each row.
    void row_products(const Column& a, const Column& b, std::span<double> out) const;

private:
    void fit_glm(const Coding& coding, std::span<const double> response, int node);
    void linearise(std::span<const double> response, std::vector<double> eta);
    [[nodiscard]] Column column(Parameter parameter) const;
    [[nodiscard]] bool holds(Parameter parameter) const;
    [[nodiscard]] Index place_of(Parameter parameter) const;

    const Design& design_;
    VariableType type_;
    int layers_;
    Index weighted_rows_;
    std::vector<Parameter> parameters_;  ///< Ascending.
    std::vector<Column> roots_;          ///< Per level: the factors that turn a term into its column.
    Basis basis_;
    std::vector<Parameter> in_basis_;
    std::vector<double> coefficients_;  ///< Of those in the basis.
    Column residual_;
    std::vector<double> plain_residuals_;
    Solution solution_;
    double deviance_ = 0;
};

/// The regressions of all nodes on a set of effects. Each is fitted when first asked for, by whichever thread.
class Refits {
public:
    Refits(const Coding& coding, const Design& design, std::span<const EffectKey> effects);

    [[nodiscard]] const Refit& of(int node) const;
    /// The same regression, not kept.
    [[nodiscard]] Refit fit(int node) const { return {coding, design, node, parameters_[node]}; }

    const Coding& coding;
    const Design& design;

private:
    std::vector<std::vector<Parameter>> parameters_;
    mutable std::vector<std::once_flag> once_;
    mutable std::vector<std::unique_ptr<Refit>> fits_;
};

}  // namespace mnm
