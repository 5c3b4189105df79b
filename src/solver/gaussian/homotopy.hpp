#pragma once

#include <limits>
#include <span>
#include <vector>

#include "solver/gaussian/gram.hpp"
#include "solver/kernels/buffer.hpp"

namespace mnm {

/// A Gaussian regression within a Gram matrix.
struct GramProblem {
    static constexpr double excluded = std::numeric_limits<double>::infinity();

    GramView gram;
    Index response = 0;
    std::vector<double> penalties;  ///< Per term: its share of the penalty, 0 if it is always in, or `excluded`.

    [[nodiscard]] double response_sd() const { return gram.scales[response].sd; }
};

/// Follows the exact minimiser of  |y - U b|^2 / 2 + sum_j penalty_j (mu |b_j| + ridge b_j^2 / 2)  as mu falls
/// (Osborne, Presnell and Turlach 2000). Between the knots at which a term enters or leaves, it is linear in mu.
///
/// With active terms A, signs s (times their penalties) and any M such that M G_AA M' = I, it keeps one row
///     [ M G_A. | c = M g_A | z = M s | M ]
/// per active term, g being the gradient at b = 0. Then b = M'(c - mu z), and coefficients, gradients and loss can all
/// be read from the two sums of the rows with factors c and z. An entry is a Gram-Schmidt step and an exit a
/// Householder reflection, both O(|A| m). A term in the span of the active ones stays out, so collinear columns do no
/// harm.
class Homotopy {
public:
    /// Starts at mu = infinity, with the unpenalised terms fitted.
    explicit Homotopy(const GramProblem& problem, double ridge = 0);

    /// The mu of the next knot; at the start, the least at which no penalised term is active.
    [[nodiscard]] double next_knot() const { return knot_.mu; }
    void descend(double mu);

    [[nodiscard]] std::span<const int> active() const { return active_; }
    /// Of `active()[k]`, standardised.
    [[nodiscard]] double coefficient(Index k) const { return -base_[tail_ + k] - mu_ * slope_[tail_ + k]; }
    /// The weighted mean squared residual.
    [[nodiscard]] double loss() const;
    /// That of the least-squares fit on the active terms, if there is no ridge.
    [[nodiscard]] double refit_loss() const { return base_[tail_ - 8]; }
    /// False once degenerate ties have kept it at one spot for too long.
    [[nodiscard]] bool converged() const { return converged_; }

    /// The gradients after least squares on the active terms.
    [[nodiscard]] std::span<const double> refit_gradients() const {
        return std::span(base_).first(problem_.gram.size());
    }
    /// For coefficients b of other terms: turns G b into the same with the active terms partialled out, and returns how
    /// the active terms' least-squares coefficients shift.
    std::vector<double> partial_out(std::span<const double> b, std::span<double> product) const;

private:
    struct Knot {
        double mu = 0;
        Index enters = -1;  ///< A term, or
        Index leaves = -1;  ///< a position in `active_`.
    };

    void enter(Index term, double sign);
    void leave(Index position);
    void reset_sums();
    void add_to_sums(const double* row, Index length);
    void find_knot();
    void reserve_row();
    [[nodiscard]] bool has_earlier_duplicate(Index term) const;
    [[nodiscard]] double* row(Index k) const { return rows_.data() + k * (tail_ + capacity_); }

    const GramProblem& problem_;
    double ridge_;
    Index tail_;  ///< Where M starts in a row; c and z are 8 and 7 places before.
    Index capacity_ = 0;
    Buffer<double> rows_;
    std::vector<double> base_;     ///< [g | var(y) | 0 | 0] less the rows times c.
    std::vector<double> slope_;    ///< The rows times z.
    std::vector<double> waiting_;  ///< The penalties of terms that may enter, `excluded` for the others.
    std::vector<double> factors_;
    std::vector<int> active_;
    std::vector<double> signs_;
    std::vector<int> dependent_;  ///< Terms in the span of the active ones, kept out until one leaves.
    Knot knot_;
    double mu_ = 0;
    bool converged_ = true;
};

}  // namespace mnm
