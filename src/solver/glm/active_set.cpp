#include "solver/glm/active_set.hpp"

#include <algorithm>
#include <cmath>

#include "base/assert.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {

void ActiveSet::solve_lower(std::vector<double>& values) const {
    const auto dot = kernels().dot;
    for (Index j = 0; j < std::ssize(factor_); ++j) {
        values[j] = (values[j] - dot(factor_[j].data(), values.data(), j)) / factor_[j][j];
    }
}

void ActiveSet::solve_upper(std::vector<double>& values) const {
    for (Index j = std::ssize(factor_) - 1; j >= 0; --j) {
        const double value = values[j] /= factor_[j][j];
        for (Index l = 0; l < j; ++l) values[l] -= value * factor_[j][l];
    }
}

void ActiveSet::add(const Curvature& hessian, Index coefficient, double ridge) {
    const Index count = std::ssize(members_);
    const double* entries = hessian.row(coefficient);
    std::vector<double> row(count + 1);
    for (Index j = 0; j < count; ++j) row[j] = entries[members_[j]];
    solve_lower(row);
    const double unexplained = entries[coefficient] - kernels().dot(row.data(), row.data(), count);
    row[count] = std::sqrt(std::max(unexplained, 0.0) + ridge + damping_);
    factor_.push_back(std::move(row));
    members_.push_back(coefficient);
    is_member_[coefficient] = 1;
}

void ActiveSet::remove(Index place) {
    is_member_[members_[place]] = 0;
    members_.erase(members_.begin() + place);
    factor_.erase(factor_.begin() + place);
    // Each later row has one entry beyond the diagonal, which a Givens rotation eliminates.
    for (Index j = place; j < std::ssize(factor_); ++j) {
        const double length = std::hypot(factor_[j][j], factor_[j][j + 1]);
        const double cosine = factor_[j][j] / length;
        const double sine = factor_[j][j + 1] / length;
        for (Index l = j; l < std::ssize(factor_); ++l) {
            const double left = factor_[l][j];
            const double right = factor_[l][j + 1];
            factor_[l][j] = cosine * left + sine * right;
            factor_[l][j + 1] = cosine * right - sine * left;
        }
        factor_[j].pop_back();
    }
}

/// Goes towards the minimum for the present signs, and says whether it got there.
bool ActiveSet::step(const Curvature& hessian, std::span<const Shrinkage> penalty, std::vector<double>& x) {
    std::vector<double> move(members_.size());
    for (Index j = 0; j < std::ssize(move); ++j) {
        const Index c = members_[j];
        move[j] = pull_[c] - penalty[c].lasso * signs_[c];
    }
    solve_lower(move);
    solve_upper(move);

    double length = 1;
    Index blocking = -1;
    for (Index j = 0; j < std::ssize(move); ++j) {
        const Index c = members_[j];
        if (penalty[c].lasso > 0 && signs_[c] * (x[c] + length * move[j]) < 0) {
            length = std::max(0.0, -x[c] / move[j]);
            blocking = j;
        }
    }
    for (Index j = 0; j < std::ssize(move); ++j) {
        const Index c = members_[j];
        const double change = j == blocking ? -x[c] : length * move[j];
        x[c] += change;
        const double* entries = hessian.row(c);
        for (Index l = 0; l < std::ssize(pull_); ++l) pull_[l] -= change * entries[l];
        pull_[c] -= change * (penalty[c].ridge + damping_);
    }
    if (blocking >= 0) remove(blocking);
    return blocking < 0;
}

Index ActiveSet::worst_violator(std::span<const Shrinkage> penalty) const {
    Index worst = -1;
    double to_beat = tolerance_;
    for (Index c = 0; c < std::ssize(pull_); ++c) {
        const double excess = std::abs(pull_[c]) - penalty[c].lasso;
        if (is_member_[c] || excess <= to_beat) continue;
        worst = c;
        to_beat = excess + tolerance_;
    }
    return worst;
}

void ActiveSet::minimise(const Curvature& hessian, std::span<const double> gradient, std::span<const Shrinkage> penalty,
                         std::vector<double>& x) {
    const Index count = std::ssize(x);
    MNM_ASSERT(hessian.size() == count && gradient.size() == x.size() && penalty.size() == x.size());
    is_member_.resize(count);
    signs_.resize(count);
    pull_.resize(count);
    const auto belongs = [&](Index c) { return x[c] != 0 || penalty[c].lasso == 0; };
    for (Index j = std::ssize(members_) - 1; j >= 0; --j) {
        if (!belongs(members_[j])) remove(j);
    }
    for (Index c = 0; c < count; ++c) {
        if (belongs(c) && !is_member_[c]) add(hessian, c, penalty[c].ridge);
        signs_[c] = std::copysign(1.0, x[c]);
        pull_[c] = gradient[c] - penalty[c].ridge * x[c];
    }
    // No change raises the objective, so the limit only guards against cycling caused by rounding error.
    for (Index changes = 0; changes < 100 + 10 * count; ++changes) {
        if (!step(hessian, penalty, x)) continue;
        const Index entering = worst_violator(penalty);
        if (entering < 0) break;
        signs_[entering] = std::copysign(1.0, pull_[entering]);
        add(hessian, entering, penalty[entering].ridge);
    }
}

double ActiveSet::decrement(std::span<const double> gradient) const {
    std::vector<double> values;
    values.reserve(members_.size());
    for (const Index c : members_) values.push_back(gradient[c]);
    solve_lower(values);
    return kernels().dot(values.data(), values.data(), std::ssize(values));
}

}  // namespace mnm
