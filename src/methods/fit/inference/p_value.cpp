#include "methods/fit/inference/p_value.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

using Rows = std::vector<std::vector<double>>;

constexpr double null_sandwich_share = 0.75;

/// The lower triangle of the columns' cross-products.
Rows cross_products(const Rows& left, const Rows& right) {
    Rows result(left.size());
    for (std::size_t j = 0; j < left.size(); ++j) {
        for (std::size_t l = 0; l <= j; ++l) result[j].push_back(dot(left[j], right[l]));
    }
    return result;
}

double trace(const Rows& triangle) {
    double sum = 0;
    for (const std::vector<double>& row : triangle) sum += row.back();
    return sum;
}

struct ChiSquare {
    double value = 0;
    int df = 0;
};

/// u' V^-1 u by Cholesky's method, leaving out what V has no variance for (an empty cell).
ChiSquare chi_square(Rows variance, std::vector<double> score) {
    ChiSquare result;
    for (std::size_t j = 0; j < score.size(); ++j) {
        std::vector<double>& row = variance[j];
        const auto known = [&](std::size_t count) { return std::span(row).first(count); };
        for (std::size_t l = 0; l < j; ++l) row[l] = (row[l] - dot(known(l), variance[l])) * variance[l][l];
        const double pivot = row[j] - dot(known(j), row);
        const bool counts = pivot > 1e-10 * row[j];
        row[j] = counts ? 1 / std::sqrt(pivot) : 0;  // The diagonal holds inverses.
        score[j] = (score[j] - dot(known(j), score)) * row[j];
        result.value += score[j] * score[j];
        result.df += counts ? 1 : 0;
    }
    return result;
}

/// By the recurrence in steps of two degrees of freedom.
double upper_tail(ChiSquare statistic) {
    if (statistic.df == 0) return 1;
    const double half = statistic.value / 2;
    const bool odd = statistic.df % 2 == 1;
    double tail = odd ? std::erfc(std::sqrt(half)) : 0;
    double term = std::exp(-half) * (odd ? 2 * std::sqrt(half / std::numbers::pi) : 1);
    for (int df = odd ? 1 : 0; df < statistic.df; df += 2) {
        tail += term;
        term *= half / (df / 2.0 + 1);
    }
    return std::min(tail, 1.0);
}

/// An effect in one of its regressions.
struct Evidence {
    const Refit& refit;
    Refit::Partial partial;
};

/// The variance of the sum if the regressions' scores were perfectly correlated: with t_v the root of the trace of V_v,
/// it is at most sum(t_v) sum(V_v / t_v).
Rows model_variance(std::span<const Evidence> evidence, const Design& design) {
    Rows total;
    double spread = 0;
    for (const auto& [refit, partial] : evidence) {
        Rows weighted = partial.columns;
        for (std::vector<double>& column : weighted) {
            for (Index start = 0; start < std::ssize(column); start += design.rows) {
                kernels().multiply(&column[start], design.weights.data(), nullptr, design.rows, &column[start]);
            }
        }
        const Rows variance = cross_products(weighted, partial.columns);
        total.resize(variance.size());
        const double sd = std::sqrt(trace(variance) / partial.dispersion);
        spread += sd;
        for (std::size_t j = 0; j < variance.size(); ++j) {
            total[j].resize(j + 1);
            if (sd > 0) add_multiple(total[j], 1 / (partial.dispersion * sd), variance[j]);
        }
    }
    for (std::vector<double>& row : total) kernels().scale(spread, std::ssize(row), row.data());
    return total;
}

struct Sandwich {
    Rows variance;
    /// That variance as a share of what it would be if the regressions' scores were perfectly correlated; no less than
    /// if they were independent.
    double agreement = 1;
};

Sandwich sandwich(std::span<const Evidence> evidence, Index rows) {
    Rows scores(evidence.front().partial.columns.size(), std::vector<double>(rows));
    std::vector<double> own(rows);
    double spread = 0;
    for (const auto& [refit, partial] : evidence) {
        const double factor = std::sqrt(partial.inflation) / partial.dispersion;
        double squares = 0;
        for (std::size_t j = 0; j < scores.size(); ++j) {
            refit.row_products(partial.columns[j], partial.residual, own);
            squares += dot(own, own);
            add_multiple(scores[j], factor, own);
        }
        spread += factor * std::sqrt(squares);
    }
    Sandwich result{cross_products(scores, scores)};
    if (spread > 0) {
        result.agreement =
            std::max(trace(result.variance) / (spread * spread), 1 / static_cast<double>(evidence.size()));
    }
    return result;
}

void fit_effect(Refit::Partial& partial) {
    Basis basis(std::ssize(partial.residual));
    for (const Refit::Column& column : partial.columns) basis.add(column);
    basis.project_out(partial.residual);
}

}  // namespace

std::vector<int> testing_nodes(const Coding& coding, std::span<const int> variables) {
    std::vector<int> nodes;
    std::copy_if(variables.begin(), variables.end(), std::back_inserter(nodes),
                 [&](int variable) { return coding.types[variable] == VariableType::gaussian; });
    if (nodes.empty()) nodes.assign(variables.begin(), variables.end());
    return nodes;
}

std::vector<EffectKey> marginal_effects(const Coding& coding, EffectKey effect) {
    const std::vector<int> v = variables_of(effect);
    const auto is_gaussian = [&](int variable) { return coding.types[variable] == VariableType::gaussian; };
    if (!is_moderation(effect) || std::all_of(v.begin(), v.end(), is_gaussian)) return {};
    return {effect_key(v[0], v[1]), effect_key(v[0], v[2]), effect_key(v[1], v[2])};
}

double effect_p_value(const Refits& refits, const FitOptions& options, EffectKey effect, double ceiling) {
    const Layout& layout = refits.coding.layout;
    const std::vector<int> variables = variables_of(effect);
    std::vector<Evidence> evidence;
    std::vector<double> score;
    for (const int node : testing_nodes(refits.coding, responses_among(options, variables))) {
        std::vector<Parameter> extra;
        for (const EffectKey margin : marginal_effects(refits.coding, effect)) {
            const std::vector<int> pair = variables_of(margin);
            if (pair[0] != node && pair[1] != node) continue;
            for (const Parameter parameter : parameters_of(layout, pair, node)) extra.push_back(parameter);
        }
        const Refit& refit = refits.of(node);
        evidence.push_back({refit, refit.partial(parameters_of(layout, variables, node), extra)});
        const Refit::Partial& partial = evidence.back().partial;
        if (std::isinf(partial.inflation)) return 1;
        score.resize(partial.columns.size());
        for (std::size_t j = 0; j < score.size(); ++j) {
            score[j] += dot(partial.columns[j], partial.residual) / partial.dispersion;
        }
    }

    ChiSquare least = chi_square(model_variance(evidence, refits.design), score);
    if (upper_tail({least.value * static_cast<double>(evidence.size()), least.df}) > ceiling) return 1;
    const Sandwich without = sandwich(evidence, refits.design.rows);
    least.value =
        std::min(least.value / without.agreement, chi_square(without.variance, score).value / null_sandwich_share);
    if (upper_tail(least) > ceiling) return 1;
    for (Evidence& one : evidence) fit_effect(one.partial);
    const ChiSquare with = chi_square(sandwich(evidence, refits.design.rows).variance, score);
    if (with.df == least.df) least.value = std::min(least.value, with.value);  // A perfect fit has no variance.
    return upper_tail(least);
}

}  // namespace mnm
