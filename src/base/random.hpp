#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace mnm {

/// What a stream of random numbers is for, so that two uses of one seed never share numbers. The values decide results.
enum class Purpose : std::uint64_t {
    test,
    folds,
    rows,
    bootstrap,
    case_drop,
    permutation,
    graph,
    holdout,
    study,
    gaps,
    imputation
};

/// A counter-based generator (Philox4x64-10). A stream is named by what it is for, never by rank or thread, and its
/// draws do not depend on the standard library.
class Random {
public:
    using result_type = std::uint64_t;

    Random(std::uint64_t seed, Purpose purpose, std::uint64_t task = 0, std::uint64_t part = 0)
        : key_{seed, static_cast<std::uint64_t>(purpose)}, task_(task), part_(part) {}

    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return UINT64_MAX; }

    result_type operator()() {
        if (used_ == buffer_.size()) refill();
        return buffer_[used_++];
    }

    /// Uniform on [0, 1).
    double uniform() { return static_cast<double>((*this)() >> 11) * 0x1p-53; }
    /// Uniform on 0 .. count - 1.
    std::size_t below(std::size_t count) { return static_cast<std::size_t>((__uint128_t{(*this)()} * count) >> 64); }
    /// Standard normal.
    double normal();

    template <class T>
    void shuffle(std::span<T> items) {
        for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
    }

private:
    void refill();

    std::array<std::uint64_t, 2> key_;
    std::uint64_t task_;
    std::uint64_t part_;
    std::uint64_t counter_ = 0;
    std::array<std::uint64_t, 16> buffer_{};
    std::size_t used_ = 16;
};

}  // namespace mnm
