#include "methods/impute/mean_model.hpp"

#include <algorithm>
#include <iterator>
#include <tuple>

#include "model/runs.hpp"

namespace mnm {
namespace {

/// Moves a running mean towards a value that has this share in it. Equal values stay exact.
void blend(double& mean, double value, double share) {
    mean += share * (value - mean);
}

void blend(Scaling& mean, const Scaling& one, double share) {
    blend(mean.mean, one.mean, share);
    blend(mean.sd, one.sd, share);
    mean.min = std::min(mean.min, one.min);
    mean.max = std::max(mean.max, one.max);
    std::vector<double> knots;
    std::ranges::set_union(mean.knots, one.knots, std::back_inserter(knots));
    const Variable ranked{.transform = Transform::nonparanormal};
    const Scaling before{.knots = mean.knots, .scores = mean.scores};
    const Scaling added{.knots = one.knots, .scores = one.scores};
    mean.scores.clear();
    for (const double knot : knots) {
        blend(mean.scores.emplace_back(to_model_scale(ranked, before, knot)), to_model_scale(ranked, added, knot),
              share);
    }
    mean.knots = std::move(knots);
}

void blend(std::vector<Coefficient>& means, const std::vector<Coefficient>& added, double share) {
    const auto column = [](const Coefficient& one) { return std::tuple(one.first, one.second, one.category); };
    for (Coefficient& mean : means) mean.value *= 1 - share;
    std::vector<Coefficient> both;
    std::ranges::transform(added, std::back_inserter(both), [share](Coefficient one) {
        one.value *= share;
        return one;
    });
    std::vector<Coefficient> merged;
    std::ranges::merge(means, both, std::back_inserter(merged), {}, column, column);
    means.clear();
    for_each_run(std::span(merged), column, [&](std::span<Coefficient> same) {
        Coefficient& mean = means.emplace_back(same.front());
        if (same.size() == 1) return;
        mean.value += same.back().value;
        mean.kept = mean.kept || same.back().kept;
        blend(mean.centre, same.back().centre, share);
        blend(mean.scale, same.back().scale, share);
    });
}

void blend(NodeFit& mean, const NodeFit& one, double share) {
    for (const auto member :
         {&NodeFit::lambda, &NodeFit::lambda_max, &NodeFit::moderation_penalty, &NodeFit::deviance}) {
        blend(mean.*member, one.*member, share);
    }
    for (std::size_t k = 0; k < mean.intercepts.size(); ++k) {
        blend(mean.intercepts[k], one.intercepts[k], share);
        blend(mean.tau[k], one.tau[k], share);
    }
    // A place on a path has no mean. The furthest is what warnings are about.
    if (one.lambda_index > mean.lambda_index) {
        mean.lambda_index = one.lambda_index;
        mean.path_length = one.path_length;
    }
    mean.terms = std::max(mean.terms, one.terms);
    mean.converged = mean.converged && one.converged;
    blend(mean.coefficients, one.coefficients, share);
}

}  // namespace

void MeanModel::add(const Model& one) {
    if (++count == 1) {
        model = one;
        model.effects.clear();
        return;
    }
    for (std::size_t v = 0; v < one.scalings.size(); ++v) blend(model.scalings[v], one.scalings[v], 1.0 / count);
    for (std::size_t v = 0; v < one.nodes.size(); ++v) blend(model.nodes[v], one.nodes[v], 1.0 / count);
}

}  // namespace mnm
