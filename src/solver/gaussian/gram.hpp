#pragma once

#include <span>
#include <vector>

#include "base/block.hpp"
#include "solver/design.hpp"

namespace mnm {

/// The weighted correlations of a list of terms, the first of which is `constant_term`.
///
/// A Gaussian response y is itself a term, so with standardised predictors U the loss is, up to a constant,
///     |y - U b|^2 / 2  =  b' G b / 2  -  sd(y) b' G_y.
/// One pass over the rows thus serves every node and every lambda, and no later step depends on n. For m terms this
/// takes O(n m^2) time and O(m^2) memory. A constant term's row is zero.
struct GramView {
    std::span<const Term> terms;
    std::span<const TermScale> scales;
    std::span<const double> correlations;

    [[nodiscard]] Index size() const { return std::ssize(terms); }
    [[nodiscard]] const double* row(Index term) const { return correlations.data() + term * size(); }
};

struct Gram {
    std::vector<Term> terms;
    std::vector<TermScale> scales;
    Block<double> correlations;

    [[nodiscard]] GramView view() const { return {terms, scales, correlations}; }
};

/// From the upper triangle of the terms' raw moments (see `add_moments`), whose memory it takes over.
[[nodiscard]] Gram gram_from_moments(std::vector<Term> terms, Block<double> moments);

/// The Gram matrix of the old terms followed by the added ones. The very first term is the constant.
[[nodiscard]] Gram extend_gram(const Design& design, const GramView& old, std::span<const Term> added);

/// The constant, every base column in order, and then the products of the given set.
[[nodiscard]] std::vector<Term> gram_terms(const Layout& layout, const TermSet& products);

/// The upper triangle of the moments of the constant and the base columns.
[[nodiscard]] std::vector<double> base_moments(const Design& design);

/// The Gram matrix for one moderator m. Its blocks X'WX (given), X'W diag(m) X and X'W diag(m^2) X are each symmetric,
/// which halves the work.
[[nodiscard]] Gram moderator_gram(const Design& design, int moderator, std::span<const double> base);

}  // namespace mnm
