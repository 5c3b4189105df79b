#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "data/dataset.hpp"
#include "methods/simulate/gap_maker.hpp"
#include "model/model.hpp"

namespace mnm {

/// What the random numbers of a replication are for. The values decide results.
enum class TrialStream : std::uint64_t { rows, population, folds, permutations };

/// A seed for one use in one replication. `part` tells several such uses apart.
[[nodiscard]] std::uint64_t trial_seed(std::uint64_t seed, std::size_t replication, TrialStream stream,
                                       std::uint64_t part = 0);

[[nodiscard]] Dataset first_rows(const Dataset& data, std::size_t count);

[[nodiscard]] Dataset with_gaps(Dataset sample, const GapDesign& design, std::uint64_t seed, std::size_t replication);

/// The fit of one replication's sample in the calling thread; nothing if chance has made the sample unfit, as with a
/// constant column. Rows with gaps are dropped, unless the options impute.
[[nodiscard]] std::optional<Model> try_fit(Dataset sample, FitOptions options, std::size_t replication);

/// Throws an InputError if the options do not suit samples like this one, which has the smallest size.
void check_smallest_sample(const Dataset& sample, const FitOptions& options);

}  // namespace mnm
