#include "solver/glm/row_kernels.hpp"

#include <bit>
#include <cmath>
#include <cstdint>

#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

// log 2 in two parts; the first has so few bits that its product with an exponent is exact.
constexpr double log2_head = 0x1.62e42feep-1;
constexpr double log2_tail = 0x1.a39ef35793c76p-33;

/// 2^k exp(r) with |r| <= log(2) / 2, by Taylor's series to the power 12.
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
    return sum * std::bit_cast<double>((std::bit_cast<std::uint64_t>(shifted) + 1023) << 52);
}

/// k log 2 + 2 atanh((m - 1) / (m + 1)) for x = 2^k m with m between sqrt(1/2) and sqrt(2).
[[gnu::always_inline]] inline double series_log(double x) {
    constexpr auto root_half = std::bit_cast<std::uint64_t>(0x1.6a09e667f3bcdp-1);
    const std::uint64_t bits = std::bit_cast<std::uint64_t>(x) + (std::bit_cast<std::uint64_t>(1.0) - root_half);
    const double k = std::bit_cast<double>((bits >> 52) | std::bit_cast<std::uint64_t>(0x1p52)) - (0x1p52 + 1023);
    const auto m = std::bit_cast<double>((bits & ((std::uint64_t{1} << 52) - 1)) + root_half);
    const double s = (m - 1) / (m + 1);
    const double s2 = s * s;
    const double s4 = s2 * s2;
    const double s8 = s4 * s4;
    const double low = (2.0 / 3 + s2 * (2.0 / 5)) + s4 * (2.0 / 7 + s2 * (2.0 / 9));
    const double high = (2.0 / 11 + s2 * (2.0 / 13)) + s4 * (2.0 / 15 + s2 * (2.0 / 17)) + s8 * (2.0 / 19);
    return k * log2_head + (s * (2 + s2 * (low + s8 * high)) + k * log2_tail);
}

[[gnu::always_inline]] inline void exp_rows(const double* in, Index length, double* out) {
    for (Index i = 0; i < length; ++i) out[i] = series_exp(in[i]);
}

[[gnu::always_inline]] inline void log_rows(const double* in, Index length, double* out) {
    for (Index i = 0; i < length; ++i) out[i] = series_log(in[i]);
}

[[gnu::always_inline]] inline void logistic_rows(const double* eta, const double* y, Index length, double* mean,
                                                 double* loss) {
    // Two short loops overlap their rounds better than one long one.
    for (Index i = 0; i < length; ++i) mean[i] = series_exp(-std::abs(eta[i]));
    for (Index i = 0; i < length; ++i) {
        const double odds = mean[i];
        const double x = eta[i];
        loss[i] = series_log(1 + odds) + ((x + std::abs(x)) / 2 - y[i] * x);
        mean[i] = (x > 0 ? 1 : odds) / (1 + odds);
    }
}

#ifdef __x86_64__
template <auto loop, class... Arguments>
[[gnu::target("avx2,fma")]] void with_avx2(Arguments... arguments) {
    loop(arguments...);
}
#endif

}  // namespace

const RowKernels& row_kernels() {
#ifdef __x86_64__
    static constexpr RowKernels avx2{with_avx2<exp_rows>, with_avx2<log_rows>, with_avx2<logistic_rows>};
    if (&kernels() == &avx2_kernels) return avx2;
#endif
    static constexpr RowKernels plain{exp_rows, log_rows, logistic_rows};
    return plain;
}

}  // namespace mnm
