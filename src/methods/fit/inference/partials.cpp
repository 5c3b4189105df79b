#include "methods/fit/inference/partials.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace mnm {
namespace {

/// Some rows of some columns.
Matrix corner(const Matrix& matrix, Index first_row, Index rows, Index first, Index columns) {
    Matrix part(rows, 0);
    for (Index j = first; j < first + columns; ++j) part.add(matrix[j].subspan(first_row, rows));
    return part;
}

void strike_out(Matrix& square, std::span<double> score, Index j) {
    score[j] = 0;
    for (Index l = 0; l < square.columns; ++l) square[j][l] = square[l][j] = 0;
}

}  // namespace

std::vector<Stretch> stretches(Index rows) {
    std::vector<Stretch> all;
    for (Index first = 0; first < rows; first += Stretch::most)
        all.push_back({first, std::min(Stretch::most, rows - first)});
    return all;
}

Index Partials::add(const Hypothesis& hypothesis) {
    Entry& entry =
        entries_.emplace_back(Entry{.first = std::ssize(parameters_), .block = std::ssize(hypothesis.block)});
    entry.present = refit_.place_of(hypothesis.block.front()) >= 0;
    if (!entry.present) {
        for (const Parameter parameter : refit_.absent_of(hypothesis.extra)) parameters_.push_back(parameter);
        entry.extras = std::ssize(parameters_) - entry.first;
        entry.gram = Matrix(entry.extras + entry.block, entry.extras + entry.block);
    }
    parameters_.insert(parameters_.end(), hypothesis.block.begin(), hypothesis.block.end());
    return entry.extras + entry.block;
}

/// The regression's columns, its residual, and the hypotheses' columns; zeros for those that the regression has.
MatrixView Partials::write_columns(Stretch stretch, Scratch& scratch) const {
    const Index length = refit_.levels_ * stretch.rows;
    const Index count = known_ + std::ssize(parameters_);
    if (std::ssize(scratch.columns) < length * count) scratch.columns.resize(length * count);
    for (Index layer = 0; layer < refit_.levels_; ++layer) {
        const Index row = layer * refit_.design_.rows + stretch.first;
        const auto out = [&](Index j) {
            return std::span(&scratch.columns[j * length + layer * stretch.rows], stretch.rows);
        };
        for (Index i = 0; i < stretch.rows; i += 8) __builtin_prefetch(&refit_.residual_[row + i]);
        for (Index j = 0; j + 1 < known_; ++j) refit_.write_column(refit_.parameters_[j], row, out(j));
        std::copy_n(&refit_.residual_[row], stretch.rows, out(known_ - 1).begin());
        for (const Entry& entry : entries_) {
            for (Index j = entry.first; j < entry.first + entry.extras + entry.block; ++j) {
                if (entry.present) {
                    std::ranges::fill(out(known_ + j), 0.0);
                } else {
                    refit_.write_column(parameters_[j], row, out(known_ + j));
                }
            }
        }
    }
    return {length, count, scratch.columns.data()};
}

void Partials::add_rows(Stretch stretch, Scratch& scratch) {
    if (std::ranges::all_of(entries_, &Entry::present)) return;
    const MatrixView all = write_columns(stretch, scratch);
    if (stretch.first == 0) products_ = Matrix(known_, std::ssize(parameters_));
    add_cross_products(products_, all.some(0, known_), all.some(known_, products_.columns));
    for (Entry& entry : entries_) {
        const MatrixView own = all.some(known_ + entry.first, entry.gram.columns);
        add_cross_products(entry.gram, own, own);
    }
}

Partials::Unexplained Partials::unexplained(const Entry& entry) const {
    const Index size = entry.gram.columns;
    const Matrix along = corner(products_, 0, known_ - 1, entry.first, size);
    Unexplained left{negated(product(refit_.basis_.inverse(), along)), entry.gram, std::vector<double>(size)};
    add_cross_products(left.gram, along, left.factors);
    for (Index j = 0; j < size; ++j) {
        left.score[j] = products_[entry.first + j].back() + dot(left.factors[j], refit_.scores_);
        if (left.gram[j][j] <= least_new_share * entry.gram[j][j]) strike_out(left.gram, left.score, j);
    }
    return left;
}

Statistic Partials::rough_test(Index hypothesis) const {
    const Entry& entry = entries_[hypothesis];
    Unexplained left = unexplained(entry);
    const double squares = refit_.type_ == VariableType::categorical ? 1 : refit_.residual_squares_;
    for (double& value : left.gram.values) value *= squares / static_cast<double>(refit_.weighted_rows_);
    // The block's part is what it adds to the extra terms.
    const Statistic whole = quadratic_form(left.gram, left.score);
    const Statistic of_extras =
        quadratic_form(corner(left.gram, 0, entry.extras, 0, entry.extras), std::span(left.score).first(entry.extras));
    return {whole.chi_square - of_extras.chi_square, whole.df - of_extras.df};
}

void Partials::solve() {
    factors_ = Matrix(known_ - 1, 0);
    for (Entry& entry : entries_) entry.present ? solve_present(entry) : solve_absent(entry);
}

