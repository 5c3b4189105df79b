#pragma once

// The text of the kernels, which plain.cpp and avx2.cpp compile with different instruction sets. It
// calls nothing from the standard library: the linker might pick the AVX2 copy of an inline function for everyone.

#include "solver/kernels/kernels.hpp"

#ifdef __AVX2__
#include <immintrin.h>
#endif

namespace mnm::MNM_KERNEL_SET {

using Size = Kernels::Size;
using Doubles = double __attribute__((vector_size(32)));
using Floats = float __attribute__((vector_size(32)));
using Integers = std::int32_t __attribute__((vector_size(32)));
using Indices = std::int64_t __attribute__((vector_size(32)));

inline Doubles load(const double* from) {
    Doubles value;
    __builtin_memcpy(&value, from, sizeof value);
    return value;
}

inline Floats load(const float* from) {
    Floats value;
    __builtin_memcpy(&value, from, sizeof value);
    return value;
}

inline Floats load(const std::int16_t* from) {
#ifdef __AVX2__
    return _mm256_cvtepi32_ps(_mm256_cvtepi16_epi32(_mm_loadu_si128(reinterpret_cast<const __m128i*>(from))));
#else
    Floats value = {};
    for (int lane = 0; lane < 8; ++lane) value[lane] = from[lane];
    return value;
#endif
}

inline void store(double* to, Doubles value) {
    __builtin_memcpy(to, &value, sizeof value);
}

inline double total(Doubles lanes) {
    return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
}

inline float total(Floats lanes) {
    return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
}

inline Floats size_of(Floats values) {
    return reinterpret_cast<Floats>(reinterpret_cast<Integers>(values) & 0x7FFFFFFF);
}

/// Whether a comparison holds in some lane.
inline bool any(Integers holds) {
#ifdef __AVX2__
    return _mm256_movemask_ps(reinterpret_cast<__m256>(holds)) != 0;
#else
    return ((holds[0] | holds[4]) | (holds[1] | holds[5]) | (holds[2] | holds[6]) | (holds[3] | holds[7])) != 0;
#endif
}

/// `Rows` x 4 dot products in registers: 7 loads feed 12 multiply-adds.
template <int Rows>
void cross_tile(const double* a, Size a_stride, const double* const* b, Size columns, Size length, double* out,
                Size out_stride) {
    Doubles sums[Rows][4] = {};
    const Size whole = length & ~Size{3};
    for (Size k = 0; k < whole; k += 4) {
        Doubles left[Rows];
        for (int i = 0; i < Rows; ++i) left[i] = load(a + i * a_stride + k);
        for (int j = 0; j < 4; ++j) {
            const Doubles right = load(b[j] + k);
            for (int i = 0; i < Rows; ++i) sums[i][j] += left[i] * right;
        }
    }
    double results[Rows][4];
    for (int i = 0; i < Rows; ++i) {
        for (int j = 0; j < 4; ++j) results[i][j] = total(sums[i][j]);
    }
    for (int i = 0; i < Rows; ++i) {
        for (Size j = 0; j < columns; ++j) {
            double sum = results[i][j];
            for (Size k = whole; k < length; ++k) sum += a[i * a_stride + k] * b[j][k];
            out[i * out_stride + j] += sum;
        }
    }
}

inline void cross(Kernels::Columns a, Kernels::Columns b, Size length, double* out, Size out_stride, bool upper) {
    for (Size j = 0; j < b.count; j += 4) {
        const Size columns = b.count - j < 4 ? b.count - j : 4;
        const double* right[4];
        for (Size k = 0; k < 4; ++k) right[k] = b.data + (j + (k < columns ? k : 0)) * b.stride;
        const Size rows = upper && j + 4 < a.count ? j + 4 : a.count;
        for (Size i = 0; i < rows; i += 3) {
            const auto tile = rows - i >= 3 ? cross_tile<3> : rows - i == 2 ? cross_tile<2> : cross_tile<1>;
            tile(a.data + i * a.stride, a.stride, right, columns, length, out + i * out_stride + j, out_stride);
        }
    }
}

template <int Vectors>
void add_strip(Kernels::Columns a, const double* factors, Size at, double* out) {
    Doubles sums[Vectors];
    for (int v = 0; v < Vectors; ++v) sums[v] = load(out + at + 4 * v);
    for (Size k = 0; k < a.count; ++k) {
        for (int v = 0; v < Vectors; ++v) sums[v] += factors[k] * load(a.data + k * a.stride + at + 4 * v);
    }
    for (int v = 0; v < Vectors; ++v) store(out + at + 4 * v, sums[v]);
}

inline void add_columns(Kernels::Columns a, const double* factors, Size length, double* out) {
    Size at = 0;
    for (; at + 32 <= length; at += 32) add_strip<8>(a, factors, at, out);
    for (; at + 16 <= length; at += 16) add_strip<4>(a, factors, at, out);
    for (; at + 4 <= length; at += 4) add_strip<1>(a, factors, at, out);
    for (; at < length; ++at) {
        for (Size k = 0; k < a.count; ++k) out[at] += factors[k] * a.data[k * a.stride + at];
    }
}

inline void multiply(const double* a, const double* b, const double* c, Size length, double* out) {
    if (c == nullptr) {
        for (Size i = 0; i < length; ++i) out[i] = a[i] * b[i];
    } else {
        for (Size i = 0; i < length; ++i) out[i] = a[i] * b[i] * c[i];
    }
}

inline double dot(const double* a, const double* b, Size length) {
    Doubles sums[4] = {};
    Size i = 0;
    for (; i + 16 <= length; i += 16) {
        for (int v = 0; v < 4; ++v) sums[v] += load(a + i + 4 * v) * load(b + i + 4 * v);
    }
    double sum = total((sums[0] + sums[1]) + (sums[2] + sums[3]));
    for (; i < length; ++i) sum += a[i] * b[i];
    return sum;
}

inline void scale(double factor, Size length, double* values) {
    for (Size i = 0; i < length; ++i) values[i] *= factor;
}

inline Size count_above(const double* values, Size length, double limit) {
    Size count = 0;
    for (Size i = 0; i < length; ++i) count += __builtin_fabs(values[i]) > limit ? 1 : 0;
    return count;
}

// log 2 in two parts; the first has so few bits that its product with an exponent is exact.
constexpr double log2_head = 0x1.62e42feep-1;
constexpr double log2_tail = 0x1.a39ef35793c76p-33;

/// 2^k exp(r) with |r| <= log(2) / 2, by Taylor's series to the power 12. Unlike the C library's, it vectorises.
[[gnu::always_inline]] inline double series_exp(double x) {
    x = x < -300 ? -300 : x;
    x = x > 300 ? 300 : x;
    constexpr double rounder = 0x1.8p52;  // Adding it rounds to an integer, and leaves that in the lowest bits.
    const double shifted = x * 0x1.71547652b82fep0 + rounder;
    const double k = shifted - rounder;
    const double r = (x - k * log2_head) - k * log2_tail;
    const double r2 = r * r;
    const double r4 = r2 * r2;
    const double low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
    const double middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
    const double high = (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600);
    const double sum = 1 + (r + r2 * (low + r4 * (middle + r4 * high)));
    return sum * __builtin_bit_cast(double, (__builtin_bit_cast(std::uint64_t, shifted) + 1023) << 52);
}

/// k log 2 + 2 atanh((m - 1) / (m + 1)) for x = 2^k m with m between sqrt(1/2) and sqrt(2).
[[gnu::always_inline]] inline double series_log(double x) {
    constexpr auto root_half = __builtin_bit_cast(std::uint64_t, 0x1.6a09e667f3bcdp-1);
    const std::uint64_t bits =
        __builtin_bit_cast(std::uint64_t, x) + (__builtin_bit_cast(std::uint64_t, 1.0) - root_half);
    const double k =
        __builtin_bit_cast(double, (bits >> 52) | __builtin_bit_cast(std::uint64_t, 0x1p52)) - (0x1p52 + 1023);
    const auto m = __builtin_bit_cast(double, (bits & ((std::uint64_t{1} << 52) - 1)) + root_half);
    const double s = (m - 1) / (m + 1);
    const double s2 = s * s;
    const double s4 = s2 * s2;
    const double s8 = s4 * s4;
    const double low = (2.0 / 3 + s2 * (2.0 / 5)) + s4 * (2.0 / 7 + s2 * (2.0 / 9));
    const double high = (2.0 / 11 + s2 * (2.0 / 13)) + s4 * (2.0 / 15 + s2 * (2.0 / 17)) + s8 * (2.0 / 19);
    return k * log2_head + (s * (2 + s2 * (low + s8 * high)) + k * log2_tail);
}

inline void exp_rows(const double* in, Size length, double* out) {
    for (Size i = 0; i < length; ++i) out[i] = series_exp(in[i]);
}

inline void log_rows(const double* in, Size length, double* out) {
    for (Size i = 0; i < length; ++i) out[i] = series_log(in[i]);
}

inline void logistic_rows(const double* eta, const double* y, Size length, double* mean, double* loss) {
    // The processor overlaps the iterations of two short loops better than those of one long loop.
    for (Size i = 0; i < length; ++i) mean[i] = series_exp(-__builtin_fabs(eta[i]));
    for (Size i = 0; i < length; ++i) {
        const double odds = mean[i];
        const double x = eta[i];
        loss[i] = series_log(1 + odds) + ((x + __builtin_fabs(x)) / 2 - y[i] * x);
        mean[i] = (x > 0 ? 1 : odds) / (1 + odds);
    }
}

inline Size next_entry(const double* base, const double* slope, const double* penalty, Size length, double tiny,
                       double* lambda) {
    Doubles best = {};
    Indices best_at = {-1, -1, -1, -1};
    Indices at = {0, 1, 2, 3};
    const Doubles least_room = Doubles{} + 1e-300;
    for (Size j = 0; j < length; j += 4, at += 4) {
        const Doubles value = load(base + j);
        const Doubles size = value < 0 ? -value : value;
        const Doubles room = load(penalty + j) - (value < 0 ? -load(slope + j) : load(slope + j));
        const Doubles ratio = size > tiny ? size / (room > least_room ? room : least_room) : Doubles{};
        best_at = ratio > best ? at : best_at;
        best = ratio > best ? ratio : best;
    }
    int lane = 0;
    for (int other = 1; other < 4; ++other) {
        if (best[other] > best[lane] || (best[other] == best[lane] && best_at[other] < best_at[lane])) lane = other;
    }
    *lambda = best[lane];
    return best_at[lane];
}

inline float round_product(const float* a, const std::int16_t* b, Size length, std::int16_t* out) {
    float products[Kernels::scan_rows];
    Floats squares[2] = {};
    for (Size i = 0; i < length; i += 16) {
        for (int v = 0; v < 2; ++v) {
            const Floats product = load(a + i + 8 * v) * load(b + i + 8 * v);
            squares[v] += product * product;
            __builtin_memcpy(products + i + 8 * v, &product, sizeof product);
        }
    }
    const float sum = total(squares[0] + squares[1]);
    const float unit = sum > 1e-20F ? __builtin_sqrtf(sum) / Kernels::rounded_norm : 0;
    const float scale = unit > 0 ? 1 / unit : 0;
#ifdef __AVX2__
    for (Size k = 0; k < length; k += 16) {
        const __m256i low = _mm256_cvtps_epi32(_mm256_loadu_ps(products + k) * scale);
        const __m256i high = _mm256_cvtps_epi32(_mm256_loadu_ps(products + k + 8) * scale);
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(out + k),
                            _mm256_permute4x64_epi64(_mm256_packs_epi32(low, high), 0xD8));
    }
#else
    for (Size k = 0; k < length; ++k) out[k] = static_cast<std::int16_t>(__builtin_lrintf(products[k] * scale));
#endif
    return unit;
}

