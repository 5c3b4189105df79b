#pragma once

#include <span>
#include <vector>

#include "base/random.hpp"
#include "methods/impute/working_rows.hpp"
#include "model/effect_key.hpp"

namespace mnm {

/// For each gap, in the order of `Fills`, the row whose value of that variable fills it.
using Donors = std::vector<Index>;

/// Imputation by chained equations with predictive mean matching.
///
/// A sweep regresses each variable that has gaps on its terms, over the rows where it is observed, and gives each gap
/// the value of one of the rows with the nearest prediction. So every type gets values that occur, and no distribution
/// is assumed. A categorical variable is settled one category at a time: the second or not, then among the other rows
/// the third or not, and so on.
///
/// A chain multiplies the rows' weights by exponential draws (the Bayesian bootstrap), in its regressions and in its
/// choice of donors. Different chains therefore differ as much as the data leave the regressions in doubt.
class Chain {
public:
    /// The regressions hold the covariates, these effects, and the factors of each product with their squares, so
    /// that a curve is not imputed as moderation. The gaps start with `start`, or as they are if it is empty.
    Chain(WorkingRows rows, std::span<const EffectKey> effects, const Donors& start, Random random);

    /// For a chain that is to estimate the regressions, and not to express their uncertainty.
    void use_given_weights() { weights_ = rows_.weights; }
    void run(int sweeps);

    [[nodiscard]] const WorkingRows& rows() const { return rows_; }
    [[nodiscard]] const Donors& donors() const { return donors_; }

private:
    void draw(int variable);
    void give(int variable, std::size_t gap, Index donor);

    WorkingRows rows_;
    Random random_;
    std::vector<std::vector<Term>> terms_;  ///< Per variable.
    std::vector<std::size_t> first_gap_;    ///< Per variable, its place among the donors.
    std::vector<double> weights_;
    std::vector<Index> shuffled_;  ///< The rows in an order that breaks ties.
    Donors donors_;
};

}  // namespace mnm
