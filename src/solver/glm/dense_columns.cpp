#include <algorithm>

#include "solver/glm/columns.hpp"
#include "solver/kernels/buffer.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

class DenseColumns final : public GlmColumns {
public:
    DenseColumns(const Design& design, int predictors) : design_(design), rows_(design.rows), predictors_(predictors) {
        std::fill_n(columns_.emplace_back(rows_).data(), rows_, 1.0);
    }

    TermScale add(Term term) override {
        Buffer<double> column(rows_);
        const TermScale scale = standardise(design_, term, column.data());
        if (scale.sd > 0) columns_.push_back(std::move(column));
        return scale;
    }

    void predict(std::span<const Direction> directions, std::span<const double> x, double* eta) const override {
        std::fill_n(eta, predictors_ * rows_, 0.0);
        for (std::size_t c = 0; c < x.size(); ++c) {
            const auto [column, predictor] = directions[c];
            if (x[c] != 0)
                kernels().add_columns({columns_[column].data(), 1, 0}, &x[c], rows_, eta + predictor * rows_);
        }
    }

    [[nodiscard]] std::vector<double> gradients(std::span<const Direction> directions,
                                                const double* scores) const override {
        std::vector<double> result;
        result.reserve(directions.size());
        for (const auto [column, predictor] : directions) {
            result.push_back(kernels().dot(columns_[column].data(), scores + predictor * rows_, rows_));
        }
        return result;
    }

    void set_curvature(const Likelihood& likelihood) override {
        likelihood.variances(variances_);
        if (predictors_ > 1) means_.assign(likelihood.mean(0), likelihood.mean(0) + predictors_ * rows_);
    }

    void hessian(std::span<const Direction> directions, Index first, double* matrix, Index stride) override {
        std::vector<std::vector<Index>> old(predictors_);
        std::vector<std::vector<Index>> added(predictors_);
        for (Index j = 0; j < std::ssize(directions); ++j)
            (j < first ? old : added)[directions[j].predictor].push_back(j);
        for (int b = 0; b < predictors_; ++b) {
            for (int a = 0; a < predictors_; ++a) {
                set_entries(directions, old[a], added[b], matrix, stride);
                if (a <= b) set_entries(directions, added[a], added[b], matrix, stride);
            }
        }
    }

    [[nodiscard]] double steps_per_hessian(double directions) const override {
        return directions * directions / (200 + 8 * directions);
    }

private:
    /// Sets the entries of all `left` directions with all `right` ones; each side has one predictor.
    void set_entries(std::span<const Direction> directions, std::span<const Index> left, std::span<const Index> right,
                     double* matrix, Index stride) const {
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
            if (a != b)
                kernel.multiply(&design_.weights[start], &means_[a + start], &means_[b + start], length,
                                factors.data());
            const double* factor = a == b ? &variances_[a + start] : factors.data();
            for (Index j = 0; j < height; ++j)
                std::copy_n(&columns_[directions[left[j]].column][start], length, &plain[j * block]);
            for (Index l = 0; l < width; ++l) {
                kernel.multiply(&columns_[directions[right[l]].column][start], factor, nullptr, length,
                                &weighted[l * block]);
            }
            kernel.cross({plain.data(), height, block}, {weighted.data(), width, block}, length, sums.data(), width,
                         symmetric);
        }
        for (Index j = 0; j < height; ++j) {
            for (Index l = symmetric ? j : 0; l < width; ++l) {
                const double entry = a == b ? sums[j * width + l] : -sums[j * width + l];
                matrix[left[j] * stride + right[l]] = matrix[right[l] * stride + left[j]] = entry;
            }
        }
    }

    Design design_;
    Index rows_;
    int predictors_;
    std::vector<Buffer<double>> columns_;
    std::vector<double> variances_;
    std::vector<double> means_;  ///< Of several predictors only.
};

}  // namespace

std::unique_ptr<GlmColumns> dense_columns(const Design& design, int predictors) {
    return std::make_unique<DenseColumns>(design, predictors);
}

}  // namespace mnm