inline float rough_sum(const float* a, const std::int16_t* b, const std::int16_t* c, Size length) {
    Floats sums[2] = {};
    for (Size i = 0; i < length; i += 16) {
        for (int v = 0; v < 2; ++v) sums[v] += load(a + i + 8 * v) * (load(b + i + 8 * v) * load(c + i + 8 * v));
    }
    return total(sums[0] + sums[1]);
}

#ifdef __AVX2__

struct RowSums {
    Integers low = {};
    Integers high = {};
};

/// Per pair of rows, 2 loads and `Count` broadcasts feed 2 * `Count` instructions of 16 multiply-adds each.
template <int Count, bool Half>
void scan_tile(const std::int16_t* left, Size stride, const std::int16_t* panel, Size pairs, float* out) {
    // Named sums stay in registers. GCC keeps an array of them in memory, at half the speed.
    RowSums s0, s1, s2, s3, s4, s5;
    const auto each_row = [&](const auto& step) {
        step(s0, 0);
        if constexpr (Count > 1) step(s1, 1);
        if constexpr (Count > 2) step(s2, 2);
        if constexpr (Count > 3) step(s3, 3);
        if constexpr (Count > 4) step(s4, 4);
        if constexpr (Count > 5) step(s5, 5);
    };
#pragma GCC unroll 2
    for (Size k = 0; k < pairs; ++k) {
        const __m256i low = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(panel + 32 * k));
        const __m256i high = Half ? low : _mm256_loadu_si256(reinterpret_cast<const __m256i*>(panel + 32 * k + 16));
        each_row([&](RowSums& sums, int i) {
            std::int32_t pair = 0;
            __builtin_memcpy(&pair, left + i * stride + 2 * k, sizeof pair);
            const __m256i both = _mm256_set1_epi32(pair);
            sums.low += reinterpret_cast<Integers>(_mm256_madd_epi16(both, low));
            if constexpr (!Half) sums.high += reinterpret_cast<Integers>(_mm256_madd_epi16(both, high));
        });
    }
    each_row([&](const RowSums& sums, int i) {
        _mm256_storeu_ps(out + 16 * i, __builtin_convertvector(sums.low, __m256));
        if constexpr (!Half) _mm256_storeu_ps(out + 16 * i + 8, __builtin_convertvector(sums.high, __m256));
    });
}

