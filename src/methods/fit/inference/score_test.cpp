#include "methods/fit/inference/score_test.hpp"

#include <algorithm>
#include <cmath>

#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

constexpr double null_sandwich_share = 0.75;

double trace(const Matrix& square) {
    double sum = 0;
    for (Index j = 0; j < square.columns; ++j) sum += square[j][j];
    return sum;
}

/// An effect in one of its regressions.
struct Evidence {
    const Refit& refit;
    Refit::Partial partial;
};

/// The variance of the sum if the regressions' scores were perfectly correlated: with t_v the root of the trace of V_v,
/// it is at most sum(t_v) sum(V_v / t_v).
Matrix model_variance(std::span<const Evidence> evidence, const Design& design) {
    const Index size = evidence.front().partial.columns.columns;
    Matrix total(size, size);
    double spread = 0;
    for (const auto& [refit, partial] : evidence) {
        Matrix weighted = partial.columns;
        for (Index start = 0; start < std::ssize(weighted.values); start += design.rows) {
            double* layer = &weighted.values[start];
            kernels().multiply(layer, design.weights.data(), nullptr, design.rows, layer);
        }
        const Matrix variance = cross_products(weighted, partial.columns);
        const double sd = std::sqrt(trace(variance) / partial.dispersion);
        spread += sd;
        if (sd > 0) add_multiple(total.values, 1 / (partial.dispersion * sd), variance.values);
    }
    for (double& value : total.values) value *= spread;
    return total;
}

struct Sandwich {
    Matrix scores;  ///< Each row's part in the summed scores.
    /// Their variance as a share of what it would be if the regressions' scores were perfectly correlated; no less than
    /// if they were independent.
    double agreement = 1;
};

Sandwich sandwich(std::span<const Evidence> evidence, Index rows) {
    Sandwich result{{rows, evidence.front().partial.columns.columns}};
    std::vector<double> own(rows);
    double spread = 0;
    for (const auto& [refit, partial] : evidence) {
        const double factor = std::sqrt(partial.inflation) / partial.dispersion;
        double squares = 0;
        for (Index j = 0; j < result.scores.columns; ++j) {
            refit.row_products(partial.columns[j], partial.residual, own);
            squares += dot(own, own);
            add_multiple(result.scores[j], factor, own);
        }
        spread += factor * std::sqrt(squares);
    }
    if (spread > 0) {
        result.agreement = std::max(dot(result.scores.values, result.scores.values) / (spread * spread),
                                    1 / static_cast<double>(evidence.size()));
    }
    return result;
}

}  // namespace

std::vector<int> testing_nodes(const Refits& refits, EffectKey effect) {
    std::vector<int> nodes = responses_among(refits.options, variables_of(effect));
    const auto is_gaussian = [&](int node) { return refits.coding.types[node] == VariableType::gaussian; };
    if (std::ranges::any_of(nodes, is_gaussian)) std::erase_if(nodes, [&](int node) { return !is_gaussian(node); });
    return nodes;
}

Statistic score_test(const Refits& refits, EffectKey effect) {
    std::vector<Evidence> evidence;
    std::vector<double> score;
    for (const int node : testing_nodes(refits, effect)) {
        const Refit& refit = refits.of(node);
        evidence.push_back({refit, refit.partial(hypothesis_of(refits.coding, effect, node))});
        const Refit::Partial& partial = evidence.back().partial;
        if (std::isinf(partial.inflation)) return {};
        score.resize(partial.columns.columns);
        for (Index j = 0; j < std::ssize(score); ++j) {
            score[j] += dot(partial.columns[j], partial.residual) / partial.dispersion;
        }
    }

    Statistic least = quadratic_form(model_variance(evidence, refits.design), score);
    const Sandwich without = sandwich(evidence, refits.design.rows);
    least.chi_square =
        std::min(least.chi_square / without.agreement,
                 quadratic_form(refits.variance(without.scores), score).chi_square / null_sandwich_share);
    for (Evidence& one : evidence) Basis(one.partial.columns).project_out(one.partial.residual);
    const Statistic with = quadratic_form(refits.variance(sandwich(evidence, refits.design.rows).scores), score);
    // A perfect fit has no variance.
    if (with.df == least.df) least.chi_square = std::min(least.chi_square, with.chi_square);
    least.error_df = refits.error_df();
    return least;
}

}  // namespace mnm
