#include "solver/folds/cross_validation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mnm {

CrossValidation::CrossValidation(const Regression& regression, std::span<const Design> designs, const Penalty& penalty,
                                 double ratio, const Path& full, bool rough)
    : grid_{ratio, full.points()[0].lambda}, first_points_(std::ssize(full.points())) {
    std::set<Term> seeds;
    for (Index t = 0; rough && t < std::ssize(full.points()); ++t) {
        for (const Estimate& estimate : full.solution(t).estimates) seeds.insert(estimate.term);
    }
    for (std::size_t fold = 1; fold < designs.size(); ++fold) {
        if (rough) {
            rough_.emplace_back(designs[fold], *regression.screened_terms, penalty.product, seeds);
        } else {
            exact_.push_back(regression.path(fold, penalty));
        }
        held_out_.emplace_back(regression, designs[0], designs[fold]);
    }
}

void CrossValidation::resize(Index count) {
    const Index scored = size();
    errors_.resize(count);
    for (std::size_t fold = 0; scored < count && fold < held_out_.size() && (converged_ || !is_rough()); ++fold) {
        Index t = scored;
        for (const Solution& solution : solve(fold, scored, count)) {
            converged_ = converged_ && solution.converged;
            errors_[t++].push_back(held_out_[fold].deviance(solution));
        }
    }
}

double CrossValidation::error(Index point) const {
    return std::accumulate(errors_[point].begin(), errors_[point].end(), 0.0);
}

Index CrossValidation::best() const {
    Index best = 0;
    for (Index t = 1; t < size(); ++t) best = error(t) < error(best) ? t : best;
    return best;
}

std::optional<Index> CrossValidation::last_contender() const {
    const Index least = best();
    // Rough folds looked for violators only at the last of the first points, which says little about much earlier ones.
    if (least + 7 < first_points_) return first_points_ - 1;
    // Rounding moves the gradients a little, as a step of lambda does. The folds' differences show what such a step
    // does to the errors in these data. On real and simulated data, the blur was typically a quarter of this allowance.
    for (Index t = size() - 1; t >= 0; --t) {
        double squares = 0;
        for (std::size_t fold = 0; fold < held_out_.size(); ++fold) {
            squares += std::pow(errors_[t][fold] - errors_[least][fold], 2);
        }
        const Index later = std::max(t, least);
        if (t != least && error(t) - error(least) <= 6e-4 * std::sqrt(squares) / lambda(later)) return later;
    }
    return std::nullopt;
}

std::vector<Solution> CrossValidation::solve(std::size_t fold, Index from, Index to) {
    if (is_rough()) {
        std::vector<double> lambdas;
        for (Index t = from; t < to; ++t) lambdas.push_back(lambda(t));
        return rough_[fold].solve(lambdas);
    }
    exact_[fold]->solve(
        {grid_.ratio, grid_.lambda_max, [&](const Path& so_far) { return std::ssize(so_far.points()) >= to; }});
    std::vector<Solution> solutions;
    for (Index t = from; t < to; ++t) solutions.push_back(exact_[fold]->solution(t));
    return solutions;
}

}  // namespace mnm
