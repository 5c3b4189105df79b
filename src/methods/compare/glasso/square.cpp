#include "methods/compare/glasso/square.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "methods/fit/inference/matrix.hpp"

namespace mnm {
namespace {

/// The log of a product of positive factors, with one logarithm unless the product leaves the range of a double.
class LogProduct {
public:
    void multiply(double factor) {
        product_ *= factor;
        if (product_ < 1e-100 || product_ > 1e100) {
            log_ = value();
            product_ = 1;
        }
    }
    [[nodiscard]] double value() const { return log_ + std::log(product_); }

private:
    double product_ = 1;
    double log_ = 0;
};

}  // namespace

Square network_of(const Square& precision) {
    Square network(precision.size);
    for (std::size_t i = 0; i < precision.size; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            if (precision(i, j) == 0) continue;
            network(i, j) = network(j, i) = -precision(i, j) / std::sqrt(precision(i, i) * precision(j, j));
        }
    }
    return network;
}

Square identity(std::size_t size) {
    Square matrix(size);
    for (std::size_t i = 0; i < size; ++i) matrix(i, i) = 1;
    return matrix;
}

double largest_off_diagonal(const Square& matrix) {
    double largest = 0;
    for (std::size_t i = 0; i < matrix.size; ++i) {
        for (std::size_t j = 0; j < i; ++j) largest = std::max(largest, std::abs(matrix(i, j)));
    }
    return largest;
}

std::optional<double> invert(Square& matrix) {
    const auto size = static_cast<Index>(matrix.size);
    const auto [rank, log_determinant] = invert(matrix.values, size, 0);
    return rank == size ? std::optional(log_determinant) : std::nullopt;
}

double gaussian_loss(const Square& correlation, const Square& precision, Square& scratch) {
    const std::size_t p = precision.size;
    scratch = precision;
    double trace = 0;
    LogProduct determinant;
    for (std::size_t k = 0; k < p; ++k) {
        const double* pivot_row = scratch.row(k);
        if (!(pivot_row[k] > 0)) return std::numeric_limits<double>::infinity();
        determinant.multiply(pivot_row[k]);
        trace += correlation(k, k) * precision(k, k);
        for (std::size_t i = k + 1; i < p; ++i) {
            trace += 2 * correlation(k, i) * precision(k, i);
            if (pivot_row[i] == 0) continue;
            const double factor = pivot_row[i] / pivot_row[k];
            double* row = scratch.row(i);
            for (std::size_t j = i; j < p; ++j) row[j] -= factor * pivot_row[j];
        }
    }
    return trace - determinant.value();
}

}  // namespace mnm
