#pragma once

#include <cstddef>
#include <vector>

#include "methods/simulate/sample.hpp"

/// Diaries from a lagged model. Each day is a chain that starts at 0 and runs for 50 steps before its first prompt;
/// with one prompt a day, a person's days are one chain. Products can make a chain explode, and such a one is drawn
/// again.
namespace mnm {

/// `stream_sample` for a generator with a `diary`: the sink gets a person at a time, with their `Occasions`.
/// `options.rows` counts the people or the days, whichever the design leaves open.
double stream_diaries(const Generator& generator, const SampleOptions& options, Executor& executor,
                      const RowSink& sink);

/// The first `size` people or days of such a sample.
[[nodiscard]] Dataset first_of_diaries(const Dataset& sample, const DiaryDesign& design, std::size_t size);

/// The options with the people and the order of the rows that such a sample has.
[[nodiscard]] FitOptions with_occasions(FitOptions options, const Generator& generator);

/// Gives each variable that is no trait a copy at each of the ascending lags.
void add_lagged_copies(Generator& generator, const std::vector<int>& lags);

/// `Generator::noise` from a square matrix of covariances, or of their inverse. It is empty unless the matrix is
/// positive definite.
[[nodiscard]] std::vector<double> noise_factor(const std::vector<double>& matrix, bool inverse);

}  // namespace mnm
