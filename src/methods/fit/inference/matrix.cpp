#include "methods/fit/inference/matrix.hpp"

#include <algorithm>
#include <cmath>

#include "solver/kernels/buffer.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

/// So many rows of a few dozen columns stay in the processor's second-level cache, and so many in its first.
constexpr Index strip_rows = 512;
constexpr Index nearest_rows = 64;

class StripReader {
public:
    explicit StripReader(const Strips& strips)
        : strips_(strips), scratch_(strips.write ? Buffer<double>(strips.columns * stride) : Buffer<double>()) {}

    [[nodiscard]] Index length(Index row) const { return std::min(strip_rows, strips_.rows - row); }

    /// The strip that begins at this row, valid until the next call.
    [[nodiscard]] Kernels::Columns at(Index row) const {
        if (!strips_.write) return {strips_.stored + row, strips_.columns, strips_.rows};
        const auto size = static_cast<std::size_t>(length(row));
        for (Index j = 0; j < strips_.columns; ++j) strips_.write(j, row, {&scratch_[j * stride], size});
        return {scratch_.data(), strips_.columns, stride};
    }

private:
    static constexpr Index stride = strip_rows + 8;  // At a power of two, the columns would evict each other.

    const Strips& strips_;
    Buffer<double> scratch_;
};

}  // namespace

double dot(std::span<const double> a, std::span<const double> b) {
    return kernels().dot(a.data(), b.data(), std::ssize(a));
}

void add_multiple(std::span<double> out, double factor, std::span<const double> column) {
    kernels().add_columns({column.data(), 1, std::ssize(out)}, &factor, std::ssize(out), out.data());
}

std::vector<double> combination(MatrixView a, std::span<const double> v) {
    std::vector<double> result(a.rows);
    kernels().add_columns({a.values.data(), a.columns, a.rows}, v.data(), a.rows, result.data());
    return result;
}

void add_product(std::span<double> out, const Strips& a, MatrixView b) {
    if (b.values.empty()) return;
    const StripReader reader(a);
    const auto add_columns = kernels().add_columns;
    const Index step = b.columns > 1 ? nearest_rows : strip_rows;
    for (Index row = 0; row < a.rows; row += strip_rows) {
        const Kernels::Columns strip = reader.at(row);
        for (Index at = 0; at < reader.length(row); at += step) {
            for (Index j = 0; j < b.columns; ++j) {
                add_columns({strip.data + at, strip.count, strip.stride}, b[j].data(),
                            std::min(step, reader.length(row) - at), &out[j * a.rows + row + at]);
            }
        }
    }
}

Matrix product(const Strips& a, MatrixView b) {
    Matrix result(a.rows, b.columns);
    add_product(result.values, a, b);
    return result;
}

Matrix negated(Matrix matrix) {
    for (double& value : matrix.values) value = -value;
    return matrix;
}

void add_cross_products(Matrix& sums, const Strips& a, const Strips& b) {
    if (sums.values.empty()) return;
    const bool symmetric = &a == &b || (!a.write && a.stored == b.stored && a.columns == b.columns);
    const StripReader left(a);
    const StripReader right(b);
    for (Index row = 0; row < a.rows; row += strip_rows) {
        const Kernels::Columns of_a = left.at(row);
        const Kernels::Columns of_b = symmetric ? of_a : right.at(row);
        if (sums.values.size() == 1) {
            sums.values[0] += kernels().dot(of_a.data, of_b.data, left.length(row));
        } else {
            kernels().cross(of_b, of_a, left.length(row), sums.values.data(), a.columns, symmetric);
        }
    }
    for (Index j = 0; symmetric && j < a.columns; ++j) {
        for (Index l = 0; l < j; ++l) sums[j][l] = sums[l][j];
    }
}

Matrix cross_products(const Strips& a, const Strips& b) {
    Matrix sums(a.columns, b.columns);
    add_cross_products(sums, a, b);
    return sums;
}

Matrix cross_products(const Strips& a) {
    return cross_products(a, a);
}

std::vector<double> row_forms(const Strips& a, const Matrix& symmetric) {
    Matrix triangle = symmetric;  // An entry above the diagonal also stands for its mirror image.
    for (Index j = 0; j < a.columns; ++j) kernels().scale(2, j, triangle[j].data());
    std::vector<double> forms(a.rows);
    const StripReader reader(a);
    for (Index row = 0; row < a.rows; row += strip_rows) {
        const Kernels::Columns strip = reader.at(row);
        for (Index at = 0; at < reader.length(row); at += nearest_rows) {
            const Index length = std::min(nearest_rows, reader.length(row) - at);
            for (Index j = 0; j < a.columns; ++j) {
                double sums[nearest_rows] = {};
                kernels().add_columns({strip.data + at, j + 1, strip.stride}, triangle[j].data(), length, sums);
                const double* column = strip.data + j * strip.stride + at;
                for (Index i = 0; i < length; ++i) forms[row + at + i] += column[i] * sums[i];
            }
        }
    }
    return forms;
}

// Gauss-Jordan elimination in place, which needs no pivoting on such a matrix.
Inversion invert(std::span<double> square, Index size, double least_share) {
    const Kernels& kernel = kernels();
    std::vector<double> diagonal(size);
    for (Index j = 0; j < size; ++j) diagonal[j] = square[j * size + j];
    Inversion result;
    for (Index j = 0; j < size; ++j) {
        double* own = &square[j * size];
        const double pivot = own[j];
        if (!(pivot > least_share * diagonal[j] && pivot > 0)) {
            for (Index l = 0; l < size; ++l) own[l] = square[l * size + j] = 0;
            continue;
        }
        ++result.rank;
        result.log_determinant += std::log(pivot);
        own[j] = 1;
        kernel.scale(1 / pivot, size, own);
        for (Index l = 0; l < size; ++l) {
            if (l == j) continue;
            const double factor = -std::exchange(square[l * size + j], 0.0);
            kernel.add_columns({own, 1, 0}, &factor, size, &square[l * size]);
        }
    }
    return result;
}

}  // namespace mnm
