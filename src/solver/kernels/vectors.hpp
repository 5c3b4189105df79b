#pragma once

#include "solver/kernels/kernels.hpp"

// GCC 11 takes the indices of a shuffle as a vector.
#if !__has_builtin(__builtin_shufflevector)
#define __builtin_shufflevector(a, b, ...) __builtin_shuffle(a, b, decltype((a) < (b)){__VA_ARGS__})
#endif

#ifdef __AVX2__
#include <immintrin.h>
#elif defined(MNM_NEON)
#include <arm_neon.h>
#endif

namespace mnm::MNM_KERNEL_SET {

#ifdef __AVX512F__
constexpr int vector_bytes = 64;
#elif defined(__AVX2__)
constexpr int vector_bytes = 32;
#else
constexpr int vector_bytes = 16;
#endif
constexpr int double_lanes = vector_bytes / 8;
constexpr int float_lanes = vector_bytes / 4;

using Size = Kernels::Size;
using Doubles = double __attribute__((vector_size(vector_bytes)));
using Floats = float __attribute__((vector_size(vector_bytes)));
using Integers = std::int32_t __attribute__((vector_size(vector_bytes)));
using Indices = std::int64_t __attribute__((vector_size(vector_bytes)));
using Shorts = std::int16_t __attribute__((vector_size(vector_bytes / 2)));

template <class Vector>
Vector load_as(const void* from) {
    Vector value;
    __builtin_memcpy(&value, from, sizeof value);
    return value;
}

inline Doubles load(const double* from) {
    return load_as<Doubles>(from);
}
inline Floats load(const float* from) {
    return load_as<Floats>(from);
}

inline Floats load(const std::int16_t* from) {
#ifdef __AVX512F__
    const auto wide = reinterpret_cast<Integers>(_mm512_maskz_cvtepi16_epi32(0xFFFF, load_as<__m256i>(from)));
#elif defined(__AVX2__)
    const auto wide = reinterpret_cast<Integers>(_mm256_cvtepi16_epi32(load_as<__m128i>(from)));
#else
    const auto wide = __builtin_convertvector(load_as<Shorts>(from), Integers);
#endif
    return __builtin_convertvector(wide, Floats);
}

template <class Vector>
void store(void* to, Vector value) {
    __builtin_memcpy(to, &value, sizeof value);
}

/// The value in every lane.
inline Doubles all(double value) {
    return value - Doubles{};
}

/// a * b + c, rounded once wherever the processor can. On x86 the compiler may fuse nothing else, because its choice
/// could differ between instruction sets.
template <class Vector>
Vector fused(Vector a, Vector b, Vector c) {
#ifdef __AVX2__
    if constexpr (sizeof a == sizeof(double)) {
        return __builtin_fma(a, b, c);
    } else if constexpr (sizeof a[0] == sizeof(double)) {
#ifdef __AVX512F__
        return _mm512_fmadd_pd(a, b, c);
    } else {
        return _mm512_fmadd_ps(a, b, c);
#else
        return _mm256_fmadd_pd(a, b, c);
    } else {
        return _mm256_fmadd_ps(a, b, c);
#endif
    }
#else
    return a * b + c;
#endif
}

/// The sum of all lanes of all vectors. It adds the second half of the lanes to the first until one is left, which is
/// the same order for every width of vector.
template <class Vector, int Count>
auto total(const Vector (&sums)[Count]) {
    if constexpr (Count > 1) {
        Vector halves[Count / 2];
        for (int v = 0; v < Count / 2; ++v) halves[v] = sums[v] + sums[v + Count / 2];
        return total(halves);
    } else if constexpr (sizeof(Vector) > 2 * sizeof sums[0][0]) {
        using Half [[gnu::vector_size(sizeof(Vector) / 2)]] = decltype(sums[0][0] + 0);
        Half halves[2];
        __builtin_memcpy(halves, sums, sizeof halves);
        return total(halves);
    } else {
        return sums[0][0] + sums[0][1];
    }
}

inline Floats size_of(Floats values) {
    return reinterpret_cast<Floats>(reinterpret_cast<Integers>(values) & 0x7FFFFFFF);
}
inline Doubles size_of(Doubles values) {
    return reinterpret_cast<Doubles>(reinterpret_cast<Indices>(values) & INT64_MAX);
}

/// Whether a comparison holds in some lane.
inline bool any(Integers holds) {
#ifdef __AVX512F__
    return _mm512_movepi32_mask(reinterpret_cast<__m512i>(holds)) != 0;
#elif defined(__AVX2__)
    return _mm256_movemask_ps(reinterpret_cast<__m256>(holds)) != 0;
#else
    return (reinterpret_cast<Indices>(holds)[0] | reinterpret_cast<Indices>(holds)[1]) != 0;
#endif
}

}  // namespace mnm::MNM_KERNEL_SET
