#include "methods/compare/glasso/ebic_glasso.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <stdexcept>

#include "methods/compare/glasso/nearest_correlation.hpp"

namespace mnm {
namespace {

constexpr double glasso_search_tolerance = 1e-5;
constexpr double glasso_final_tolerance = 1e-10;

/// Limits on a jump towards the dense end, in steps: a short one gains little, and a long one is a poor start.
constexpr int shortest_jump = 3;
constexpr int longest_jump = 25;

/// Within more steps than this, the bound allows for one firm edge that leaves and returns.
constexpr int short_stretch = 7;

}  // namespace

EbicGlasso::EbicGlasso(std::size_t variables, double gamma, GridSearch search)
    : gamma_(gamma), search_(search), solver_(variables), forest_(variables) {
    unpenalised_.step = grid_steps;
}

const GlassoPoint& EbicGlasso::select(const Square& correlation, std::size_t rows) {
    rows_ = static_cast<double>(rows);
    edge_cost_ = ebic_edge_cost(rows, correlation.size, gamma_);
    prepare(correlation);
    best_.ebic = std::numeric_limits<double>::infinity();
    if (search_ == GridSearch::exhaustive) {
        walk_grid();
        return best_;
    }
    GlassoPoint& last_forest = spare_point(0);
    walk_forests(last_forest);
    search_between(last_forest, unpenalised_, 1);
    if (best_.step > last_forest.step) {
        best_.converged =
            solver_.solve(unpenalised_.model.covariance, best_.lambda, glasso_final_tolerance, best_.model);
    } else {
        forest_.write(best_.lambda, best_.model);
    }
    return best_;
}

void EbicGlasso::prepare(const Square& correlation) {
    auto& [inverse, sample] = unpenalised_.model;
    const auto p = static_cast<double>(correlation.size);
    inverse = sample = correlation;
    std::optional<double> log_determinant = invert(inverse);

    // The eigenvalues lie between 1 / tr(inverse) and p, which nearly always shows that there is nothing to project.
    double trace = 0;
    for (std::size_t i = 0; i < inverse.size; ++i) trace += inverse(i, i);
    if (!log_determinant || trace * p * negligible_eigenvalue >= 1) {
        inverse = sample = nearest_correlation(correlation);
        log_determinant = invert(inverse);
        if (!log_determinant) throw std::logic_error("the nearest correlation matrix is not positive definite");
    }
    unpenalised_.deviance = rows_ * (p + *log_determinant);
    largest_ = largest_off_diagonal(sample);
}

void EbicGlasso::walk_grid() {
    GlassoPoint& point = spare_point(0);
    point.lambda = largest_;
    point.model = cold_start(unpenalised_.model.covariance, largest_);
    for (int step = 0; step < grid_steps; ++step) solve(step, point, unpenalised_, point);
}

/// Goes down the grid while the solution is a forest, and leaves the last such point in `last`. Until the next
/// correlation passes the penalty there can be no fewer edges, so of each such stretch only the end can win.
void EbicGlasso::walk_forests(GlassoPoint& last) {
    forest_.reset(unpenalised_.model.covariance);
    for (int unseen = 0;; forest_.grow()) {
        int end = unseen;
        while (end < grid_steps && grid_penalty(largest_, end) >= forest_.next_correlation()) ++end;
        if (end == unseen) continue;

        const double lambda = grid_penalty(largest_, end - 1);
        const std::optional<double> loss = forest_.loss(lambda);
        if (!loss) break;
        last.step = end - 1;
        last.lambda = lambda;
        last.deviance = rows_ * *loss;
        last.ebic = last.deviance + edge_cost_ * static_cast<double>(forest_.edges());
        if (last.ebic <= best_.ebic) {
            best_.step = last.step;
            best_.lambda = last.lambda;
            best_.deviance = last.deviance;
            best_.ebic = last.ebic;
            best_.converged = true;
        }
        if (end == grid_steps) break;
        unseen = end;
    }
    forest_.write(last.lambda, last.model);
}

void EbicGlasso::search_between(const GlassoPoint& sparser, const GlassoPoint& denser, std::size_t depth) {
    if (denser.step - sparser.step < 2) return;
    const auto firm = static_cast<double>(count_firm_edges(sparser.model.precision, denser.model.precision));
    const double doubtful = denser.step - sparser.step > short_stretch ? 1 : 0;
    const double shortfall = best_.ebic - (denser.deviance + edge_cost_ * (firm - doubtful));
    if (shortfall < 0) return;

    const int step = denser.step == grid_steps ? step_with_more_edges(sparser, shortfall / edge_cost_)
                                               : (sparser.step + denser.step) / 2;
    GlassoPoint& middle = spare_point(depth);
    solve(step, sparser, denser, middle);
    // The side on which the EBIC falls goes first, as a better best rules out more.
    const bool falling = middle.ebic < sparser.ebic;
    if (falling) search_between(middle, denser, depth + 1);
    search_between(sparser, middle, depth + 1);
    if (!falling) search_between(middle, denser, depth + 1);
}

/// A guess at the step where the graph has gained over `more` edges: where as many correlations have passed the
/// penalty.
int EbicGlasso::step_with_more_edges(const GlassoPoint& from, double more) {
    const Square& sample = unpenalised_.model.covariance;
    std::vector<double>& waiting = scratch_.values;
    waiting.clear();
    for (std::size_t i = 0; i < sample.size; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            if (std::abs(sample(i, j)) <= from.lambda) waiting.push_back(std::abs(sample(i, j)));
        }
    }
    double wanted = 0;
    if (more + 2 < static_cast<double>(waiting.size())) {
        const auto last = waiting.begin() + static_cast<std::ptrdiff_t>(more + 2);
        std::nth_element(waiting.begin(), last, waiting.end(), std::greater{});
        wanted = *last;
    }
    const int limit = std::min(from.step + longest_jump, grid_steps - 1);
    int step = std::min(from.step + shortest_jump, limit);
    while (step < limit && grid_penalty(largest_, step) > wanted) ++step;
    return step;
}

/// Starts between two solutions: each lies within its penalty of S, so their mixture lies within the mixed penalty.
void EbicGlasso::solve(int step, const GlassoPoint& sparser, const GlassoPoint& denser, GlassoPoint& point) {
    const Square& sample = unpenalised_.model.covariance;
    const double lambda = grid_penalty(largest_, step);
    const double keep = largest_ > 0 ? (lambda - denser.lambda) / (sparser.lambda - denser.lambda) : 1;
    point.model = sparser.model;
    shrink_towards(point.model.covariance, denser.model.covariance, keep);

    const double tolerance = search_ == GridSearch::exhaustive ? glasso_final_tolerance : glasso_search_tolerance;
    point.step = step;
    point.lambda = lambda;
    point.converged = solver_.solve(sample, lambda, tolerance, point.model);
    point.deviance = rows_ * gaussian_loss(sample, point.model.precision, scratch_);
    point.ebic = point.deviance + edge_cost_ * static_cast<double>(count_edges(point.model.precision));
    if (point.ebic < best_.ebic || (point.ebic == best_.ebic && step > best_.step)) best_ = point;
}

GlassoPoint& EbicGlasso::spare_point(std::size_t depth) {
    if (depth == spare_.size()) spare_.emplace_back();
    return spare_[depth];
}

}  // namespace mnm
