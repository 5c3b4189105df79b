#pragma once

#include <memory>
#include <span>
#include <vector>

#include "solver/design.hpp"

namespace mnm {

/// Watches the candidates outside a regression's working set, without ever building their columns.
///
/// The gradient of term j at a residual r is g_j(r) = sum_i w_i u_ij r_i, with u_j standardised; a term stays zero
/// while |g_j| < lambda * penalty_j. A *scan* gives all gradients of one residual for n p^2 / 2 products of 16-bit
/// integers, with a bound on their rounding. Any other residual is a combination of the scanned ones plus a remainder
/// e, so its gradients lie within |e| of the same combination of theirs. The few terms that this does not clear are
/// computed one by one, in double precision if it is close; where they would cost more than a scan, there is another
/// scan.
///
/// Residuals are columns of `design.rows` numbers, one after another: y - fitted, unweighted. A categorical response
/// has one per category. A term is handed out once, and is from then on the caller's to watch.
class Screen {
public:
    struct Verdict {
        std::vector<Term> terms;  ///< To add: violators, and terms close to it. Empty if every bound holds.
        Index proven = 0;         ///< The bounds of this many leading residuals hold for sure.
    };

    /// `responses` is the number of residuals that a point of the path has.
    Screen(const Design& design, const TermSet& terms, double product_penalty, int responses = 1);
    ~Screen();

    /// Scans the residuals of the empty model.
    void start(std::span<const double> residuals);
    /// Instead, takes the large gradients of that scan from the third moments.
    void start(const ThirdMomentsView& moments, int node);

    /// Hands out up to `count` terms with the largest gradients in the latest scans. None when none is left.
    [[nodiscard]] std::vector<Term> strongest(Index count);

    /// Checks |g_j(r_t)| < bounds[t] * penalty_j for all terms not yet handed out. One at its bound counts as a
    /// violator, so duplicates of an active column come out too. Checking a stretch of the path at once is far cheaper
    /// than point by point. At most `limit` terms come back, the worst ones.
    [[nodiscard]] Verdict check(std::span<const double> residuals, std::span<const double> bounds, Index limit);

private:
    class Engine;
    std::unique_ptr<Engine> engine_;
};

}  // namespace mnm
