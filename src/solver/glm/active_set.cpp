#include "solver/glm/active_set.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include <functional>
#include "base/assert.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {

void GrowingMatrix::reserve(Index size, Index kept) {
    if (size <= capacity_) return;
    const Index capacity = round_up(std::max<Index>(48, size + size / 2), 16) + 8;  // Never a power of two.
    Buffer<double> values(capacity * capacity);
    for (Index j = 0; j < kept; ++j) std::copy_n(row(j), kept, &values[j * capacity]);
    values_ = std::move(values);
    capacity_ = capacity;
}

/// Forward substitution, of which the part before `from` is done. The long sums of a few rows at a time need not wait
/// for each other.
void ActiveSet::solve_lower(double* values, Index from) const {
    const auto dot = kernels().dot;
    for (Index first = from / solve_block * solve_block; first < std::ssize(members_); first += solve_block) {
        const Index end = std::min(first + solve_block, std::ssize(members_));
        for (Index j = std::max(first, from); j < end; ++j) values[j] -= dot(factor_.row(j), values, first);
        for (Index j = std::max(first, from); j < end; ++j) {
            const double* row = factor_.row(j);
            double value = values[j];
            for (Index l = first; l < j; ++l) value -= row[l] * values[l];
            values[j] = value * (1 / row[j]);
        }
    }
}

/// Back substitution with the transposed factor.
void ActiveSet::solve_upper(double* values) const {
    const auto add_columns = kernels().add_columns;
    for (Index end = std::ssize(members_); end > 0;) {
        const Index first = (end - 1) / solve_block * solve_block;
        double negated[solve_block] = {};
        for (Index j = end - 1; j >= first; --j) {
            double value = values[j];
            for (Index l = end - 1; l > j; --l) value -= factor_.row(l)[j] * values[l];
            values[j] = value * (1 / factor_.row(j)[j]);
            negated[j - first] = -values[j];
        }
        add_columns({factor_.row(first), end - first, factor_.stride()}, negated, first, values);
        end = first;
    }
}

/// `solve_lower` for up to `add_block` rows at once, most of it as a matrix product.
void ActiveSet::solve_lower_block(double* rows, Index count) const {
    constexpr Index height = 12;
    const Index stride = factor_.stride();
    for (Index first = 0; first < std::ssize(members_); first += height) {
        const Index end = std::min(first + height, std::ssize(members_));
        double sums[height][add_block] = {};
        kernels().cross({factor_.row(first), end - first, stride}, {rows, count, stride}, first, sums[0], add_block,
                        false);
        for (Index j = first; j < end; ++j) {
            const double inverse = 1 / factor_.row(j)[j];
            double solved[add_block] = {};
            for (Index b = 0; b < count; ++b)
                solved[b] = rows[b * stride + j] = (rows[b * stride + j] - sums[j - first][b]) * inverse;
            for (Index l = j + 1; l < end; ++l) {
                for (Index b = 0; b < add_block; ++b) sums[l - first][b] += factor_.row(l)[j] * solved[b];
            }
        }
    }
}

/// After the first `required` coefficients, it passes over any whose direction depends on those of the members.
void ActiveSet::add(const GrowingMatrix& hessian, std::span<const Index> coefficients,
                    std::span<const Shrinkage> penalty, Index required) {
    factor_.reserve(std::ssize(members_) + std::ssize(coefficients), std::ssize(members_));
    for (Index first = 0; first < std::ssize(coefficients); first += add_block) {
        const Index count = std::min(add_block, std::ssize(coefficients) - first);
        const Index known = std::ssize(members_);
        for (Index b = 0; b < count; ++b) {
            const double* entries = hessian.row(coefficients[first + b]);
            for (Index j = 0; j < known; ++j) factor_.row(known + b)[j] = entries[members_[j]];
        }
        if (count > 1) solve_lower_block(factor_.row(known), count);
        for (Index b = 0; b < count; ++b) {
            const Index c = coefficients[first + b];
            const Index place = std::ssize(members_);
            double* row = factor_.row(place);
            if (place < known + b) std::copy_n(factor_.row(known + b), known, row);
            for (Index j = known; j < place; ++j) row[j] = hessian.row(c)[members_[j]];
            solve_lower(row, count > 1 ? known : 0);
            const double pivot = std::max(hessian.row(c)[c] - kernels().dot(row, row, place), 0.0) + penalty[c].ridge;
            if (first + b >= required && pivot < 1e-4 * hessian.row(c)[c]) continue;
            row[place] = std::sqrt(pivot + damping_);
            members_.push_back(c);
        }
    }
}

