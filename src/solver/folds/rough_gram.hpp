#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/design.hpp"
#include "solver/kernels/buffer.hpp"

namespace mnm {

/// The correlations of a growing list of terms, to about five decimals, at a fifth of the cost of a `Gram`. It stores
/// each term, times the roots of the weights, as 16-bit integers and multiplies those as a scan does. The first term is
/// `constant_term`.
class RoughGram {
public:
    explicit RoughGram(const Design& design);

    void add(std::span<const Term> added);

    [[nodiscard]] Index size() const { return std::ssize(terms_); }
    [[nodiscard]] Term term(Index j) const { return terms_[j]; }
    [[nodiscard]] TermScale scale(Index j) const { return scales_[j]; }
    /// False once a term is so nearly constant, or so like another, that rounding could decide its part.
    [[nodiscard]] bool is_sound() const { return is_sound_; }
    /// The length of a row, which is padded with zeros. The constant's row is zero.
    [[nodiscard]] Index width() const { return round_up(size(), 16); }
    [[nodiscard]] const float* row(Index j) const { return &correlations_[j * width()]; }

    /// For each row of the data, its weight times the sum of the standardised terms with these coefficients.
    [[nodiscard]] Buffer<double> weighted_sum(std::span<const float> coefficients) const;

private:
    /// The columns of one call of `add`, chunk by chunk (see screen/rounded.hpp).
    struct Batch {
        Index count;
        Buffer<std::int16_t> values;
        std::vector<float> units;
    };

    [[nodiscard]] Batch rounded(std::span<const Term> terms) const;
    void add_moments();
    void standardise(Index first);

    const Design& design_;
    Block<float> roots_;
    std::vector<Batch> batches_;
    std::vector<Term> terms_;
    std::vector<TermScale> scales_;
    float one_ = 1;  ///< The norm of the constant's rounded column.
    Buffer<float> correlations_;
    bool is_sound_ = true;
};

}  // namespace mnm