/// The block's duals are orthogonal to all other columns, and their own duals are the parts wanted.
void Partials::solve_present(Entry& entry) {
    const Matrix& inverse = refit_.basis_.inverse();
    const auto block = std::span(parameters_).subspan(entry.first, entry.block);
    std::vector<Index> places;
    Matrix duals(inverse.rows, 0);
    for (const Parameter parameter : block) {
        duals.add(inverse[places.emplace_back(refit_.place_of(parameter))]);
        entry.without.factors.push_back(refit_.coefficients_[places.back()]);
    }
    Matrix gram(entry.block, entry.block);
    for (Index j = 0; j < entry.block; ++j) {
        for (Index l = 0; l < entry.block; ++l) gram[j][l] = duals[j][places[l]];
    }
    const int rank = invert(gram.values, entry.block).rank;
    const Matrix factors = product(duals, gram);
    for (Index j = 0; j < entry.block; ++j) factors_.add(factors[j]);

    const std::vector<double>& coefficients = entry.without.factors;
    const std::vector<double> left_over = cross_products(factors, as_column(refit_.scores_)).values;
    std::vector<double>& score = entry.partial.score = combination(gram, coefficients);
    add_multiple(score, 1, left_over);
    set_dispersion(entry, -rank, refit_.residual_squares_ + dot(coefficients, score) + dot(coefficients, left_over));
}

void Partials::solve_absent(Entry& entry) {
    const Index extras = entry.extras;
    const Index block = entry.block;
    const Unexplained left = unexplained(entry);
    for (Index j = 0; j < extras + block; ++j) factors_.add(left.factors[j]);

    Matrix inverse = corner(left.gram, 0, extras, 0, extras);
    const int rank = invert(inverse.values, extras).rank;
    const Matrix shared = corner(left.gram, 0, extras, extras, block);
    const auto extra_scores = std::span(left.score).first(extras);
    entry.by_extras = negated(product(inverse, shared));
    entry.without.factors = negated(product(inverse, as_column(extra_scores))).values;
    Matrix gram = corner(left.gram, extras, block, extras, block);
    add_cross_products(gram, shared, entry.by_extras);
    std::vector<double>& score = entry.partial.score;
    score.assign(left.score.begin() + extras, left.score.end());
    for (Index j = 0; j < block; ++j) {
        score[j] += dot(entry.by_extras[j], extra_scores);
        if (gram[j][j] > least_new_share * entry.gram[extras + j][extras + j]) continue;
        strike_out(gram, score, j);
        entry.vanishing.push_back(j);
    }

    invert(gram.values, block);
    const std::vector<double> changes = negated(product(gram, as_column(score))).values;
    entry.with.factors = entry.without.factors;
    entry.with.factors.insert(entry.with.factors.end(), changes.begin(), changes.end());
    const double squares = refit_.residual_squares_ + dot(entry.without.factors, extra_scores);
    entry.without.vanishes = squares <= least_new_share * refit_.residual_squares_;
    entry.with.vanishes = entry.without.vanishes || squares + dot(changes, score) <= least_new_share * squares;
    if (entry.without.vanishes) std::ranges::fill(score, 0.0);
    set_dispersion(entry, rank, squares);
}

void Partials::set_dispersion(Entry& entry, int more_rank, double squares) const {
    const auto numbers = static_cast<double>(refit_.weighted_rows_ * refit_.levels_);
    const double free = numbers - refit_.basis_.rank() - more_rank;
    Partial& partial = entry.partial;
    partial.inflation =
        free > static_cast<double>(entry.block) ? numbers / free : std::numeric_limits<double>::infinity();
    if (refit_.type_ != VariableType::categorical) partial.dispersion = std::max(partial.inflation * squares, 1e-12);
}

void Partials::load(Stretch stretch, Scratch& scratch) const {
    const MatrixView all = write_columns(stretch, scratch);
    add_product(std::span(scratch.columns).subspan(known_ * all.rows), all.some(0, known_ - 1), factors_);
    scratch.residuals.resize(std::max<Index>(std::ssize(scratch.residuals), 2 * all.rows));
}

Partials::Rows Partials::rows(Index hypothesis, Stretch stretch, Scratch& scratch) const {
    const Entry& entry = entries_[hypothesis];
    const Index length = refit_.levels_ * stretch.rows;
    const auto column = [&](Index j) { return std::span(scratch.columns).subspan(j * length, length); };
    const MatrixView own(length, entry.extras + entry.block, column(known_ + entry.first).data());
    const Index block = known_ + entry.first + entry.extras;
    add_product(std::span(scratch.columns).subspan(block * length), own.some(0, entry.extras), entry.by_extras);
    for (const Index j : entry.vanishing) std::ranges::fill(column(block + j), 0.0);

    const auto residual = [&](const Shift& shift, Index place) {
        if (shift.factors.empty() && !shift.vanishes) return column(known_ - 1);
        const auto out = std::span(scratch.residuals).subspan(place * length, length);
        std::ranges::copy(column(known_ - 1), out.begin());
        add_product(out, own.some(0, std::ssize(shift.factors)), as_column(shift.factors));
        if (shift.vanishes) std::ranges::fill(out, 0.0);
        return out;
    };
    return {own.some(entry.extras, entry.block), residual(entry.without, 0), residual(entry.with, 1)};
}

}  // namespace mnm
