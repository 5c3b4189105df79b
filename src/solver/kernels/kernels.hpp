#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace mnm {

/// The inner loops, compiled once for each instruction set and chosen at run time. Each result is summed in a fixed
/// order that depends neither on the shape of the call nor on the width of the vectors, so AVX2 and AVX-512 give the
/// same bits. No pointer needs alignment.
struct Kernels {
    using Size = std::ptrdiff_t;

    /// Columns of `length` numbers, `stride` apart.
    struct Columns {
        const double* data;
        Size count;
        Size stride;
    };

    /// The non-zero elements of a vector.
    struct Sparse {
        const int* indices;
        const double* values;
        Size count;
    };

    /// One scan's gradients in a row of a `TermGrid` (screen/screen.hpp explains the terms). Each is off by at most
    /// `error` times its factor and its column's norm, and by `omitted` more if it is stored as 0.
    struct ScannedRow {
        const float* gradients;
        float error;
        float omitted;
        float reference;  ///< The size that the gradients of this scan are measured against.
    };

    struct GridRow {
        const ScannedRow* scans;
        Size scan_count;
        const float* factors;  ///< 0 for an entry that is no candidate.
        const float* norms;
        Size length;  ///< A multiple of 16.
    };

    /// `count` residuals, written as linear combinations of the scanned ones.
    struct Combinations {
        const float* shares;   ///< [s * count + t] is the coefficient of scan s in residual t.
        const float* margins;  ///< Per residual, the optimality bound less the norm of the remainder.
        Size count;
        float safe;  ///< A term whose gradient is below this fraction of every scan's reference size cannot violate.
    };

    /// A term that may violate its optimality bound, and the first and the last residual at which it may.
    struct Suspect {
        Size entry;
        int first;
        int last;
    };

    const char* name;

    /// out[i * out_stride + j] += a_i . b_j. With `upper`, only j >= i is sure to be.
    void (*cross)(Columns a, Columns b, Size length, double* out, Size out_stride, bool upper);
    /// out += sum_k factors[k] * a_k.
    void (*add_columns)(Columns a, const double* factors, Size length, double* out);
    /// out = a * b * c, element by element; `c` may be null.
    void (*multiply)(const double* a, const double* b, const double* c, Size length, double* out);
    double (*dot)(const double* a, const double* b, Size length);
    /// out = sum_k rows.values[k] * (row rows.indices[k] of the table). A row has `width` numbers, a multiple of 8.
    void (*gather_rows)(Sparse rows, const double* table, Size width, double* out);
    /// The reverse: adds rows.values[k] * factor * values to row rows.indices[k] of the table.
    void (*scatter_rows)(const Sparse& rows, double factor, const double* values, Size width, double* table);
    /// values *= factor.
    void (*scale)(double factor, Size length, double* values);
    /// How many values exceed `limit` in size.
    Size (*count_above)(const double* values, Size length, double limit);

    /// The next four are accurate to a few units in the last place. The argument of `exp` counts as at most 300 in
    /// size, so that sums and products of the results stay finite; that of `log` is a positive, normal number.
    void (*exp)(const double* in, Size length, double* out);
    void (*log)(const double* in, Size length, double* out);
    /// mean = 1 / (1 + exp(-eta)) and loss = log(1 + exp(eta)) - y eta.
    void (*logistic)(const double* eta, const double* y, Size length, double* mean, double* loss);
    /// The same for `count` categories, each with a column of `length` in `eta`, in the indicators `y` and in `mean`.
    void (*softmax)(const double* eta, const double* y, Size count, Size length, double* mean, double* loss);

    /// The first j with the largest |base_j| / (penalty_j - sign(base_j) slope_j), which is stored in `lambda`; -1 if
    /// no |base_j| exceeds `tiny`. `length` is a multiple of 8, and an infinite penalty leaves j out.
    Size (*next_entry)(const double* base, const double* slope, const double* penalty, Size length, double tiny,
                       double* lambda);

    /// out = round(a * b / unit), with the unit (returned) that gives `out` the norm `rounded_norm`. `length` is a
    /// multiple of 16 up to `scan_rows`. A product whose norm is below 1e-10 becomes 0.
    float (*round_product)(const float* a, const std::int16_t* b, Size length, std::int16_t* out);
    /// out += factor * a, and out += factor * a * b; `length` is a multiple of 16.
    void (*add_floats)(float factor, const float* a, Size length, float* out);
    void (*add_product)(float factor, const float* a, const std::int16_t* b, Size length, float* out);
    /// The sum of a * b * c in single precision; `length` is a multiple of 16.
    float (*rough_sum)(const float* a, const std::int16_t* b, const std::int16_t* c, Size length);
    /// out[i * scan_width + j] = left_i . right_j, at least for `begin` <= j < `end` <= `scan_width`. The `count` left
    /// columns are `scan_stride` apart. The right ones lie in panels of 16, each stored as [pair of rows][column][2].
    void (*scan_panels)(const std::int16_t* left, Size count, const std::int16_t* panels, Size begin, Size end,
                        Size length, float* out);
    /// The first index from `from` on of a value whose size is `limit` or more; `length` if there is none.
    Size (*next_reaching)(const float* values, Size from, Size length, float limit);
    /// The largest size among a multiple of 16 values.
    float (*largest)(const float* values, Size length);
    /// Lists the entries at which, for some residual t,  |sum_s share_st gradient_s| + sum_s |share_st| error_s reaches
    /// margin_t, and returns their number.
    Size (*find_suspects)(const GridRow& row, const Combinations& combinations, Suspect* out);

    static constexpr Size scan_rows = 2048;
    static constexpr Size scan_stride = scan_rows + 32;
    static constexpr Size scan_width = 32;
    /// Fits 16 bits, and by Cauchy-Schwarz keeps a dot product of two such columns within 32.
    static constexpr float rounded_norm = 32000;
};

/// The kernels that this processor runs, the fastest last.
[[nodiscard]] std::vector<const Kernels*> supported_kernels();
/// The fastest of them, or those that the environment variable MNM_KERNELS names.
[[nodiscard]] const Kernels& kernels();

extern const Kernels plain_kernels, avx2_kernels, avx512_kernels, vnni_kernels, neon_kernels;

}  // namespace mnm
