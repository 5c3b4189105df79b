#include "methods/compare/glasso/nearest_correlation.hpp"

#include <Eigen/Eigenvalues>

namespace mnm {
namespace {

/// The symmetric matrix with each eigenvalue replaced by change(eigenvalue, largest eigenvalue).
Eigen::MatrixXd with_eigenvalues(const Eigen::MatrixXd& matrix, double (*change)(double, double)) {
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> eigen(matrix);
    Eigen::MatrixXd scaled = eigen.eigenvectors();
    const double largest = eigen.eigenvalues().maxCoeff();
    for (Eigen::Index i = 0; i < matrix.cols(); ++i) scaled.col(i) *= change(eigen.eigenvalues()[i], largest);
    return scaled.lazyProduct(eigen.eigenvectors().transpose());
}

double row_sum_norm(const Eigen::MatrixXd& matrix) {
    return matrix.cwiseAbs().rowwise().sum().maxCoeff();
}

}  // namespace

Square nearest_correlation(const Square& matrix) {
    const auto p = static_cast<Eigen::Index>(matrix.size);
    Eigen::MatrixXd current = Eigen::Map<const Eigen::MatrixXd>(matrix.values.data(), p, p);
    Eigen::MatrixXd correction = Eigen::MatrixXd::Zero(p, p);
    for (int iteration = 0; iteration < 100; ++iteration) {
        const Eigen::MatrixXd previous = current;
        const Eigen::MatrixXd corrected = previous - correction;
        current = with_eigenvalues(corrected, [](double value, double largest) {
            return value > negligible_eigenvalue * largest ? value : 0;
        });
        correction = current - corrected;
        current.diagonal().setOnes();
        if (row_sum_norm(current - previous) <= 1e-7 * row_sum_norm(previous)) break;
    }
    current = with_eigenvalues(current, [](double value, double largest) { return std::max(value, 1e-8 * largest); });

    Square nearest = identity(matrix.size);
    for (Eigen::Index i = 0; i < p; ++i) {
        for (Eigen::Index j = 0; j < i; ++j) {
            nearest(i, j) = nearest(j, i) = current(i, j) / std::sqrt(current(i, i) * current(j, j));
        }
    }
    return nearest;
}

}  // namespace mnm
