#include "solver/select.hpp"

#include <algorithm>
#include <cmath>

#include "solver/folds/cross_validation.hpp"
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

/// The full data's path in a cross-validation, whose grid the folds follow for as long as it lasts.
class Guide {
public:
    /// It starts with the points that the BIC would need, which prefers smaller models than cross-validation does.
    Guide(const Regression& regression, const Design& design, const Penalty& penalty, bool stop_early)
        : family_(regression.family), ratio_(lambda_ratio(regression, design)), path_(regression.path(0, penalty)) {
        const Criterion bic{std::log(design.total_weight)};
        path_->solve({.ratio = ratio_, .done = [&](const Path& so_far) {
                          return path_ends(family_, so_far.points()) || (stop_early && bic.is_past_minimum(so_far));
                      }});
    }

    /// Solves `count` points, or fewer if the path ends.
    void reach(Index count) {
        const auto done = [&](const Path& so_far) {
            return path_ends(family_, so_far.points()) || std::ssize(so_far.points()) >= count;
        };
        if (!done(*path_)) path_->solve({.ratio = ratio_, .done = done});
    }

    [[nodiscard]] bool has_ended() const { return path_ends(family_, path_->points()); }
    [[nodiscard]] Index size() const { return std::ssize(path_->points()); }
    [[nodiscard]] double ratio() const { return ratio_; }
    [[nodiscard]] const Path& path() const { return *path_; }

private:
    Family family_;
    double ratio_;
    std::unique_ptr<Path> path_;
};

/// Advances the folds a few points at a time, until the minimum is four lambdas back and the error has risen by ten
/// times the mean error of a row. Rough folds are cheaper than the guide, which then goes only as far as the minimum.
void search(CrossValidation& folds, Guide& guide, double total_weight) {
    folds.resize(guide.size());
    while (!guide.has_ended() && (folds.converged() || !folds.is_rough())) {
        const Index best = folds.best();
        const double rows_worse = (folds.error(folds.size() - 1) / folds.error(best) - 1) * total_weight;
        if (folds.size() > best + 4 && rows_worse > 10) return;
        // That is asked at every second point, and cannot hold before the fifth after the minimum.
        const Index wanted = folds.size() + std::max<Index>(2, round_up(best + 5 - folds.size(), 2));
        const bool folds_lead = folds.is_rough() && wanted < PathPlan::points;
        if (folds_lead) folds.resize(wanted);
        guide.reach(folds_lead ? folds.best() + 1 : wanted);
        if (!folds_lead || guide.has_ended()) folds.resize(guide.size());
    }
}

Selected select_by_folds(const Regression& regression, std::span<const Design> designs, const Penalty& penalty,
                         const SelectOptions& options, bool rough) {
    Guide guide(regression, designs[0], penalty, options.stop_early);
    CrossValidation folds(regression, designs, penalty, guide.ratio(), guide.path(), rough);
    search(folds, guide, designs[0].total_weight);
    if (rough && !folds.converged()) return select_by_folds(regression, designs, penalty, options, false);
    const Index length = folds.size();
    if (const std::optional<Index> contender = rough ? folds.last_contender() : std::nullopt) {
        guide.reach(*contender + 1);
        folds = CrossValidation(regression, designs, penalty, guide.ratio(), guide.path(), false);
        folds.resize(std::min(*contender + 1, guide.size()));
    }
    Selected selected = selection_at(guide.path(), folds.best(), folds.error(folds.best()));
    selected.solution.converged = selected.solution.converged && folds.converged();
    selected.path_length = static_cast<int>(length);
    return selected;
}

}  // namespace

Selected select(const Regression& regression, std::span<const Design> designs, const SelectOptions& options) {
    // Rough folds gain nothing on few rows, and their errors are too coarse to choose among penalties.
    const Layout& layout = *designs[0].layout;
    const bool rough = regression.screened_terms != nullptr && designs[0].total_weight >= 1000 && options.stop_early &&
                       options.alpha == 1 && options.product_penalties.size() == 1 &&
                       layout.columns() == layout.node_columns();
    std::optional<Selected> best;
    for (const double product_penalty : options.product_penalties) {
        const Penalty penalty{options.alpha, product_penalty};
        Selected candidate = designs.size() > 1 ? select_by_folds(regression, designs, penalty, options, rough)
                                                : select_by_ebic(regression, designs[0], penalty, options);
        candidate.product_penalty = product_penalty;
        // A tie goes to the earlier penalty, so that rounding error never decides.
        if (!best || candidate.criterion < best->criterion * (1 - 1e-12)) best = std::move(candidate);
    }
    return std::move(best).value();
}

}  // namespace mnm
