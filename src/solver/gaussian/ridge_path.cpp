#include "solver/gaussian/ridge_path.hpp"

#include <algorithm>
#include <cmath>

#include "solver/gaussian/gram_path.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

/// Works on x_j = sqrt(penalty_j) b_j with the covariates partialled out, where the problem is (A + shift I) x = g.
/// With the orthonormal basis V, V'AV is tridiagonal.
class RidgePath final : public Path {
public:
    RidgePath(GramProblem problem, double total_weight)
        : problem_(std::move(problem)),
          total_weight_(total_weight),
          size_(problem_.gram.size()),
          covariates_(problem_) {
        next_.resize(size_);
        spread_.resize(size_);
        for (Index j = 0; j < size_; ++j) {
            if (problem_.penalties[j] == 0 || problem_.penalties[j] == GramProblem::excluded) continue;
            if (problem_.gram.scales[j].sd == 0) continue;
            spread_[j] = 1 / std::sqrt(problem_.penalties[j]);
            next_[j] = spread_[j] * covariates_.refit_gradients()[j];
            ++candidates_;
        }
        off_diagonal_.push_back(std::sqrt(kernels().dot(next_.data(), next_.data(), size_)));
    }

    void solve(const PathPlan& plan) override {
        do {
            const double lambda = plan.lambda(covariates_.next_knot() / 0.001, static_cast<int>(points_.size()));
            const bool empty = lambda == 0 || problem_.response_sd() == 0 || (points_.empty() && !plan.lambda_max);
            const double shift = empty ? 0 : lambda / problem_.response_sd();
            const std::vector<double>& x = coordinates_.emplace_back(empty ? std::vector<double>{} : solve_at(shift));
            const double explained =
                x.empty() ? 0 : off_diagonal_[0] * x[0] + shift * kernels().dot(x.data(), x.data(), std::ssize(x));
            points_.push_back({lambda, total_weight_ * (covariates_.loss() - explained), x.empty() ? 0 : candidates_});
        } while (!plan.done(*this));
    }

    [[nodiscard]] std::span<const PathPoint> points() const override { return points_; }
    [[nodiscard]] double refit_deviance() const override { return 0; }

    [[nodiscard]] Solution solution(Index point) const override {
        const std::vector<double>& x = coordinates_[point];
        std::vector<double> b(size_);
        kernels().add_columns({basis_.data(), std::ssize(x), size_}, x.data(), size_, b.data());
        kernels().multiply(b.data(), spread_.data(), nullptr, size_, b.data());
        std::vector<double> coefficients = covariates_.partial_out(b, {});
        std::vector<int> terms(covariates_.active().begin(), covariates_.active().end());
        for (Index k = 0; k < std::ssize(terms); ++k) coefficients[k] += covariates_.coefficient(k);
        for (int j = 0; j < size_; ++j) {
            if (b[j] == 0) continue;
            terms.push_back(j);
            coefficients.push_back(b[j]);
        }
        return unstandardise(problem_, terms, coefficients);
    }

private:
    std::vector<double> solve_at(double shift) {
        for (;; extend_basis()) {
            const Index count = std::ssize(diagonal_);
            std::vector<double> pivots(count);
            std::vector<double> x(count);
            for (Index k = 0; k < count; ++k) {
                const double factor = k == 0 ? 0 : off_diagonal_[k] / pivots[k - 1];
                pivots[k] = diagonal_[k] + shift - factor * off_diagonal_[k];
                x[k] = k == 0 ? off_diagonal_[0] : -factor * x[k - 1];
            }
            for (Index k = count - 1; k >= 0; --k) {
                x[k] = (x[k] - (k + 1 < count ? off_diagonal_[k + 1] * x[k + 1] : 0)) / pivots[k];
            }
            const double gradient = off_diagonal_.back() * (x.empty() ? 1 : std::abs(x.back()));
            if (gradient < 1e-11 || count == candidates_) return x;
        }
    }

    void extend_basis() {
        kernels().scale(1 / off_diagonal_.back(), size_, next_.data());
        basis_.insert(basis_.end(), next_.begin(), next_.end());
        const Kernels::Columns basis{basis_.data(), std::ssize(basis_) / size_, size_};

        std::vector<double> b(size_);
        kernels().multiply(next_.data(), spread_.data(), nullptr, size_, b.data());
        for (Index j = 0; j < size_; ++j) next_[j] = kernels().dot(problem_.gram.row(j), b.data(), size_);
        covariates_.partial_out(b, next_);
        kernels().multiply(next_.data(), spread_.data(), nullptr, size_, next_.data());

        for (int pass = 0; pass < 2; ++pass) {  // Twice keeps the basis orthogonal to rounding.
            std::vector<double> overlaps(basis.count);
            kernels().cross({next_.data(), 1, 0}, basis, size_, overlaps.data(), 0, false);
            if (pass == 0) diagonal_.push_back(overlaps.back());
            kernels().scale(-1, basis.count, overlaps.data());
            kernels().add_columns(basis, overlaps.data(), size_, next_.data());
        }
        off_diagonal_.push_back(std::sqrt(kernels().dot(next_.data(), next_.data(), size_)));
    }

    GramProblem problem_;
    double total_weight_;
    Index size_;
    Homotopy covariates_;
    int candidates_ = 0;
    std::vector<double> spread_;  ///< b_j / x_j; 0 for a term that is no candidate.
    std::vector<double> basis_;
    std::vector<double> next_;  ///< The next basis vector, before it is normalised.
    std::vector<double> diagonal_;
    std::vector<double> off_diagonal_;  ///< The norm of each basis vector before it was normalised.
    std::vector<PathPoint> points_;
    std::vector<std::vector<double>> coordinates_;  ///< Of each point in the basis.
};

}  // namespace

std::unique_ptr<Path> ridge_path(GramProblem problem, double total_weight) {
    return std::make_unique<RidgePath>(std::move(problem), total_weight);
}

}  // namespace mnm
