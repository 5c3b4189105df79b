#include "solver/glm/curvature.hpp"

#include <algorithm>

#include "solver/kernels/buffer.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {

void Curvature::reset(const Likelihood& likelihood) {
    size_ = 0;
    predictors_ = likelihood.predictors();
    likelihood.variances(variances_);
    if (predictors_ > 1) means_.assign(likelihood.mean(0), likelihood.mean(0) + predictors_ * rows_);
}

/// Sets the entries of all `left` directions with all `right` ones; each side has one predictor.
void Curvature::set_entries(std::span<const Direction> directions, std::span<const Index> left,
                            std::span<const Index> right) {
    if (left.empty() || right.empty()) return;
    constexpr Index block = 248;
    const Kernels& kernel = kernels();
    const Index a = directions[left[0]].predictor * rows_;
    const Index b = directions[right[0]].predictor * rows_;
    const Index height = std::ssize(left);
    const Index width = std::ssize(right);
    const bool symmetric = left.data() == right.data();
    const Buffer<double> factors(block);
    const Buffer<double> plain(height * block);
    const Buffer<double> weighted(width * block);
    std::vector<double> sums(height * width);
    for (Index start = 0; start < rows_; start += block) {
        const Index length = std::min(block, rows_ - start);
        if (a != b) kernel.multiply(weights_ + start, &means_[a + start], &means_[b + start], length, factors.data());
        const double* factor = a == b ? &variances_[a + start] : factors.data();
        for (Index j = 0; j < height; ++j) std::copy_n(directions[left[j]].column + start, length, &plain[j * block]);
        for (Index l = 0; l < width; ++l) {
            kernel.multiply(directions[right[l]].column + start, factor, nullptr, length, &weighted[l * block]);
        }
        kernel.cross({plain.data(), height, block}, {weighted.data(), width, block}, length, sums.data(), width,
                     symmetric);
    }
    for (Index j = 0; j < height; ++j) {
        for (Index l = symmetric ? j : 0; l < width; ++l) {
            const double entry = a == b ? sums[j * width + l] : -sums[j * width + l];
            matrix_[left[j] * capacity_ + right[l]] = matrix_[right[l] * capacity_ + left[j]] = entry;
        }
    }
}

void Curvature::keep(std::span<const Index> places) {
    size_ = std::lower_bound(places.begin(), places.end(), size_) - places.begin();
    for (Index j = 0; j < size_; ++j) {
        for (Index l = 0; l < size_; ++l) matrix_[j * capacity_ + l] = row(places[j])[places[l]];
    }
}

void Curvature::extend(std::span<const Direction> directions) {
    const Index count = std::ssize(directions);
    if (count == size_) return;
    if (count > capacity_) {
        const Index capacity = std::max<Index>(48, count + count / 2);
        std::vector<double> matrix(capacity * capacity);
        for (Index j = 0; j < size_; ++j) std::copy_n(row(j), size_, matrix.data() + j * capacity);
        matrix_ = std::move(matrix);
        capacity_ = capacity;
    }
    std::vector<std::vector<Index>> old(predictors_);
    std::vector<std::vector<Index>> added(predictors_);
    for (Index j = 0; j < count; ++j) (j < size_ ? old : added)[directions[j].predictor].push_back(j);
    for (int b = 0; b < predictors_; ++b) {
        for (int a = 0; a < predictors_; ++a) {
            set_entries(directions, old[a], added[b]);
            if (a <= b) set_entries(directions, added[a], added[b]);
        }
    }
    size_ = count;
}

}  // namespace mnm
