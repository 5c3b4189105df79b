#include "solver/gaussian/homotopy.hpp"

#include <algorithm>
#include <cmath>

#include "base/assert.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

constexpr double rounding = 1e-13;     // A gradient or coefficient below this is zero.
constexpr double least_pivot = 1e-10;  // A term with less variance outside the active span lies in it.

}  // namespace

Homotopy::Homotopy(const GramProblem& problem, double ridge)
    : problem_(problem), ridge_(ridge), tail_(round_up(problem.gram.size(), 8) + 8), waiting_(problem.penalties) {
    MNM_ASSERT(std::ssize(waiting_) == problem.gram.size());
    waiting_.resize(tail_ - 8, GramProblem::excluded);
    reserve_row();
    reset_sums();
    for (Index term = 0; term < problem.gram.size(); ++term) {
        if (waiting_[term] == 0) enter(term, 0);
    }
    dependent_.clear();
    find_knot();
}

void Homotopy::descend(double mu) {
    const Index most_steps = 100 + 20 * problem_.gram.size();
    for (Index step = 0; knot_.mu > mu * (1 + 1e-12); ++step) {
        if (step == most_steps) {
            converged_ = false;
            break;
        }
        if (knot_.leaves >= 0) {
            leave(knot_.leaves);
        } else {
            enter(knot_.enters, std::copysign(problem_.penalties[knot_.enters], base_[knot_.enters]));
        }
        find_knot();
    }
    mu_ = mu;
}

double Homotopy::loss() const {
    double loss = refit_loss() + mu_ * mu_ * slope_[tail_ - 7];
    if (ridge_ > 0) {
        for (Index k = 0; k < std::ssize(active_); ++k) {
            loss -= ridge_ * problem_.penalties[active_[k]] * coefficient(k) * coefficient(k);
        }
    }
    return std::max(loss, 0.0);
}

std::vector<double> Homotopy::partial_out(std::span<const double> b, std::span<double> product) const {
    std::vector<double> shift(active_.size());
    for (Index k = 0; k < std::ssize(active_); ++k) {
        const double factor = -kernels().dot(row(k), b.data(), std::ssize(b));
        kernels().add_columns({row(k), 1, 0}, &factor, std::ssize(product), product.data());
        kernels().add_columns({row(k) + tail_, 1, 0}, &factor, std::ssize(shift), shift.data());
    }
    return shift;
}

void Homotopy::reserve_row() {
    const Index count = std::ssize(active_);
    if (count < capacity_) return;
    const Index capacity = std::max<Index>(40, 2 * capacity_);
    Buffer<double> rows(capacity * (tail_ + capacity));
    for (Index k = 0; k < count; ++k) {
        std::fill_n(std::copy_n(row(k), tail_ + capacity_, rows.data() + k * (tail_ + capacity)), capacity - capacity_,
                    0);
    }
    rows_ = std::move(rows);
    capacity_ = capacity;
    base_.resize(tail_ + capacity);
    slope_.resize(tail_ + capacity);
    factors_.resize(capacity);
}

bool Homotopy::has_earlier_duplicate(Index term) const {
    const GramView& gram = problem_.gram;
    const double* correlations = gram.row(term);
    constexpr double same = 1 - 1e-12;
    if (kernels().count_above(correlations, gram.size(), same) < 2) return false;
    for (Index other = 0; other < gram.size(); ++other) {
        if (std::abs(correlations[other]) > same && waiting_[other] == problem_.penalties[term] &&
            gram.terms[other] < gram.terms[term]) {
            return true;
        }
    }
    return false;
}