template <bool Half>
constexpr decltype(&scan_tile<1, Half>) scan_tiles[] = {scan_tile<1, Half>, scan_tile<2, Half>, scan_tile<3, Half>,
                                                        scan_tile<4, Half>, scan_tile<5, Half>, scan_tile<6, Half>};

inline void scan_panel(const std::int16_t* left, Size count, Size stride, const std::int16_t* panel, bool half,
                       Size pairs, float* out) {
    (half ? scan_tiles<true> : scan_tiles<false>)[count - 1](left, stride, panel, pairs, out);
}

#else

inline void scan_panel(const std::int16_t* left, Size count, Size stride, const std::int16_t* panel, bool half,
                       Size pairs, float* out) {
    const int columns = half ? 8 : 16;
    for (Size i = 0; i < count; ++i) {
        std::int32_t sums[16] = {};
        for (Size k = 0; k < pairs; ++k) {
            const std::int16_t* pair = left + i * stride + 2 * k;
            for (int j = 0; j < columns; ++j)
                sums[j] += pair[0] * panel[32 * k + 2 * j] + pair[1] * panel[32 * k + 2 * j + 1];
        }
        for (int j = 0; j < columns; ++j) out[16 * i + j] = static_cast<float>(sums[j]);
    }
}

#endif

inline Size next_reaching(const float* values, Size from, Size length, float limit) {
    for (; from + 16 <= length; from += 16) {
        if (any((size_of(load(values + from)) >= limit) | (size_of(load(values + from + 8)) >= limit))) break;
    }
    while (from < length && __builtin_fabsf(values[from]) < limit) ++from;
    return from;
}

