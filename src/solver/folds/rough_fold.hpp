#pragma once

#include <set>
#include <span>
#include <vector>

#include "solver/folds/rough_gram.hpp"
#include "solver/path.hpp"
#include "solver/screen/scan.hpp"

namespace mnm {

/// The lasso of a Gaussian response on the training rows of a fold, just well enough to compare held-out errors.
///
/// Cross-validation must follow every fold past its minimum, where hundreds of terms are active, and nothing of these
/// fits is reported. So this class saves wherever `screened_path` is exact: it works on a `RoughGram`, by coordinate
/// descent, and looks for violators (see screen/screen.hpp) only at the last of the points that it is asked for.
class RoughFold {
public:
    /// `seeds` start the working set: the terms that the full data's path has used. The design has no covariates.
    RoughFold(const Design& design, const TermSet& terms, double product_penalty, const std::set<Term>& seeds);

    /// The solutions at the next lambdas of the grid. One that has not converged is not to be trusted.
    [[nodiscard]] std::vector<Solution> solve(std::span<const double> lambdas);

private:
    /// Standardised, for each term of the working set. The response's is -1, so that they give minus the residual.
    using Coefficients = Block<float>;

    [[nodiscard]] bool is_sound() const { return converged_ && gram_.is_sound(); }
    [[nodiscard]] std::vector<Index> outside(double floor);
    void take_in(const std::vector<Index>& entries);
    void descend(std::span<const double> lambdas, std::size_t first);
    void descend(double lambda, Coefficients& b);
    [[nodiscard]] Solution solution(const Coefficients& b) const;

    const Design& design_;
    float product_penalty_;
    std::set<Term> seeds_;
    TermGrid grid_;
    RoughGram gram_;
    Scan scan_;  ///< At the latest point, in units of the response's sd.
    std::vector<Coefficients> path_;
    bool converged_ = true;
};

}  // namespace mnm
