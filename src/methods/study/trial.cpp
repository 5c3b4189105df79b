#include "methods/study/trial.hpp"

#include <fmt/format.h>

#include <numeric>
#include <vector>

#include <utility>
#include "base/error.hpp"
#include "base/random.hpp"
#include "data/defects.hpp"
#include "methods/impute/estimate.hpp"

namespace mnm {

std::uint64_t trial_seed(std::uint64_t seed, std::size_t replication, TrialStream stream, std::uint64_t part) {
    return Random(seed, Purpose::study, replication, part << 2 | static_cast<std::uint64_t>(stream))();
}

Dataset first_rows(const Dataset& data, std::size_t count) {
    std::vector<std::size_t> rows(count);
    std::iota(rows.begin(), rows.end(), 0);
    return take_rows(data, rows);
}

Dataset with_gaps(Dataset sample, const GapDesign& design, std::uint64_t seed, std::size_t replication) {
    return GapMaker(design, trial_seed(seed, replication, TrialStream::rows))(std::move(sample));
}

std::optional<Model> try_fit(Dataset sample, FitOptions options, std::size_t replication) {
    if (!options.impute) drop_incomplete_rows(sample);
    if (find_defect(sample)) return std::nullopt;
    options.seed = trial_seed(options.seed, replication, TrialStream::folds);
    try {
        SerialExecutor serial;
        return estimate_model(sample, options, serial);
    } catch (const InputError&) {
        return std::nullopt;
    }
}

void check_smallest_sample(const Dataset& sample, const FitOptions& options) {
    try {
        check_options(sample, options);
    } catch (const InputError& error) {
        throw InputError(
            fmt::format("for a sample of {} rows, the smallest of --sizes: {}", sample.rows(), error.what()));
    }
}

}  // namespace mnm
