#pragma once

#include <span>
#include <vector>

#include "solver/design.hpp"
#include "solver/glm/newton.hpp"
#include "solver/path.hpp"

namespace mnm {

/// A regression on the covariates and a working set (see screen/screen.hpp), whose standardised columns it stores.
/// Their gradients are computed once a lambda, and Newton's method gets only the coefficients that are non-zero or, by
/// the trend of their gradients, about to be.
class WorkingSet {
public:
    /// Starts at the empty model, not yet fitted to the covariates.
    WorkingSet(const Design& design, Family family, std::span<const double> response, int categories,
               const Penalty& penalty);

    /// Adds candidates. Constant ones are dropped.
    void add(std::span<const Term> terms);
    /// Adds terms without a penalty, except those that are combinations of such terms.
    void add_unpenalised(std::span<const Term> terms);

    /// Moves to the optimum at `lambda`, and says whether it got there.
    bool solve(double lambda);
    /// On the standardised columns: for the intercept and then for each term, one per predictor.
    [[nodiscard]] std::vector<double> coefficients() const;
    /// Returns to earlier coefficients.
    void restore(std::span<const double> coefficients);

    [[nodiscard]] Index size() const { return std::ssize(members_); }
    /// The largest |gradient| / penalty_j of a candidate at the present fit.
    [[nodiscard]] double largest_gradient();
    /// Whether one of the terms from the `first` on reaches |gradient| = bound * penalty_j at these residuals.
    [[nodiscard]] bool reaches(Index first, const double* residuals, double bound) const;

    [[nodiscard]] const Newton& newton() const { return newton_; }
    [[nodiscard]] double deviance() const { return 2 * design_.total_weight * newton_.loss(); }
    [[nodiscard]] int df() const;
    /// After `solve`: a low estimate of the deviance without a penalty on the terms that are non-zero.
    [[nodiscard]] double refit_deviance() const;
    /// After `solve`: whether the coefficients are on their way to infinity.
    [[nodiscard]] bool is_separated() { return newton_.next_step_size() > 0.05; }
    /// These coefficients, present or earlier, on the original scale of the terms.
    [[nodiscard]] Solution solution(std::span<const double> coefficients, bool converged) const;

private:
    struct Member {
        Term term;
        TermScale scale;
        double penalty = 0;
        int column = 0;
        std::vector<Index> coefficients;  ///< Per predictor: its index in `newton_`, or -1.
        std::vector<double> gradients;    ///< Per predictor; empty while out of date.
        std::vector<double> earlier;      ///< The gradients at the lambda before, if known.

        /// |gradient|, extrapolated by `trend` times its last change.
        [[nodiscard]] double forecast(int predictor, double trend) const;
    };

    bool add_member(Term term, double penalty);
    void activate(Member& member, int predictor);
    void update_gradients();
    void drop_inactive(double bound, double trend);
    bool admit(double bound, double trend);
    [[nodiscard]] std::vector<double> per_category(const Member& member, std::span<const double> values) const;
    [[nodiscard]] bool is_active(const Member& member) const;

    Design design_;
    Penalty penalty_;
    Newton newton_;
    std::vector<Member> members_;
    double lambda_ = 0;  ///< Of the present fit; 0 if it is not known.
};

}  // namespace mnm
