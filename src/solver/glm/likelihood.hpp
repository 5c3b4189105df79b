#pragma once

#include <span>
#include <vector>

#include "base/block.hpp"
#include "solver/design.hpp"
#include "solver/path.hpp"

namespace mnm {

/// The loss of a Poisson or multinomial response, deviance / (2 W), as a function of its linear predictors eta.
///
/// A count has one predictor, as has a binary response (the log odds of its second category). Otherwise each category
/// has one. Whatever has a value per row and predictor is stored as one column of rows per predictor.
class Likelihood {
public:
    Likelihood(const Design& design, Family family, std::span<const double> response, int categories);

    [[nodiscard]] int predictors() const { return predictors_; }
    [[nodiscard]] bool is_binary() const { return family_ == Family::multinomial && predictors_ == 1; }
    /// The scale of gradients and curvatures: 1, or the mean count if that is larger.
    [[nodiscard]] double unit() const { return unit_; }
    /// The intercept of the empty model. A category without rows gets probability 1e-14, too little for its gradient
    /// to matter, so it needs no other care.
    [[nodiscard]] double null_intercept(int predictor) const;

    /// Returns the loss at `eta`. The functions below then refer to that fit.
    double evaluate(std::span<const double> eta);

    [[nodiscard]] const double* mean(int predictor) const { return mean_.data() + predictor * rows_; }
    /// w (y - mean): its product with a column is that column's gradient.
    [[nodiscard]] const double* scores() const { return score_.data(); }
    /// Appends y - mean, with 0 for rows without weight.
    void append_residuals(std::vector<double>& out) const;
    /// Writes w var(y), the second derivative in each predictor alone.
    void variances(std::vector<double>& out) const;

private:
    void evaluate_counts(const double* eta);

    Family family_;
    int predictors_;
    Index rows_;
    const double* weights_;
    double unit_ = 1;
    Block<double> observed_;          ///< Counts or indicators.
    std::vector<double> log_counts_;  ///< 0 for a count of 0.
    Block<double> mean_;
    Block<double> score_;
    Block<double> row_loss_;
};

}  // namespace mnm
