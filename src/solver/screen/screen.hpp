#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/kernels/kernels.hpp"
#include "solver/screen/projection.hpp"
#include "solver/screen/scan.hpp"

namespace mnm {

/// Screening: the lasso on more candidate terms than can be stored. Other files use the words that are defined here.
///
/// The path is solved on a small *working set* of terms. The solution is optimal among all candidates if each other
/// term j meets the *optimality bound* |g_j(r)| < alpha * lambda * penalty_j, where g_j(r) = sum_i w_i u_ij r_i is its
/// gradient at the residual r and u_j its standardised column. A term that does not is a *violator*. It joins the
/// working set, and the path is solved again (`WorkingSetPath`). This class finds the violators:
/// 1. A *scan* approximates all gradients at one residual, with n p^2 / 2 products of 16-bit integers and a bound on
///    their rounding error. It stores one *entry* per candidate, in the order of a `TermGrid`. Its *reference size* is
///    the optimality bound at that residual, or the largest gradient for the empty model.
/// 2. Any other residual is a linear combination of the scanned ones plus a *remainder* e. By Cauchy-Schwarz its
///    gradients lie within |e| of the same combination of theirs, which proves the bound for nearly all terms.
/// 3. The rest are *suspects*. Their gradients are computed one by one, unless another scan would cost less.
///
/// Residuals are columns of `design.rows` numbers, one after another: y - fitted, unweighted. A categorical response
/// has one per category. A term that a function returns belongs to the working set from then on.
class Screen {
public:
    struct Verdict {
        std::vector<Term> terms;  ///< The violators, and terms close to their bound. Empty if every bound holds.
        Index proven = 0;         ///< The bounds of this many leading residuals hold for sure.
    };

    /// `responses` is the number of residuals that a point of the path has.
    Screen(const Design& design, const TermSet& terms, double product_penalty, int responses = 1)
        : design_(design), grid_(design, terms, product_penalty), basis_(design_), responses_(responses) {}
    Screen(const Screen&) = delete;

    /// Scans the residuals of the empty model.
    void start(std::span<const double> residuals);
    /// Instead, takes the large gradients of that scan from the third moments.
    void start(const ThirdMomentsView& moments, int node);

    /// Up to `count` terms outside the working set, those with the largest gradients in the latest scans.
    [[nodiscard]] std::vector<Term> strongest(Index count);

    /// Checks |g_j(r_t)| < bounds[t] * penalty_j for all terms outside the working set. One at its bound counts as a
    /// violator, so duplicates of an active column come out too. Checking several points of the path at once is far
    /// cheaper than point by point. At most `limit` terms come back, the worst ones.
    [[nodiscard]] Verdict check(std::span<const double> residuals, std::span<const double> bounds, Index limit);

private:
    void start_with(Scan first);
    void add_scan(const double* residual, double reference);
    [[nodiscard]] std::vector<Index> rank_scans(Index latest, Index count, double floor) const;
    std::vector<Term> hand_out(const std::vector<Index>& entries);
    [[nodiscard]] std::optional<std::vector<Kernels::Suspect>> find_suspects(const Projection& projection,
                                                                             std::span<const double> bounds,
                                                                             bool may_give_up) const;
    [[nodiscard]] float safe_fraction(const Projection& projection, const std::vector<float>& margins) const;
    Verdict examine(const std::vector<Kernels::Suspect>& suspects, std::span<const double> residuals,
                    const Projection& projection, std::span<const double> bounds, Index limit);
    Verdict check_halves(std::span<const double> residuals, std::span<const double> bounds, Index limit);

    Design design_;
    TermGrid grid_;
    ResidualBasis basis_;
    Index responses_;
    std::vector<Scan> scans_;
    std::vector<float> references_;
    float omitted_ = 0;  ///< The largest gradient that the first scan may have left out.
};

}  // namespace mnm
