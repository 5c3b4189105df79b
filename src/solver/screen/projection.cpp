#include "solver/screen/projection.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "solver/kernels/buffer.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {

ResidualBasis::ResidualBasis(const Design& design) : design_(design) {
    weighted_.reserve(4 * design.rows);
    weighted_.assign(design.weights.begin(), design.weights.end());
}

const double* ResidualBasis::add(const double* residual) {
    const Index rows = design_.rows;
    const double mean = kernels().dot(residual, design_.weights.data(), rows);
    weighted_.resize(weighted_.size() + rows);
    double* added = weighted_.data() + weighted_.size() - rows;
    for (Index row = 0; row < rows; ++row) added[row] = design_.weights[row] * (residual[row] - mean);
    std::vector<double>& inner = inner_.emplace_back(inner_.size() + 1);
    // Centring a constant residual leaves only rounding error, which would make the inner products inconsistent.
    if (kernels().dot(added, residual, rows) <= 1e-10 * mean * mean) {
        std::fill_n(added, rows, 0.0);
        return added;
    }
    for (Index s = 0; s < std::ssize(inner); ++s) inner[s] = kernels().dot(&weighted_[(s + 1) * rows], residual, rows);
    return added;
}

void ResidualBasis::remove(Index position) {
    const auto first = weighted_.begin() + (position + 1) * design_.rows;
    weighted_.erase(first, first + design_.rows);
    inner_.erase(inner_.begin() + position);
    for (Index s = position; s < std::ssize(inner_); ++s) inner_[s].erase(inner_[s].begin() + position);
}

Projection ResidualBasis::project(std::span<const double> residuals) const {
    const Index rows = design_.rows;
    const Index size = std::ssize(inner_);
    const Index count = std::ssize(residuals) / rows;
    Eigen::MatrixXd inner(size, size);
    for (Index s = 0; s < size; ++s) {
        for (Index other = 0; other <= s; ++other) inner(s, other) = inner(other, s) = inner_[s][other];
    }
    Eigen::MatrixXd ridged = inner;
    for (Index s = 0; s < size; ++s) ridged(s, s) = inner(s, s) * (1 + 2e-5) + 1e-200;
    const Eigen::LLT<Eigen::MatrixXd> solver(ridged);

    Projection result{count, std::vector<double>(count), std::vector<float>(size * count), std::vector<double>(count)};
    const Buffer<double> scratch(rows);
    std::vector<double> products(count * (size + 1));
    kernels().cross({residuals.data(), count, rows}, {weighted_.data(), size + 1, rows}, rows, products.data(),
                    size + 1, false);
    Eigen::VectorXd factors(size);
    for (Index t = 0; t < count; ++t) {
        const double* residual = residuals.data() + t * rows;
        kernels().multiply(residual, weighted_.data(), nullptr, rows, scratch.data());
        const double square = kernels().dot(scratch.data(), residual, rows);
        result.means[t] = products[t * (size + 1)];
        const Eigen::Map<const Eigen::VectorXd> overlaps(&products[t * (size + 1) + 1], size);
        factors = solver.solve(overlaps);
        double remainder = square * (1 + 1e-10) - result.means[t] * result.means[t];
        for (Index s = 0; s < size; ++s) factors[s] = result.factors[s * count + t] = static_cast<float>(factors[s]);
        for (Index s = 0; s < size; ++s) remainder += factors[s] * (inner.col(s).dot(factors) - 2 * overlaps[s]);
        result.remainders[t] = std::sqrt(std::max(remainder, 0.0));
    }
    return result;
}

Index ResidualBasis::best_addition(std::span<const double> residuals, const Projection& projection,
                                   std::span<const double> bounds, Index worst) const {
    const Index rows = design_.rows;
    const Index count = projection.count;
    const Index first = std::max<Index>(0, worst - 7);
    const Index choices = worst + 1 - first;
    const Buffer<double> weighted(choices * rows);
    for (Index c = 0; c < choices; ++c) {
        kernels().multiply(&residuals[(first + c) * rows], weighted_.data(), nullptr, rows, &weighted[c * rows]);
    }
    std::vector<double> inner(choices * count);
    kernels().cross({weighted.data(), choices, rows}, {residuals.data(), count, rows}, rows, inner.data(), count,
                    false);

    // The inner product of two remainders.
    const auto overlap = [&](Index choice, Index t) {
        double sum = inner[(choice - first) * count + t] - projection.means[choice] * projection.means[t];
        for (Index s = 0; s < std::ssize(inner_); ++s) {
            for (Index other = 0; other < std::ssize(inner_); ++other) {
                sum -= double{projection.factors[s * count + choice]} * projection.factors[other * count + t] *
                       inner_[std::max(s, other)][std::min(s, other)];
            }
        }
        return sum;
    };
    Index best = worst;
    double widest_gap = -HUGE_VAL;
    for (Index choice = worst; choice >= first; --choice) {
        double gap = HUGE_VAL;
        for (Index t = 0; t < count; ++t) {
            const double along = overlap(choice, t) / (projection.remainders[choice] + 1e-300);
            const double rest = projection.remainders[t] * projection.remainders[t] - along * along;
            gap = std::min(gap, bounds[t] - std::sqrt(std::max(rest, 0.0)));
        }
        if (gap > widest_gap && projection.remainders[choice] > 0.5 * projection.remainders[worst]) {
            widest_gap = gap;
            best = choice;
        }
    }
    return best;
}

}  // namespace mnm
