#pragma once

#include <span>
#include <vector>

#include "data/dataset.hpp"
#include "solver/design.hpp"

namespace mnm {

/// The data as the imputation's regressions see them, whatever the types. A number is one column, after its transform,
/// and a categorical variable has an indicator for each category but the first. Every column is a z-score of its
/// observed values, and a gap holds 0 until it is filled. Variables are the nodes and then the covariates.
struct WorkingRows {
    explicit WorkingRows(const Dataset& data);

    [[nodiscard]] int variables() const { return static_cast<int>(gaps.size()); }
    [[nodiscard]] int columns() const { return start.back(); }
    [[nodiscard]] std::span<const double> column(int index) const { return {&values[index * rows], weights.size()}; }
    [[nodiscard]] std::vector<double> column(Term term) const;

    /// The cells of an effect among these variables: each way to take one column of each.
    [[nodiscard]] std::vector<std::vector<int>> cells(std::span<const int> members) const;

    /// The constant, the columns of the covariates other than this variable, and the given terms, each once.
    [[nodiscard]] std::vector<Term> with_covariates(int response, std::vector<Term> terms) const;
    /// `row_weights`, with 0 in the variable's gaps.
    [[nodiscard]] std::vector<double> where_observed(int observed, std::vector<double> row_weights) const;
    /// The coefficients of a column's weighted least-squares regression, with the ridge of one row so that any terms
    /// have a solution. The first term is the constant. Time is O(n k^2) for k terms.
    [[nodiscard]] std::vector<double> regress(int response, std::vector<Term> terms,
                                              std::span<const double> row_weights) const;
    [[nodiscard]] std::vector<double> predict(std::span<const Term> terms, std::span<const double> coefficients) const;

    Index rows;
    int nodes;
    std::vector<int> start{0};             ///< Variable v has the columns start[v] .. start[v + 1] - 1.
    std::vector<int> variable;             ///< Per column.
    std::vector<char> is_indicator;        ///< Per column.
    std::vector<double> values;            ///< The columns, one after another.
    std::vector<double> weights;           ///< Per row, with a mean of 1.
    std::vector<std::vector<Index>> gaps;  ///< Per variable, the rows that lack it.
};

/// The term by which a cell enters the regression of one of its columns: the other column, or the other two's product.
[[nodiscard]] Term term_in(std::vector<int> cell, int response);
void add_with_factors(Term term, std::vector<Term>& terms);

}  // namespace mnm
