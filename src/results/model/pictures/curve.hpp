#pragma once

#include <vector>

#include "plot/canvas/figure.hpp"
#include "plot/network/graph.hpp"
#include "results/model/pictures/model_results.hpp"

namespace mnm::plot {

/// The 2.5% and 97.5% quantiles of a pair's strength over the replicates, as points (moderator's value, strength).
struct Band {
    std::vector<Point> lower;
    std::vector<Point> upper;
};

/// At each category of the moderator, or at `points` values over its observed range.
[[nodiscard]] Band bootstrap_band(const Bootstrap& bootstrap, ModeratedPair pair, int points);

/// What stands for a variable as a moderator: in a lagged model its copy at the shortest lag, and else itself.
[[nodiscard]] int first_predictor(const Model& model, int variable);

/// The variables whose part as moderators the model was fitted for, from the most to the least moderating: those that
/// the user listed, or else all that are in some moderation effect.
[[nodiscard]] std::vector<int> moderators_of(const Model& model);

/// A moderation effect read with each of its variables as the moderator.
[[nodiscard]] std::vector<ModeratedPair> readings_of(const Model& model, const std::vector<int>& triple);

/// The moderation effects that hold all of `variables` and the moderator `by`, strongest first, each read with that
/// moderator; if `by` is -1, with the variable that is not among two `variables`, or else with the most moderating
/// one. Three variables are read in all three ways, and a pair with a moderator is read whether or not it is moderated.
/// In a lagged model `variables` are measured ones, and the last of several is the response.
[[nodiscard]] std::vector<ModeratedPair> moderated_pairs(const Model& model, const std::vector<int>& variables, int by);

/// For each pair, its strength against its moderator, with the moderator's distribution beneath and with a band if
/// there is a bootstrap. All share one axis of strength.
[[nodiscard]] Figure curves_figure(const ModelResults& results, const std::vector<ModeratedPair>& pairs);

}  // namespace mnm::plot
