#pragma once

#include "solver/kernels/vectors.hpp"

namespace mnm::MNM_KERNEL_SET {

using Bits = std::uint64_t __attribute__((vector_size(vector_bytes)));

// log 2 in two parts; the first has so few bits that its product with an exponent is exact.
constexpr double log2_head = 0x1.62e42feep-1;
constexpr double log2_tail = 0x1.a39ef35793c76p-33;

/// c[0] + c[1] x + c[2] x^2 + ..., with the even and the odd powers in two chains that the processor can overlap.
template <int Count>
Doubles polynomial(Doubles x, const double (&c)[Count]) {
    Doubles chains[2] = {};
#pragma GCC unroll 16
    for (int i = Count - 1; i >= 0; --i)
        chains[i % 2] = i + 2 < Count ? fused(chains[i % 2], x * x, all(c[i])) : all(c[i]);
    return fused(chains[1], x, chains[0]);
}

/// 2^k exp(r) with |r| <= log(2) / 2, by Taylor's series to the power 12. The C library takes several times as long.
inline Doubles series_exp(Doubles x) {
    x = x < -300 ? all(-300) : x;
    x = x > 300 ? all(300) : x;
    constexpr double rounder = 0x1.8p52;  // Adding it rounds to an integer, and leaves that in the lowest bits.
    const Doubles shifted = fused(x, all(0x1.71547652b82fep0), all(rounder));
    const Doubles k = shifted - rounder;
    const Doubles r = fused(k, all(-log2_tail), fused(k, all(-log2_head), x));
    const Doubles rest = polynomial(r, {1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320,
                                        1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600});
    return (1 + fused(r * r, rest, r)) * reinterpret_cast<Doubles>((reinterpret_cast<Bits>(shifted) + 1023) << 52);
}

/// k log 2 + 2 atanh((m - 1) / (m + 1)) for x = 2^k m with m between sqrt(1/2) and sqrt(2).
inline Doubles series_log(Doubles x) {
    const auto bits_of = [](double value) { return __builtin_bit_cast(std::uint64_t, value); };
    const std::uint64_t root_half = bits_of(0x1.6a09e667f3bcdp-1);
    const Bits bits = reinterpret_cast<Bits>(x) + (bits_of(1) - root_half);
    const Doubles k = reinterpret_cast<Doubles>((bits >> 52) | bits_of(0x1p52)) - (0x1p52 + 1023);
    const auto m = reinterpret_cast<Doubles>((bits & ((std::uint64_t{1} << 52) - 1)) + root_half);
    const Doubles s = (m - 1) / (m + 1);
    const Doubles rest =
        polynomial(s * s, {2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19});
    return fused(k, all(log2_head), fused(s, fused(s * s, rest, all(2)), k * log2_tail));
}

/// Calls step(read, write) for each vector of some columns. The last may be filled only in part.
void for_each_vector(Size length, const auto& step) {
    Size i = 0;
    for (; i + double_lanes <= length; i += double_lanes) {
        step([i](const double* column) { return load(column + i); },
             [i](double* column, Doubles value) { store(column + i, value); });
    }
    if (i == length) return;
    const auto read = [&](const double* column) {
        Doubles value = all(1);
        __builtin_memcpy(&value, column + i, (length - i) * sizeof(double));
        return value;
    };
    step(read,
         [&](double* column, Doubles value) { __builtin_memcpy(column + i, &value, (length - i) * sizeof(double)); });
}

inline void exp_rows(const double* in, Size length, double* out) {
    for_each_vector(length, [=](auto read, auto write) { write(out, series_exp(read(in))); });
}

inline void log_rows(const double* in, Size length, double* out) {
    for_each_vector(length, [=](auto read, auto write) { write(out, series_log(read(in))); });
}

inline void logistic_rows(const double* eta, const double* y, Size length, double* mean, double* loss) {
    // The processor overlaps the iterations of two short loops better than those of one long loop.
    for_each_vector(length, [=](auto read, auto write) { write(mean, series_exp(-size_of(read(eta)))); });
    for_each_vector(length, [=](auto read, auto write) {
        const Doubles odds = read(mean);
        const Doubles x = read(eta);
        write(loss, series_log(1 + odds) + ((x + size_of(x)) / 2 - read(y) * x));
        write(mean, (x > 0 ? all(1) : odds) / (1 + odds));
    });
}

inline void softmax_rows(const double* eta, const double* y, Size count, Size length, double* mean, double* loss) {
    // The predictors are taken relative to each row's largest, so that no exponential overflows.
    for_each_vector(length, [=](auto read, auto write) {
        Doubles top = read(eta);
        for (Size k = length; k < count * length; k += length) top = read(eta + k) > top ? read(eta + k) : top;
        Doubles sum = {};
        Doubles own = {};
        for (Size k = 0; k < count * length; k += length) {
            const Doubles log_odds = read(eta + k) - top;
            const Doubles odds = series_exp(log_odds);
            write(mean + k, odds);
            sum += odds;
            own = fused(read(y + k), log_odds, own);
        }
        const Doubles inverse = 1 / sum;
        for (Size k = 0; k < count * length; k += length) write(mean + k, read(mean + k) * inverse);
        write(loss, series_log(sum) - own);
    });
}

}  // namespace mnm::MNM_KERNEL_SET