void Homotopy::enter(Index term, double sign) {
    waiting_[term] = GramProblem::excluded;
    if (sign != 0 && ridge_ == 0 && has_earlier_duplicate(term)) return;
    reserve_row();
    const Index count = std::ssize(active_);
    const double* correlations = problem_.gram.row(term);
    const double diagonal = correlations[term] + ridge_ * problem_.penalties[term];
    double pivot = diagonal;
    for (Index k = 0; k < count; ++k) {
        factors_[k] = -row(k)[term];
        pivot -= factors_[k] * factors_[k];
    }
    if (pivot < least_pivot) {
        dependent_.push_back(static_cast<int>(term));
        return;
    }

    double* fresh = row(count);
    std::fill(std::copy_n(correlations, problem_.gram.size(), fresh), fresh + tail_ + capacity_, 0);
    fresh[term] = diagonal;
    fresh[tail_ - 8] = problem_.response_sd() * correlations[problem_.response];
    fresh[tail_ - 7] = sign;
    fresh[tail_ + count] = 1;
    const Index length = tail_ + round_up(count + 1, 8);
    kernels().add_columns({rows_.data(), count, tail_ + capacity_}, factors_.data(), length, fresh);
    kernels().scale(1 / std::sqrt(pivot), length, fresh);
    add_to_sums(fresh, length);
    active_.push_back(static_cast<int>(term));
    signs_.push_back(sign);
}

void Homotopy::leave(Index position) {
    // Reflect the rows so that only the last involves the leaving term, and drop that row.
    const Index last = std::ssize(active_) - 1;
    const Index length = tail_ + round_up(last + 1, 8);
    double squares = 0;
    for (Index k = 0; k <= last; ++k) {
        factors_[k] = row(k)[tail_ + position];
        squares += factors_[k] * factors_[k];
    }
    const double norm = std::copysign(std::sqrt(squares), factors_[last]);
    factors_[last] += norm;
    std::fill_n(slope_.begin(), length, 0);  // Used as scratch space here, and rebuilt below.
    kernels().add_columns({rows_.data(), last + 1, tail_ + capacity_}, factors_.data(), length, slope_.data());
    for (Index k = 0; k < last; ++k) {
        const double factor = -factors_[k] / (norm * factors_[last]);
        kernels().add_columns({slope_.data(), 1, 0}, &factor, length, row(k));
        row(k)[tail_ + position] = row(k)[tail_ + last];
        row(k)[tail_ + last] = 0;
    }

    dependent_.push_back(active_[position]);
    for (const int term : dependent_) waiting_[term] = problem_.penalties[term];
    dependent_.clear();
    active_[position] = active_.back();
    signs_[position] = signs_.back();
    active_.pop_back();
    signs_.pop_back();
    reset_sums();
    for (Index k = 0; k < last; ++k) add_to_sums(row(k), length);
}

void Homotopy::reset_sums() {
    const double sd = problem_.response_sd();
    std::fill(base_.begin(), base_.end(), 0);
    std::fill(slope_.begin(), slope_.end(), 0);
    kernels().add_columns({problem_.gram.row(problem_.response), 1, 0}, &sd, problem_.gram.size(), base_.data());
    base_[tail_ - 8] = sd * sd;
}

void Homotopy::add_to_sums(const double* row, Index length) {
    const double minus_c = -row[tail_ - 8];
    kernels().add_columns({row, 1, 0}, &minus_c, length, base_.data());
    kernels().add_columns({row, 1, 0}, &row[tail_ - 7], length, slope_.data());
}

void Homotopy::find_knot() {
    knot_ = {};
    knot_.enters = kernels().next_entry(base_.data(), slope_.data(), waiting_.data(), tail_ - 8, rounding, &knot_.mu);
    for (Index k = 0; k < std::ssize(active_); ++k) {
        // A coefficient crosses zero on the way if it would have the wrong sign at mu = 0.
        const double excess = signs_[k] * base_[tail_ + k];
        if (excess <= rounding) continue;
        const double mu = excess / std::max(-signs_[k] * slope_[tail_ + k], 1e-300);
        if (mu >= knot_.mu) knot_ = {.mu = mu, .leaves = k};
    }
}

}  // namespace mnm