void ActiveSet::remove(Index place) {
    members_.erase(members_.begin() + place);
    // Each later row moves up, and then has one entry beyond the diagonal, which a Givens rotation eliminates. The
    // rotations so far are applied to several rows at a time, because each must wait for the one before.
    const Index size = std::ssize(members_);
    std::vector<std::array<double, 2>> rotations(size);
    const auto rotate = [&](Index j, Index first, Index end) {
        const auto [cosine, sine] = rotations[j];
        for (Index l = first; l < end; ++l) {
            double* pair = factor_.row(l) + j;
            const double left = pair[0];
            pair[0] = cosine * left + sine * pair[1];
            pair[1] = cosine * pair[1] - sine * left;
        }
    };
    for (Index first = place; first < size; first += 8) {
        const Index end = std::min(first + 8, size);
        for (Index l = first; l < end; ++l) std::copy_n(factor_.row(l + 1), l + 2, factor_.row(l));
        for (Index j = place; j < first; ++j) rotate(j, first, end);
        for (Index j = first; j < end; ++j) {
            const double* pair = factor_.row(j) + j;
            const double length = std::sqrt(pair[0] * pair[0] + pair[1] * pair[1]);
            rotations[j] = {pair[0] / length, pair[1] / length};
            rotate(j, j, end);
        }
    }
}

/// Goes towards the minimum for the present signs, and says whether it got there.
bool ActiveSet::step(std::span<const Shrinkage> penalty, std::vector<double>& x) {
    const Index size = std::ssize(members_);
    Block<double> move(size);
    for (Index j = 0; j < size; ++j) move[j] = descent_[members_[j]];
    solve_lower(move.data(),
                std::find_if(move.begin(), move.end(), [](double value) { return value != 0; }) - move.begin());
    solve_upper(move.data());

    const auto distance_to_zero = [&](Index j) {
        const Index c = members_[j];
        return signs_[c] * (x[c] + move[j]) <= 0 && penalty[c].lasso > 0 && signs_[c] * move[j] < 0
                   ? std::max(0.0, -x[c] / move[j])
                   : HUGE_VAL;
    };
    double length = 1;
    for (Index j = 0; j < size; ++j) length = std::min(length, distance_to_zero(j));
    for (Index j = size - 1; j >= 0; --j) {
        const Index c = members_[j];
        const bool stops = distance_to_zero(j) <= length;
        x[c] = stops ? 0 : x[c] + length * move[j];
        descent_[c] *= 1 - length;
        if (stops) remove(j);
    }
    return length == 1;
}

void ActiveSet::minimise(const GrowingMatrix& hessian, std::span<const double> gradient,
                         std::span<const Shrinkage> penalty, std::vector<double>& x) {
    const Index count = std::ssize(x);
    MNM_ASSERT(hessian.stride() >= count && gradient.size() == x.size() && penalty.size() == x.size());
    const auto non_members = [&] {
        std::vector<Index> list(count);
        std::iota(list.begin(), list.end(), 0);
        for (const Index c : members_) list[c] = -1;
        std::erase(list, -1);
        return list;
    };
    const auto is_zero = [&](Index c) { return x[c] == 0 && penalty[c].lasso > 0; };
    for (Index j = std::ssize(members_) - 1; j >= 0; --j) {
        if (is_zero(members_[j])) remove(j);
    }
    std::vector<Index> entering = non_members();
    std::erase_if(entering, is_zero);
    // The last members are the cheapest to remove, and the smallest are the likeliest to go.
    const auto staying = [&](Index c) { return penalty[c].lasso > 0 ? std::abs(x[c]) : HUGE_VAL; };
    std::ranges::stable_sort(entering, std::greater{}, staying);
    add(hessian, entering, penalty, count);
    signs_.resize(count);
    slopes_.resize(count);
    descent_.resize(count);
    for (const Index c : members_) {
        signs_[c] = std::copysign(1.0, x[c]);
        descent_[c] = gradient[c] - penalty[c].ridge * x[c] - penalty[c].lasso * signs_[c];
    }

    const std::vector<double> start = x;
    Block<double> moved(count);
    // No change raises the objective, so the limit only guards against cycling caused by rounding error.
    for (Index changes = 0; changes < 100 + 10 * count; ++changes) {
        if (!step(penalty, x)) continue;
        for (Index c = 0; c < count; ++c) moved[c] = x[c] - start[c];
        entering.clear();
        Index worst = 0;
        for (const Index c : non_members()) {
            const double slope = slopes_[c] =
                gradient[c] - kernels().dot(hessian.row(c), moved.data(), count) - damping_ * moved[c];
            if (std::abs(slope) - penalty[c].lasso <= tolerance_) continue;
            signs_[c] = std::copysign(1.0, slope);
            descent_[c] = slope - penalty[c].lasso * signs_[c];
            entering.push_back(c);
            if (std::abs(descent_[c]) > std::abs(descent_[entering[worst]]) + tolerance_)
                worst = std::ssize(entering) - 1;
        }
        if (entering.empty()) break;
        std::rotate(entering.begin(), entering.begin() + worst, entering.begin() + worst + 1);
        add(hessian, entering, penalty, 1);
    }
    for (const Index c : members_) slopes_[c] = penalty[c].lasso * signs_[c] + penalty[c].ridge * x[c];
}

double ActiveSet::decrement(std::span<const double> gradient) const {
    std::vector<double> values;
    values.reserve(members_.size());
    for (const Index c : members_) values.push_back(gradient[c]);
    solve_lower(values.data(), 0);
    return kernels().dot(values.data(), values.data(), std::ssize(values));
}

}  // namespace mnm
