#include "methods/test/correction.hpp"

#include <cmath>

#include "methods/fit/inference/matrix.hpp"

namespace mnm::test {
namespace {

/// Taking out the orthonormal columns Q correlates the units. With weights L, their covariance is
/// G = (I - QQ') L (I - QQ'), and for a column z of the moderator the ratio is
///     sum_st z_s z_t G_st^2 / sum_t z_t^2 G_tt^2,
/// which is about n / (n - 1) for a small group of n. No matrix of units by units is needed, since
/// G = L - QB' - BQ' with B = LQ - Q (Q'LQ) / 2.
double ratio_for_means(MatrixView moderator, const Matrix& q, const Values& weights) {
    const Index size = q.columns;
    Matrix b = times(q, weights);
    const Matrix inner = cross_products(b, q);
    Values diagonal(q.rows);
    for (Index j = 0; j < size; ++j) {
        add_multiple(b[j], -0.5, combination(q, inner[j]));
        add_multiple(diagonal, 2, times(q[j], b[j]));
    }
    double own = 0;
    double shared = 0;
    for (Index k = 0; k < moderator.columns; ++k) {
        const auto z = moderator[k];
        const Matrix zb = times(b, z);
        const Matrix qb = cross_products(zb, q);
        shared += 2 * dot(cross_products(times(q, z), q).values, cross_products(zb, b).values);
        for (Index i = 0; i < size; ++i) {
            for (Index j = 0; j < size; ++j) shared += 2 * qb[i][j] * qb[j][i];
        }
        for (Index t = 0; t < q.rows; ++t) {
            own += std::pow(z[t] * (weights[t] - diagonal[t]), 2);
            shared -= std::pow(z[t] * diagonal[t], 2);
        }
    }
    return own > 0 ? 1 + shared / own : 1;
}

double correction_for_means(const Sample& sample, const Moderator& moderator, const Matrix& removed) {
    if (moderator.shuffle == Shuffle::within) {
        return ratio_for_means(moderator.loadings, removed, times(sample.roots, sample.roots));
    }
    const Values weights = unit_weights(sample);
    const Matrix columns = times(moderator.contrasts, reciprocals(weights));
    if (moderator.shuffle == Shuffle::rows) return ratio_for_means(columns, removed, weights);
    // At worst the rows of a cluster are all alike, and what is constant within clusters correlates whole clusters.
    const Values roots = square_roots(weights);
    Matrix own = times(columns, roots);
    const Matrix plain = times(removed, reciprocals(sample.roots));
    for (Index j = 0; j < plain.columns && (j == 0 || 3 * own.columns < own.rows); ++j) {
        const Values deviations = times(within_units(sample, {plain[j].begin(), plain[j].end()}), sample.roots);
        if (dot(deviations, deviations) < 0.5) extend(own, times(unit_means(sample, plain[j]), roots));
    }
    return ratio_for_means(columns, own, weights);
}

/// With u = (R_i^2 + R_j^2) / 2, a change's expected square falls by 3 (sum of z u)^2 / n. In a permutation that
/// squared sum has the mean var(u) = var(R^2) / 2, while standardising has made it zero in the sample.
double correction_for_sds(const Sample& sample, const Moderator& moderator, const Residuals& residuals) {
    const bool by_cluster = moderator.shuffle == Shuffle::between;
    const Values weights = by_cluster ? unit_weights(sample) : times(sample.roots, sample.roots);
    const Values ones(weights.size(), 1);
    const double total = dot(weights, ones);
    const Matrix plain = times(residuals.errors, reciprocals(sample.roots));
    double variance = 0;
    for (Index node = 0; node < plain.columns; ++node) {
        if (!residuals.rescaled[node]) continue;
        Values squares = times(plain[node], plain[node]);
        if (by_cluster) squares = unit_means(sample, squares);
        add_multiple(squares, -1, ones);
        variance += dot(times(squares, squares), weights) / total / static_cast<double>(plain.columns);
    }
    return 1 + 1.5 * variance * dot(weights, weights) / (total * total);
}

}  // namespace

double variance_correction(const Sample& sample, const Moderator& moderator, const Residuals& residuals) {
    return correction_for_means(sample, moderator, residuals.removed) *
           (sample.lags.empty() ? correction_for_sds(sample, moderator, residuals) : 1);
}

}  // namespace mnm::test
