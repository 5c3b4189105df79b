#pragma once

#include <cstddef>
#include <span>

#include "base/random.hpp"

/// The distribution of a response given its linear predictors eta, of which a multinomial response has one for each
/// category and the others one. This is apart from how a variable is coded as a predictor. Every function switches
/// without a default, so the compiler points to all that a new family needs. The solver's `Likelihood` evaluates the
/// same deviance on whole columns.
namespace mnm {

enum class Family { gaussian, poisson, multinomial };

/// Replaces eta by the expected response: the mean, or each category's probability.
void to_means(Family family, std::span<double> eta);
/// The variance at a mean or probability, for a residual variance of 1.
[[nodiscard]] double variance_at(Family family, double mean);
/// The mean, or the index of the likeliest category.
[[nodiscard]] double best_guess(Family family, std::span<const double> eta);
/// The deviance of one observation. The predictors of a multinomial response lie `stride` apart.
[[nodiscard]] double row_deviance(Family family, double y, const double* eta, std::ptrdiff_t categories,
                                  std::ptrdiff_t stride);
/// A random response, which is a category's index or has a residual variance of 1. It overwrites eta.
[[nodiscard]] float draw_response(Family family, std::span<float> eta, Random& random);

}  // namespace mnm
