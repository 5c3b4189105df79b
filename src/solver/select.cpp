#include "solver/select.hpp"

#include <algorithm>
#include <cmath>

#include "solver/gaussian/held_out.hpp"
#include "solver/kernels/buffer.hpp"

namespace mnm {
namespace {

/// As in glmnet, a path ends once it explains nearly all deviance, or hardly more than at the points before.
bool path_ends(Family family, std::span<const PathPoint> points) {
    const Index t = std::ssize(points) - 1;
    if (t + 1 == PathPlan::points || !(points[0].deviance > 0) || points[0].lambda == 0) return true;
    if (t < 4) return false;
    const auto explained = [&](Index at) { return 1 - points[at].deviance / points[0].deviance; };
    const double now = explained(t);
    if (now > 0.999) return true;
    if (family == Family::poisson) return now - explained(t - 4) < 1e-4 * now;
    return now - explained(t - 1) < 1e-5 * (family == Family::gaussian ? now : 1);
}

/// An information criterion: the deviance plus a price per term.
struct Criterion {
    double price;

    double operator()(const PathPoint& point) const { return point.deviance + price * point.df; }

    [[nodiscard]] Index first_minimum(std::span<const PathPoint> points) const {
        Index best = 0;
        double least = (*this)(points[0]);
        for (Index t = 1; t < std::ssize(points); ++t) {
            if (const double value = (*this)(points[t]); value < least) {
                least = value;
                best = t;
            }
        }
        return best;
    }

    /// A rise of the criterion does not prove this: with many weak effects it falls again as their shrinkage wears off.
    /// So the unpenalised fit of the active terms must be far above the minimum too, or their price alone exceed it.
    [[nodiscard]] bool is_past_minimum(const Path& path) const {
        const PathPoint& last = path.points().back();
        if (last.df < 5) return false;  // The deviance only falls, so such a rise needs five terms.
        const double best = (*this)(path.points()[first_minimum(path.points())]);
        const double threshold = best + 5 * price;
        return (*this)(last) > threshold &&
               (price * last.df > best || path.refit_deviance() + price * last.df > threshold);
    }
};

Selected selection_at(const Path& path, Index index, double criterion) {
    const auto points = path.points();
    return {.solution = path.solution(index),
            .point = points[index],
            .index = static_cast<int>(index),
            .path_length = static_cast<int>(points.size()),
            .lambda_max = points[0].lambda,
            .criterion = criterion};
}

double lambda_ratio(const Regression& regression, const Design& design) {
    return design.rows < regression.terms ? 1e-2 : 1e-4;
}

Selected select_by_ebic(const Regression& regression, const Design& design, const Penalty& penalty,
                        const SelectOptions& options) {
    const Criterion ebic{std::log(design.total_weight) +
                         2 * options.gamma * std::log(static_cast<double>(regression.terms))};
    const auto path = regression.path(0, penalty);
    path->solve({.ratio = lambda_ratio(regression, design), .done = [&](const Path& so_far) {
                     return path_ends(regression.family, so_far.points()) ||
                            (options.stop_early && ebic.is_past_minimum(so_far));
                 }});
    const Index best = ebic.first_minimum(path->points());
    return selection_at(*path, best, ebic(path->points()[best]));
}

/// The full data and the folds advance along the grid together, a few points at a time.
Selected select_by_folds(const Regression& regression, std::span<const Design> designs, const Penalty& penalty,
                         const SelectOptions& options) {
    const auto full = regression.path(0, penalty);
    std::vector<std::unique_ptr<Path>> folds;
    std::vector<HeldOut> held_out;
    for (std::size_t fold = 1; fold < designs.size(); ++fold) {
        folds.push_back(regression.path(fold, penalty));
        held_out.emplace_back(regression, designs[0], designs[fold]);
    }
    const double ratio = lambda_ratio(regression, designs[0]);
    const Criterion bic{std::log(designs[0].total_weight)};
    std::vector<double> errors;
    std::size_t wanted = 0;
    bool converged = true;
    for (;;) {
        // Start with the points that the BIC would need, since it prefers smaller models than cross-validation does.
        full->solve({.ratio = ratio, .done = [&](const Path& so_far) {
                         if (path_ends(regression.family, so_far.points())) return true;
                         if (!options.stop_early) return false;
                         return errors.empty() ? bic.is_past_minimum(so_far) : so_far.points().size() >= wanted;
                     }});
        const Index scored = std::ssize(errors);
        errors.resize(full->points().size());
        for (std::size_t fold = 0; fold < folds.size(); ++fold) {
            folds[fold]->solve({ratio, full->points()[0].lambda,
                                [&](const Path& so_far) { return so_far.points().size() >= errors.size(); }});
            for (Index t = scored; t < std::ssize(errors); ++t) {
                const Solution solution = folds[fold]->solution(t);
                converged = converged && solution.converged;
                errors[t] += held_out[fold].deviance(solution);
            }
        }
        const Index best = std::min_element(errors.begin(), errors.end()) - errors.begin();
        // Stop once the minimum is four lambdas back and the error has risen by ten times the mean error of a row.
        const double rows_worse = (errors.back() / errors[best] - 1) * designs[0].total_weight;
        const bool past_minimum = std::ssize(errors) > best + 4 && rows_worse > 10;
        if (past_minimum || path_ends(regression.family, full->points())) {
            Selected selected = selection_at(*full, best, errors[best]);
            selected.solution.converged = selected.solution.converged && converged;
            return selected;
        }
        // That is asked at every second point, and cannot hold before the fifth after the minimum.
        wanted = errors.size() + std::max<Index>(2, round_up(best + 5 - std::ssize(errors), 2));
    }
}

}  // namespace

Selected select(const Regression& regression, std::span<const Design> designs, const SelectOptions& options) {
    std::optional<Selected> best;
    for (const double product_penalty : options.product_penalties) {
        const Penalty penalty{options.alpha, product_penalty};
        Selected candidate = designs.size() > 1 ? select_by_folds(regression, designs, penalty, options)
                                                : select_by_ebic(regression, designs[0], penalty, options);
        candidate.product_penalty = product_penalty;
        // A tie goes to the earlier penalty, so that rounding error never decides.
        if (!best || candidate.criterion < best->criterion * (1 - 1e-12)) best = std::move(candidate);
    }
    return std::move(best).value();
}

}  // namespace mnm
