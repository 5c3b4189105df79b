#include "solver/moments.hpp"

#include <algorithm>

#include "base/assert.hpp"
#include "solver/kernels/buffer.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

constexpr Index block_rows = 256;
constexpr Index block_stride = block_rows + 8;  // Not a power of two, which would crowd a few sets of the cache.
constexpr Index left_block = 132;               // 270 KB, for the second-level cache.
constexpr Index right_block = 8;

float inverse_sd(double mean, double mean_square) {
    const double sd = scale_from_moments(mean, mean_square).sd;
    return sd > 0 ? static_cast<float>(1 / sd) : 0;
}

}  // namespace

void add_moments(const Design& design, std::span<const Term> left, std::span<const Term> right, bool upper, double* out,
                 Index stride) {
    MNM_ASSERT(stride >= std::ssize(right) && std::ssize(design.weights) == design.rows);
    const Buffer<double> lefts(std::min(left_block, std::ssize(left)) * block_stride);
    const Buffer<double> rights(right_block * block_stride);
    for (Index i = 0; i < std::ssize(left); i += left_block) {
        const Index height = std::min(left_block, std::ssize(left) - i);
        for (Index row = 0; row < design.rows; row += block_rows) {
            const Index length = std::min(block_rows, design.rows - row);
            for (Index k = 0; k < height; ++k) {
                write_term(design, left[i + k], row, length, true, lefts.data() + k * block_stride);
            }
            for (Index j = upper ? i : 0; j < std::ssize(right); j += right_block) {
                const Index width = std::min(right_block, std::ssize(right) - j);
                for (Index k = 0; k < width; ++k) {
                    write_term(design, right[j + k], row, length, false, rights.data() + k * block_stride);
                }
                const Index needed = upper ? std::min(height, j + width - i) : height;
                kernels().cross({lefts.data(), needed, block_stride}, {rights.data(), width, block_stride}, length,
                                out + i * stride + j, stride, false);
            }
        }
    }
}

std::vector<float> column_inverse_sds(const Design& design) {
    std::vector<float> table(design.layout->node_columns());
    const Buffer<double> scratch(design.rows);
    for (int column = 0; column < std::ssize(table); ++column) {
        write_term(design, {column}, 0, design.rows, true, scratch.data());
        table[column] = inverse_sd(kernels().dot(design.column(column), design.weights.data(), design.rows),
                                   kernels().dot(design.column(column), scratch.data(), design.rows));
    }
    return table;
}

std::vector<float> product_inverse_sds(const Design& design, int begin, int end) {
    const Index height = end - begin;
    const Index width = design.layout->node_columns() - begin;
    const auto moments = [&](bool squared) {
        std::vector<Term> terms;
        for (int column = begin; column < begin + width; ++column) terms.push_back({column, squared ? column : -1});
        std::vector<double> sums(height * width);
        add_moments(design, std::span(terms).first(height), terms, true, sums.data(), width);
        return sums;
    };
    const std::vector<double> means = moments(false);
    const std::vector<double> squares = moments(true);
    std::vector<float> table;
    for (Index i = 0; i < height; ++i) {
        for (Index j = i + 1; j < width; ++j) table.push_back(inverse_sd(means[i * width + j], squares[i * width + j]));
    }
    return table;
}

}  // namespace mnm
