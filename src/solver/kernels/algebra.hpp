#pragma once

#include "solver/kernels/vectors.hpp"

namespace mnm::MNM_KERNEL_SET {

// `cross` sums each dot product in four lanes. A vector of AVX-512 therefore serves two right columns at once.
#ifdef __AVX512F__
using Quads = Doubles;
constexpr int tile_height = 6;
constexpr int tile_width = 8;

inline Quads left_quads(const double* from) {
    return _mm512_maskz_broadcast_f64x4(0xFF, _mm256_loadu_pd(from));
}
inline Quads right_quads(const double* const* columns, int j, Size k) {
    return _mm512_mask_broadcast_f64x4(left_quads(columns[2 * j] + k), 0xF0, _mm256_loadu_pd(columns[2 * j + 1] + k));
}
inline Quads add_pairs(Quads a, Quads b) {
    return __builtin_shufflevector(a, b, 0, 1, 4, 5, 8, 9, 12, 13) +
           __builtin_shufflevector(a, b, 2, 3, 6, 7, 10, 11, 14, 15);
}
inline Quads add_neighbours(Quads a, Quads b) {
    return __builtin_shufflevector(a, b, 0, 2, 4, 6, 8, 10, 12, 14) +
           __builtin_shufflevector(a, b, 1, 3, 5, 7, 9, 11, 13, 15);
}
#else
using Quads = double __attribute__((vector_size(32)));
constexpr int tile_height = 3;
constexpr int tile_width = 4;

inline Quads left_quads(const double* from) {
    return load_as<Quads>(from);
}
inline Quads right_quads(const double* const* columns, int j, Size k) {
    return load_as<Quads>(columns[j] + k);
}
inline Quads add_pairs(Quads a, Quads b) {
    return __builtin_shufflevector(a, b, 0, 1, 4, 5) + __builtin_shufflevector(a, b, 2, 3, 6, 7);
}
inline Quads add_neighbours(Quads a, Quads b) {
    return __builtin_shufflevector(a, b, 0, 2, 4, 6) + __builtin_shufflevector(a, b, 1, 3, 5, 7);
}
#endif

/// `rows` x `tile_width` dot products, whose sums stay in registers.
template <int Rows = tile_height>
void cross_tile(const double* a, Size a_stride, Size rows, const double* const* b, Size columns, Size length,
                double* out, Size out_stride) {
    if constexpr (Rows > 1) {
        if (rows < Rows) return cross_tile<Rows - 1>(a, a_stride, rows, b, columns, length, out, out_stride);
    }
    Quads sums[Rows][4] = {};
    const Size whole = length & ~Size{3};
    for (Size k = 0; k < whole; k += 4) {
        if constexpr (tile_height > 4) {
            Quads right[4];
            for (int j = 0; j < 4; ++j) right[j] = right_quads(b, j, k);
            for (int i = 0; i < Rows; ++i) {
                const Quads left = left_quads(a + i * a_stride + k);
                for (int j = 0; j < 4; ++j) sums[i][j] = fused(left, right[j], sums[i][j]);
            }
        } else {
            for (int j = 0; j < 4; ++j) {
                const Quads right = right_quads(b, j, k);
                for (int i = 0; i < Rows; ++i) sums[i][j] = fused(left_quads(a + i * a_stride + k), right, sums[i][j]);
            }
        }
    }
    Quads results[Rows];
#pragma GCC unroll 6
    for (int i = 0; i < Rows; ++i)
        results[i] = add_neighbours(add_pairs(sums[i][0], sums[i][1]), add_pairs(sums[i][2], sums[i][3]));
    for (int i = 0; i < Rows; ++i, out += out_stride) {
        if (columns == tile_width && whole == length) {
            store(out, load_as<Quads>(out) + results[i]);
            continue;
        }
        for (Size j = 0; j < columns; ++j) {
            double sum = results[i][j];
            for (Size k = whole; k < length; ++k) sum = fused(a[i * a_stride + k], b[j][k], sum);
            out[j] += sum;
        }
    }
}

inline void cross(Kernels::Columns a, Kernels::Columns b, Size length, double* out, Size out_stride, bool upper) {
    for (Size j = 0; j < b.count; j += tile_width) {
        const Size columns = b.count - j < tile_width ? b.count - j : tile_width;
        const double* right[tile_width];
        for (Size k = 0; k < tile_width; ++k) right[k] = b.data + (j + (k < columns ? k : 0)) * b.stride;
        const Size rows = upper && j + tile_width < a.count ? j + tile_width : a.count;
        for (Size i = 0; i < rows; i += tile_height) {
            cross_tile(a.data + i * a.stride, a.stride, rows - i, right, columns, length, out + i * out_stride + j,
                       out_stride);
        }
    }
}

/// Works on strips of `Vectors` vectors from `at` on, and then on shorter ones.
template <int Vectors>
void add_strips(Kernels::Columns a, const double* factors, Size at, Size length, double* out) {
    for (; at + Vectors * double_lanes <= length; at += Vectors * double_lanes) {
        Doubles sums[Vectors];
        for (int v = 0; v < Vectors; ++v) sums[v] = load(out + at + v * double_lanes);
        for (Size k = 0; k < a.count; ++k) {
            const double* column = a.data + k * a.stride + at;
            for (int v = 0; v < Vectors; ++v)
                sums[v] = fused(all(factors[k]), load(column + v * double_lanes), sums[v]);
        }
        for (int v = 0; v < Vectors; ++v) store(out + at + v * double_lanes, sums[v]);
    }
    if constexpr (Vectors > 1) {
        add_strips<Vectors / 2>(a, factors, at, length, out);
    } else {
        for (Size k = 0; at < length && k < a.count; ++k) {
            for (Size i = at; i < length; ++i) out[i] = fused(factors[k], a.data[k * a.stride + i], out[i]);
        }
    }
}

inline void add_columns(Kernels::Columns a, const double* factors, Size length, double* out) {
    add_strips<8>(a, factors, 0, length, out);
}

inline void multiply(const double* a, const double* b, const double* c, Size length, double* out) {
    if (c == nullptr) {
        for (Size i = 0; i < length; ++i) out[i] = a[i] * b[i];
    } else {
        for (Size i = 0; i < length; ++i) out[i] = a[i] * b[i] * c[i];
    }
}

inline double dot(const double* a, const double* b, Size length) {
    constexpr int vectors = 32 / double_lanes;
    Doubles sums[vectors] = {};
    Size i = 0;
    const auto add = [&](Size at, int count) {
#pragma GCC unroll 16
        for (int v = 0; v < count; ++v, at += double_lanes) sums[v] = fused(load(a + at), load(b + at), sums[v]);
    };
    for (; i + 32 <= length; i += 32) add(i, vectors);
    for (; i + 8 <= length; i += 8) add(i, vectors / 4);
    double rest = 0;
    for (; i < length; ++i) rest = fused(a[i], b[i], rest);
    return total(sums) + rest;
}

inline void gather_rows(Kernels::Sparse rows, const double* table, Size width, double* out) {
    for (Size at = 0; at < width; at += double_lanes) {
        Doubles sums[4] = {};
        const auto add = [&](Size k, Doubles& sum) {
            sum = fused(all(rows.values[k]), load(table + rows.indices[k] * width + at), sum);
        };
        Size k = 0;
        for (; k + 4 <= rows.count; k += 4) {
            for (int v = 0; v < 4; ++v) add(k + v, sums[v]);
        }
        for (; k < rows.count; ++k) add(k, sums[0]);
        store(out + at, (sums[0] + sums[1]) + (sums[2] + sums[3]));
    }
}

/// Works on strips of `Vectors` vectors from `at` on, and then on shorter ones.
template <int Vectors>
void scatter_strips(const Kernels::Sparse& list, double factor, const double* values, Size at, Size width,
                    double* table) {
    const Kernels::Sparse rows = list;  // A copy, which the stores below cannot change.
    for (; at + Vectors * double_lanes <= width; at += Vectors * double_lanes) {
        Doubles strip[Vectors];
        for (int v = 0; v < Vectors; ++v) strip[v] = factor * load(values + at + v * double_lanes);
        for (Size k = 0; k < rows.count; ++k) {
            const Doubles value = all(rows.values[k]);
            double* row = table + rows.indices[k] * width + at;
            for (int v = 0; v < Vectors; ++v, row += double_lanes) store(row, fused(value, strip[v], load(row)));
        }
    }
    if constexpr (Vectors > 1) {
        if (at < width) scatter_strips<Vectors / 2>(list, factor, values, at, width, table);
    }
}

inline void scatter_rows(const Kernels::Sparse& rows, double factor, const double* values, Size width, double* table) {
    (width == double_lanes       ? scatter_strips<1>
     : width == 2 * double_lanes ? scatter_strips<2>
                                 : scatter_strips<4>)(rows, factor, values, 0, width, table);
}

inline void scale(double factor, Size length, double* values) {
    for (Size i = 0; i < length; ++i) values[i] *= factor;
}

inline Size count_above(const double* values, Size length, double limit) {
    Size count = 0;
    for (Size i = 0; i < length; ++i) count += __builtin_fabs(values[i]) > limit ? 1 : 0;
    return count;
}

inline Size next_entry(const double* base, const double* slope, const double* penalty, Size length, double tiny,
                       double* lambda) {
    Doubles best = {};
    Indices best_at = Indices{} - 1;
    Indices at = {};
    for (int lane = 0; lane < double_lanes; ++lane) at[lane] = lane;
    const Doubles least_room = all(1e-300);
    for (Size j = 0; j < length; j += double_lanes, at += double_lanes) {
        const Doubles value = load(base + j);
        const Doubles size = size_of(value);
        const Doubles room = load(penalty + j) - (value < 0 ? -load(slope + j) : load(slope + j));
        const Doubles ratio = size > tiny ? size / (room > least_room ? room : least_room) : Doubles{};
        best_at = ratio > best ? at : best_at;
        best = ratio > best ? ratio : best;
    }
    int lane = 0;
    for (int other = 1; other < double_lanes; ++other) {
        if (best[other] > best[lane] || (best[other] == best[lane] && best_at[other] < best_at[lane])) lane = other;
    }
    *lambda = best[lane];
    return best_at[lane];
}

}  // namespace mnm::MNM_KERNEL_SET
