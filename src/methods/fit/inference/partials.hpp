#pragma once

#include <span>
#include <vector>

#include "base/block.hpp"
#include "methods/fit/inference/statistic.hpp"
#include "methods/fit/inference/unpenalised.hpp"

namespace mnm {

/// Consecutive rows of the data, few enough for all their columns to stay in the processor's cache.
struct Stretch {
    static constexpr Index most = 248;

    Index first = 0;
    Index rows = 0;
};

[[nodiscard]] std::vector<Stretch> stretches(Index rows);

/// Some hypotheses of one regression as their score tests see them: what the other terms leave of a block's columns,
/// and of the response.
///
/// Whole columns would come from beyond the cache, which takes longer than the arithmetic. So the caller goes twice
/// through the stretches, with all regressions at once: `add_rows` sums cross-products, `solve` turns them into
/// coefficients, and `load` applies those.
class Partials {
public:
    /// Hypotheses with about so many columns in all suit one pass.
    static constexpr Index columns_at_once = 400;

    struct Partial {
        std::vector<double> score;  ///< The products of the columns and the residual.
        double dispersion = 1;      ///< The variance of the residual.
        double inflation = 1;       ///< n / (n - other coefficients); infinite if the block leaves no freedom.
    };

    /// A stretch of one hypothesis, with its layers one after another.
    struct Rows {
        MatrixView columns;
        std::span<const double> residual;
        std::span<const double> refitted;  ///< The residual with the block in the regression.
    };

    /// Memory that several regressions use in turn.
    struct Scratch {
        Block<double> columns;
        Block<double> residuals;
    };

    explicit Partials(const Refit& refit) : refit_(refit) {}

    /// Hypotheses are numbered in this order. Returns how many columns this one has.
    Index add(const Hypothesis& hypothesis);
    [[nodiscard]] Index size() const { return std::ssize(entries_); }

    void add_rows(Stretch stretch, Scratch& scratch);
    /// Instead of `solve`: the score test of a block that the regression lacks, with the model's own variance and as if
    /// rows counted equally.
    [[nodiscard]] Statistic rough_test(Index hypothesis) const;
    void solve();
    [[nodiscard]] const Partial& operator[](Index hypothesis) const { return entries_[hypothesis].partial; }

    void load(Stretch stretch, Scratch& scratch) const;
    /// Once for each hypothesis after `load`; valid until the next call.
    [[nodiscard]] Rows rows(Index hypothesis, Stretch stretch, Scratch& scratch) const;

private:
    /// A residual, as the regression's own plus these multiples of a hypothesis's columns.
    struct Shift {
        std::vector<double> factors;  ///< Empty for none.
        bool vanishes = false;        ///< Nothing but rounding is left of it.
    };

    struct Entry {
        Index first = 0;  ///< In `parameters_`: the extra terms that the regression lacks, and then the block.
        Index extras = 0;
        Index block = 0;
        bool present = false;  ///< Whether the regression has the block.
        Matrix gram;

        Partial partial;
        Matrix by_extras;              ///< The multiples of the extra columns to add to the block's.
        std::vector<Index> vanishing;  ///< The block's columns of which nothing but rounding is left.
        Shift without;
        Shift with;
    };

    /// A hypothesis's columns less their projections on the regression's.
    struct Unexplained {
        Matrix factors;  ///< The multiples of the regression's columns that were added.
        Matrix gram;
        std::vector<double> score;
    };

    [[nodiscard]] MatrixView write_columns(Stretch stretch, Scratch& scratch) const;
    [[nodiscard]] Unexplained unexplained(const Entry& entry) const;
    void solve_present(Entry& entry);
    void solve_absent(Entry& entry);
    void set_dispersion(Entry& entry, int more_rank, double squares) const;

    const Refit& refit_;
    Index known_ = std::ssize(refit_.parameters_) + 1;  ///< The regression's columns and its residual.
    std::vector<Entry> entries_;
    std::vector<Parameter> parameters_;
    Matrix products_;  ///< Of the known columns with those of `parameters_`.
    Matrix factors_;   ///< For each of `parameters_`, the multiples of the regression's columns to add.
};

}  // namespace mnm
