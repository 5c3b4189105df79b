#pragma once

#include "solver/kernels/vectors.hpp"

namespace mnm::MNM_KERNEL_SET {

constexpr int sum_vectors = 64 / float_lanes;

/// Sums a(i) * b(i), for vectors that start at i, in 64 lanes.
float sum_products(Size length, const auto& a, const auto& b) {
    Floats sums[sum_vectors] = {};
    Size i = 0;
    const auto add = [&](Size at, int count) {
#pragma GCC unroll 16
        for (int v = 0; v < count; ++v, at += float_lanes) sums[v] = fused(a(at), b(at), sums[v]);
    };
    for (; i + 64 <= length; i += 64) add(i, sum_vectors);
    for (; i < length; i += 16) add(i, sum_vectors / 4);
    return total(sums);
}

inline float round_product(const float* a, const std::int16_t* b, Size length, std::int16_t* out) {
    const auto product = [=](Size i) { return load(a + i) * load(b + i); };
    const float sum = sum_products(length, product, product);
    const float unit = sum > 1e-20F ? __builtin_sqrtf(sum) / Kernels::rounded_norm : 0;
    const Floats scale = (unit > 0 ? 1 / unit : 0) - Floats{};
    // Adding 1.5 * 2^23 rounds to an integer, and leaves that in the lowest bits.
    const auto rounded = [&](Size i) {
        return reinterpret_cast<Integers>(fused(product(i), scale, 0x1.8p23F - Floats{}));
    };
#if defined(__AVX2__) && !defined(__AVX512F__)
    for (Size i = 0; i < length; i += 16) {
        const __m256i packed = _mm256_packus_epi32(reinterpret_cast<__m256i>(rounded(i) & 0xFFFF),
                                                   reinterpret_cast<__m256i>(rounded(i + 8) & 0xFFFF));
        store(out + i, _mm256_permute4x64_epi64(packed, 0xD8));
    }
#else
    for (Size i = 0; i < length; i += float_lanes) store(out + i, __builtin_convertvector(rounded(i), Shorts));
#endif
    return unit;
}

inline void add_floats(float factor, const float* a, Size length, float* out) {
    for (Size i = 0; i < length; i += float_lanes) store(out + i, fused(factor - Floats{}, load(a + i), load(out + i)));
}

inline void add_product(float factor, const float* a, const std::int16_t* b, Size length, float* out) {
    for (Size i = 0; i < length; i += float_lanes)
        store(out + i, fused(factor * load(a + i), load(b + i), load(out + i)));
}

inline float rough_sum(const float* a, const std::int16_t* b, const std::int16_t* c, Size length) {
    return sum_products(
        length, [=](Size i) { return load(a + i); }, [=](Size i) { return load(b + i) * load(c + i); });
}

/// Each lane of `sum` gains the dot product of the two 16-bit integers in that lane of `a` and of `b`.
template <bool Vnni>
Integers add_pair_products(Integers sum, Integers a, Integers b) {
#ifdef __AVX512F__
    if constexpr (Vnni) {
        // The intrinsic would need a source file of its own, and GCC 12 surrounds it with copies of the sum.
        asm("vpdpwssd %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));
        return sum;
    }
    return sum +
           reinterpret_cast<Integers>(_mm512_madd_epi16(reinterpret_cast<__m512i>(a), reinterpret_cast<__m512i>(b)));
#elif defined(__AVX2__)
    return sum +
           reinterpret_cast<Integers>(_mm256_madd_epi16(reinterpret_cast<__m256i>(a), reinterpret_cast<__m256i>(b)));
#elif defined(MNM_NEON)
    const int16x8_t left = vreinterpretq_s16_s32(a);
    const int16x8_t right = vreinterpretq_s16_s32(b);
    return sum + vpaddq_s32(vmull_s16(vget_low_s16(left), vget_low_s16(right)), vmull_high_s16(left, right));
#else
    for (int lane = 0; lane < float_lanes; ++lane) {
        sum[lane] +=
            static_cast<std::int16_t>(a[lane]) * static_cast<std::int16_t>(b[lane]) + (a[lane] >> 16) * (b[lane] >> 16);
    }
    return sum;
#endif
}

constexpr int scan_height = vector_bytes == 32 ? 6 : 12;  // Two sums a row must fit into the registers.

/// `rows` left columns times `Vectors` vectors of right columns. The time of a wide fit is mostly spent here.
template <bool Vnni, int Vectors, int Rows = scan_height>
void scan_tile(const std::int16_t* left, Size rows, const std::int16_t* const* right, Size pairs, float* out) {
    if constexpr (Rows > 1) {
        if (rows < Rows) return scan_tile<Vnni, Vectors, Rows - 1>(left, rows, right, pairs, out);
    }
    Integers sums[Rows * Vectors];
#pragma GCC unroll 24
    for (Integers& sum : sums) sum = Integers{};
    for (Size k = 0; k < pairs; ++k) {
        const auto first = load_as<Integers>(right[0] + 32 * k);
        const auto last = load_as<Integers>(right[Vectors - 1] + 32 * k);
#pragma GCC unroll 24
        for (int s = 0; s < Rows * Vectors; ++s) {
            const Integers pair = Integers{} + load_as<std::int32_t>(left + s / Vectors * Kernels::scan_stride + 2 * k);
            sums[s] = add_pair_products<Vnni>(sums[s], pair, s % Vectors == 0 ? first : last);
        }
    }
#pragma GCC unroll 24
    for (int s = 0; s < Rows * Vectors; ++s) {
        store(out + s / Vectors * Kernels::scan_width + s % Vectors * float_lanes,
              __builtin_convertvector(sums[s], Floats));
    }
}

template <bool Vnni>
void scan_panels(const std::int16_t* left, Size count, const std::int16_t* panels, Size begin, Size end, Size length,
                 float* out) {
    for (Size j = begin / float_lanes * float_lanes; j < end; j += 2 * float_lanes) {
        const bool both = j + float_lanes < end;
        const auto start = [&](Size column) { return panels + column / 16 * 16 * length + column % 16 * 2; };
        const std::int16_t* right[] = {start(j), start(both ? j + float_lanes : j)};
        for (Size i = 0; i < count; i += scan_height) {
            (both ? scan_tile<Vnni, 2> : scan_tile<Vnni, 1>)(left + i * Kernels::scan_stride, count - i, right,
                                                             length / 2, out + i * Kernels::scan_width + j);
        }
    }
}

inline Size next_reaching(const float* values, Size from, Size length, float limit) {
    for (; from + 2 * float_lanes <= length; from += 2 * float_lanes) {
        if (any((size_of(load(values + from)) >= limit) | (size_of(load(values + from + float_lanes)) >= limit))) break;
    }
    while (from < length && __builtin_fabsf(values[from]) < limit) ++from;
    return from;
}

inline float largest(const float* values, Size length) {
    Floats most = {};
    for (Size i = 0; i < length; i += float_lanes) {
        const Floats value = size_of(load(values + i));
        most = value > most ? value : most;
    }
    float result = 0;
    for (int lane = 0; lane < float_lanes; ++lane) result = most[lane] > result ? most[lane] : result;
    return result;
}

/// One vector of entries of a row of the grid.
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
    for (Size at = 0; at < row.length; at += float_lanes) {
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
                sum = fused(share - Floats{}, entries.gradient(s), sum);
                error = fused(__builtin_fabsf(share) - Floats{}, entries.error(s), error);
            }
            const Integers reaches = size_of(sum) + error >= combinations.margins[t];
            first = (reaches & (last < 0)) != 0 ? Integers{} + t : first;
            last = reaches != 0 ? Integers{} + t : last;
        }
        if (!any(last >= 0)) continue;
        for (int lane = 0; lane < float_lanes; ++lane) {
            if (last[lane] >= 0 && row.factors[at + lane] != 0) out[found++] = {at + lane, first[lane], last[lane]};
        }
    }
    return found;
}

}  // namespace mnm::MNM_KERNEL_SET
