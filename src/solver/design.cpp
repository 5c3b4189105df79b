#include "solver/design.hpp"

#include <algorithm>
#include <cmath>

#include "base/assert.hpp"
#include "solver/kernels/buffer.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

/// The columns that a node adds to the candidates.
std::int64_t candidate_width(const Layout& layout, const TermSet& terms, int node) {
    return node == terms.response || !layout.predicts(node) ? 0 : layout.start[node + 1] - layout.start[node];
}

std::int64_t count_columns(const Layout& layout, const TermSet& terms) {
    std::int64_t count = 0;
    for (int node = 0; node < layout.nodes(); ++node) count += candidate_width(layout, terms, node);
    return count;
}

std::int64_t count_products(const Layout& layout, const TermSet& terms) {
    const auto width = [&](int node) { return candidate_width(layout, terms, node); };
    // The columns that are not yet paired, in all and at each lag.
    std::int64_t partners = count_columns(layout, terms);
    std::vector<std::int64_t> at_lag(1 + (layout.lags.empty() ? 0 : std::ranges::max(layout.lags)));
    for (int node = 0; node < layout.nodes(); ++node) at_lag[std::max(layout.lag(node), 0)] += width(node);
    std::int64_t count = 0;
    const auto pair_with_the_rest = [&](int node) {
        if (width(node) == 0) return;
        const int lag = layout.lag(node);
        partners -= width(node);
        at_lag[lag] -= width(node);
        count += width(node) * (lag == Layout::any_lag ? partners : at_lag[lag] + at_lag[Layout::any_lag]);
    };
    if (terms.all_products) {
        for (int node = 0; node < layout.nodes(); ++node) pair_with_the_rest(node);
        return count;
    }
    for (const int node : terms.moderators) pair_with_the_rest(node);
    for (const auto& [a, b] : terms.pairs) count += layout.multiplies(a, b) ? width(a) * width(b) : 0;
    return count;
}

}  // namespace

std::int64_t count_terms(const Layout& layout, const TermSet& terms) {
    return count_columns(layout, terms) + count_products(layout, terms);
}

bool has_products(const Layout& layout, const TermSet& terms) {
    return count_products(layout, terms) > 0;
}

std::vector<Term> list_terms(const Layout& layout, const TermSet& terms) {
    std::vector<Term> list;
    for (int column = 0; column < layout.node_columns(); ++column) {
        if (candidate_width(layout, terms, layout.variable[column]) == 0) continue;
        if (!std::binary_search(layout.redundant.begin(), layout.redundant.end(), column)) list.push_back({column});
    }
    const auto add_products = [&](int a, int b) {
        if (a == terms.response || b == terms.response || !layout.multiplies(a, b)) return;
        for (int first = layout.start[a]; first < layout.start[a + 1]; ++first) {
            for (int second = layout.start[b]; second < layout.start[b + 1]; ++second) list.push_back({first, second});
        }
    };
    if (terms.all_products) {
        for (int a = 0; a < layout.nodes(); ++a) {
            for (int b = a + 1; b < layout.nodes(); ++b) add_products(a, b);
        }
    } else {
        for (const int moderator : terms.moderators) {
            for (int other = 0; other < layout.nodes(); ++other) {
                const bool done =
                    other <= moderator && std::binary_search(terms.moderators.begin(), terms.moderators.end(), other);
                if (!done) add_products(std::min(moderator, other), std::max(moderator, other));
            }
        }
        for (const auto& [a, b] : terms.pairs) add_products(a, b);
    }
    if (!std::is_sorted(list.begin(), list.end())) std::sort(list.begin(), list.end());
    return list;
}

std::vector<Term> covariate_terms(const Layout& layout) {
    std::vector<Term> list;
    for (int column = layout.node_columns(); column < layout.columns(); ++column) list.push_back({column});
    return list;
}

TermScale scale_from_moments(double mean, double mean_square) {
    const double variance = mean_square - mean * mean;
    return {mean, variance > 1e-12 * mean_square ? std::sqrt(variance) : 0};  // A smaller variance is rounding error.
}

void write_term(const Design& design, Term term, Index first_row, Index length, bool weighted, double* out) {
    MNM_SLOW_ASSERT(first_row + length <= design.rows &&
                    (std::max(term.first, term.second) + 1) * design.rows <= std::ssize(design.values));
    const double* factors[3] = {};
    int count = 0;
    if (term.first >= 0) factors[count++] = design.column(term.first) + first_row;
    if (term.second >= 0) factors[count++] = design.column(term.second) + first_row;
    if (weighted) factors[count++] = design.weights.data() + first_row;
    if (count == 0) {
        std::fill_n(out, length, 1.0);
    } else if (count == 1) {
        std::copy_n(factors[0], length, out);
    } else {
        kernels().multiply(factors[0], factors[1], factors[2], length, out);
    }
}

TermScale standardise(const Design& design, Term term, double* out) {
    const Buffer<double> weighted(design.rows);
    write_term(design, term, 0, design.rows, false, out);
    write_term(design, term, 0, design.rows, true, weighted.data());
    const TermScale scale = scale_from_moments(kernels().dot(out, design.weights.data(), design.rows),
                                               kernels().dot(out, weighted.data(), design.rows));
    const double inverse = scale.sd > 0 ? 1 / scale.sd : 0;
    for (Index row = 0; row < design.rows; ++row) out[row] = (out[row] - scale.mean) * inverse;
    return scale;
}

}  // namespace mnm
