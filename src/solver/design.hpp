#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace mnm {

using Index = std::ptrdiff_t;

/// A column of the design: one base column, or the product of two (`first` < `second`). Products are never stored.
struct Term {
    int first = 0;
    int second = -1;

    [[nodiscard]] bool is_product() const { return second >= 0; }
    bool operator==(const Term&) const = default;
    /// The design's order: base columns, then products. Of two duplicated columns the earlier one is selected.
    bool operator<(const Term& other) const {
        if (is_product() != other.is_product()) return other.is_product();
        return first != other.first ? first < other.first : second < other.second;
    }
    void fields(auto& visit) { visit(first, second); }
};

/// Which base columns (z-scores, counts, indicators) belong to which variable. Covariates' columns come last.
struct Layout {
    std::vector<int> start;      ///< Node v has the columns start[v] .. start[v + 1] - 1.
    std::vector<int> variable;   ///< Per column; covariates are numbered on from the nodes.
    std::vector<int> redundant;  ///< Ascending columns used in products only: a binary variable's second indicator.
    /// Per node of a lagged model, else empty: `response_only`, `any_lag` for a predictor that enters once, or the
    /// number from 1 of a predictor's lag. Products stay within one lag.
    std::vector<int> lags;

    static constexpr int response_only = -1;
    static constexpr int any_lag = 0;

    [[nodiscard]] int lag(int node) const { return lags.empty() ? any_lag : lags[node]; }
    [[nodiscard]] bool predicts(int node) const { return lag(node) != response_only; }
    [[nodiscard]] bool multiplies(int a, int b) const {
        return predicts(a) && predicts(b) && (lag(a) == lag(b) || lag(a) == any_lag || lag(b) == any_lag);
    }
    [[nodiscard]] int nodes() const { return static_cast<int>(start.size()) - 1; }
    [[nodiscard]] int node_columns() const { return start.back(); }
    [[nodiscard]] int columns() const { return static_cast<int>(variable.size()); }
    void fields(auto& visit) { visit(start, variable, redundant, lags); }
};

struct ThirdMomentsView;

/// The rows that a regression is fitted on, as a view of memory that all regressions share. A cross-validation fold is
/// the same design with weight 0 on the held-out rows.
struct Design {
    const Layout* layout = nullptr;
    Index rows = 0;
    std::span<const double> values;   ///< The base columns, one after another.
    std::span<const double> weights;  ///< Per row; they sum to 1.
    double total_weight = 0;          ///< W, the sum of the weights when the largest is 1; n without weights.

    // For a `Screen` only; see screen/rounded.hpp and moments.hpp.
    std::span<const std::int16_t> rounded;
    std::span<const float> rounded_units;
    std::span<const float> inverse_sds;
    const ThirdMomentsView* third_moments = nullptr;  ///< If present, they save a Gaussian regression's first scan.

    [[nodiscard]] const double* column(int index) const { return values.data() + index * rows; }
};

/// The candidate terms of one regression: the columns of every other node that `Layout::predicts`, and those of the
/// products named here that it `multiplies`. No product holds the response or two columns of one variable. Covariates
/// are no candidates: they are always in the model.
struct TermSet {
    int response = 0;                       ///< A node; -1 for none.
    bool all_products = false;              ///< Otherwise:
    std::vector<int> moderators;            ///< the products of these nodes (ascending) with every other,
    std::vector<std::array<int, 2>> pairs;  ///< or those of these pairs of nodes (each ascending, and sorted).
};

/// P: the number of candidate columns, constant and redundant ones included.
[[nodiscard]] std::int64_t count_terms(const Layout& layout, const TermSet& terms);
[[nodiscard]] bool has_products(const Layout& layout, const TermSet& terms);

/// The candidates but for the redundant ones, in the design's order. For small designs.
[[nodiscard]] std::vector<Term> list_terms(const Layout& layout, const TermSet& terms);
[[nodiscard]] std::vector<Term> covariate_terms(const Layout& layout);

/// Weighted mean and sd (divisor W) of a term. The sd of a constant one is exactly 0.
struct TermScale {
    double mean = 0;
    double sd = 0;
};

[[nodiscard]] TermScale scale_from_moments(double mean, double mean_square);

/// The term that is 1 in every row.
inline constexpr Term constant_term{-1, -1};

/// Writes the term's values in `length` rows from `first_row`, each multiplied by its row's weight if `weighted`.
void write_term(const Design& design, Term term, Index first_row, Index length, bool weighted, double* out);

/// Writes the term as the penalty sees it, (x - mean) / sd, for every row; zeros if it is constant.
TermScale standardise(const Design& design, Term term, double* out);

}  // namespace mnm