inline float largest(const float* values, Size length) {
    Floats most = {};
    for (Size i = 0; i < length; i += 8) {
        const Floats value = size_of(load(values + i));
        most = value > most ? value : most;
    }
    float result = 0;
    for (int lane = 0; lane < 8; ++lane) result = most[lane] > result ? most[lane] : result;
    return result;
}

/// Eight entries of a row of the grid.
struct EntryGroup {
    const Kernels::GridRow& row;
    Size at;
    Floats scale = load(row.factors + at) * load(row.norms + at);

    [[nodiscard]] Floats gradient(Size s) const { return load(row.scans[s].gradients + at); }
    [[nodiscard]] Floats error(Size s) const {
        const Floats rounding = row.scans[s].error * scale;
        return gradient(s) == 0 ? rounding + row.scans[s].omitted : rounding;
    }
};

inline Size find_suspects(const Kernels::GridRow& row, const Kernels::Combinations& combinations,
                          Kernels::Suspect* out) {
    Size found = 0;
    for (Size at = 0; at < row.length; at += 8) {
        const EntryGroup entries{row, at};
        Integers unsafe = {};
        for (Size s = 0; s < row.scan_count; ++s) {
            unsafe |= size_of(entries.gradient(s)) + entries.error(s) >= combinations.safe * row.scans[s].reference;
        }
        if (!any(unsafe)) continue;

        Integers first = {};
        Integers last = first - 1;
        for (int t = 0; t < combinations.count; ++t) {
            Floats sum = {};
            Floats error = {};
            for (Size s = 0; s < row.scan_count; ++s) {
                const float share = combinations.shares[s * combinations.count + t];
                sum += share * entries.gradient(s);
                error += __builtin_fabsf(share) * entries.error(s);
            }
            const Integers reaches = size_of(sum) + error >= combinations.margins[t];
            first = (reaches & (last < 0)) != 0 ? Integers{} + t : first;
            last = reaches != 0 ? Integers{} + t : last;
        }
        if (!any(last >= 0)) continue;
        for (int lane = 0; lane < 8; ++lane) {
            if (last[lane] >= 0 && row.factors[at + lane] != 0) out[found++] = {at + lane, first[lane], last[lane]};
        }
    }
    return found;
}

constexpr Kernels table(const char* name) {
    return {name,        cross,      add_columns,   multiply,      dot,          scale,
            count_above, exp_rows,   log_rows,      logistic_rows, next_entry,   round_product,
            rough_sum,   scan_panel, next_reaching, largest,       find_suspects};
}

}  // namespace mnm::MNM_KERNEL_SET
