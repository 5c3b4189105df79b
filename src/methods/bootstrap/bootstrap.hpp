#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include <array>
#include <cmath>
#include "base/executor.hpp"
#include "model/centrality.hpp"
#include "model/condition.hpp"
#include "model/effect_key.hpp"
#include "model/model.hpp"
#include "model/slopes.hpp"

namespace mnm {

struct BootstrapOptions {
    int replicates = 1000;
    bool drop_cases = false;  ///< Subsamples without replacement, for stability, in place of resamples.
    std::string cluster;      ///< A grouping or categorical column whose groups are drawn whole; empty for rows.
    std::uint64_t seed = 1;

    void fields(auto& visit) { visit(replicates, drop_cases, cluster, seed); }
};

/// Whether replicates test only the full sample's findings, in its final fit. A resample repeats rows, so to a test it
/// shows the sample's noise as real, and a new search would find many times as much as the sample has. A subsample
/// repeats no row, and is searched as usual.
[[nodiscard]] inline bool retests_findings(const FitOptions& fit, const BootstrapOptions& options) {
    return fit.select == Selection::fdr && !options.drop_cases;
}

/// Case dropping gives replicate r the level r % drop_levels, and so a drop share from 0.05 to 0.75.
inline constexpr int drop_levels = 10;
[[nodiscard]] constexpr double drop_share(int level) {
    return (45 + 70 * level) / 900.0;
}

/// An effect that is present in a replicate.
struct ReplicateEffect {
    EffectKey key = 0;
    double weight = 0;
    double slope = 0;
    std::array<double, 3> slopes{NAN, NAN, NAN};  ///< See `moderator_slopes`.
    bool tied = false;  ///< Its regressions disagree so that it has no sign, and its weight is a size.

    void fields(auto& visit) { visit(key, weight, slope, slopes, tied); }
};

[[nodiscard]] inline std::vector<ReplicateEffect> estimates_of(const Model& model) {
    std::vector<ReplicateEffect> estimates;
    estimates.reserve(model.effects.size());
    for (const Effect& one : model.effects) {
        estimates.push_back({effect_key(one.variables), one.weight, one.slope, moderator_slopes(model, one),
                             one.conflict && one.sign == 0});
    }
    return estimates;
}

/// What is kept of one refit.
struct Replicate {
    int number = 0;                        ///< From 0.
    std::vector<ReplicateEffect> effects;  ///< By key.
    std::vector<NodewiseSlope> slopes;     ///< For conditioning; empty with case dropping.
    Centrality centrality;
    bool converged = true;  ///< In every regression.

    /// The longest list travels as it lies in memory, since rank 0 unpacks those of all ranks.
    void fields(auto& visit) {
        static_assert(sizeof(NodewiseSlope) == 6 * sizeof(int) + sizeof(double), "padding must not be packed");
        std::uint64_t slope_count = slopes.size();
        visit(number, effects, centrality, converged, slope_count);
        slopes.resize(slope_count);
        std::span slope_bytes = std::as_writable_bytes(std::span(slopes));
        visit(slope_bytes);
    }
};

/// How often a draw was discarded for one cause.
struct Redraws {
    std::string cause;
    std::int64_t count = 0;

    void fields(auto& visit) { visit(cause, count); }
};

struct Bootstrap {
    Model model;            ///< Of the full sample.
    Centrality centrality;  ///< Likewise.
    BootstrapOptions options;
    double candidate_pairs = 0;
    double candidate_triples = 0;
    std::size_t units = 0;              ///< The rows or clusters to draw from.
    std::vector<Replicate> replicates;  ///< By number. One for which no draw could be fitted is left out.
    std::vector<Redraws> redraws;       ///< Commonest first.
};

/// Gives the full sample and each replicate the bridge centralities for the groups that the model has at present. They
/// follow from the stored effects, so the groups need not be known before the run.
void update_bridges(Bootstrap& bootstrap);

/// Throws an InputError if the options do not suit the data, or if draws can hardly ever be fitted. Quick.
void check_bootstrap(const Dataset& data, const FitOptions& fit_options, const BootstrapOptions& options);

/// Sees the result so far after each new replicate.
using ReplicateWatcher = std::function<void(Bootstrap& so_far)>;

/// Repeats the whole fit of `model` on draws from its `data`; a conditioned model's replicates are conditioned at the
/// same values. Each draw depends on the seed and the replicate's number alone, so the executor makes no difference.
[[nodiscard]] Bootstrap bootstrap(Model model, const Dataset& data, const BootstrapOptions& options, Executor& executor,
                                  const ReplicateWatcher& watch = {});

}  // namespace mnm
