#include "methods/compare/glasso/glasso.hpp"

#include <algorithm>
#include <cmath>

namespace mnm {
namespace {

constexpr int max_glasso_sweeps = 10'000;
constexpr int max_active_set_changes = 1000;
/// A gradient that passes the penalty by no more than rounding makes no edge.
constexpr double entry_margin = 1e-13;

/// Each edge was estimated from both of its ends; they differ by the tolerance at most.
void symmetrise_precision(Square& precision) {
    for (std::size_t i = 0; i < precision.size; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            const double lower = precision(i, j);
            const double upper = precision(j, i);
            precision(i, j) = precision(j, i) = lower * upper > 0 ? (lower + upper) / 2 : 0;
        }
    }
}

}  // namespace

void shrink_towards(Square& covariance, const Square& sample, double keep) {
    for (std::size_t i = 0; i < sample.values.size(); ++i) {
        covariance.values[i] = sample.values[i] + keep * (covariance.values[i] - sample.values[i]);
    }
}

GaussianModel cold_start(const Square& correlation, double lambda) {
    GaussianModel model{identity(correlation.size), Square(correlation.size)};
    for (std::size_t i = 0; i < correlation.size; ++i) model.covariance(i, i) = correlation(i, i);
    const double largest = largest_off_diagonal(correlation);
    if (lambda < largest) shrink_towards(model.covariance, correlation, lambda / largest);
    return model;
}

GlassoSolver::GlassoSolver(std::size_t variables) : solution_(variables), fitted_(variables), system_(variables) {
    active_.reserve(variables);
}

bool GlassoSolver::solve(const Square& correlation, double lambda, double tolerance, GaussianModel& model) {
    bool converged = false;
    for (int sweep = 0; sweep < max_glasso_sweeps && !converged; ++sweep) {
        double change = 0;
        for (std::size_t node = 0; node < correlation.size; ++node) {
            change = std::max(change, update_column(correlation, lambda, node, model));
        }
        converged = change <= tolerance;
    }
    symmetrise_precision(model.precision);
    return converged;
}

/// Minimises  b'Wb / 2 - b's + lambda |b|  over the other variables and returns how far the column moved.
double GlassoSolver::update_column(const Square& correlation, double lambda, std::size_t node, GaussianModel& model) {
    const std::size_t p = correlation.size;
    const double* target = correlation.row(node);
    double* precision = model.precision.row(node);
    double* __restrict fitted = fitted_.data();
    Square& covariance = model.covariance;

    active_.clear();
    const double to_slope = -1 / precision[node];
    precision[node] = 0;
    for (std::size_t i = 0; i < p; ++i) {
        if (precision[i] == 0) continue;
        active_.push_back({i, std::copysign(1.0, -precision[i]), precision[i] * to_slope});
        precision[i] = 0;
    }

    for (int changes = 0;; ++changes) {
        do {
            solve_active(covariance, target, lambda);
        } while (!step_to_solution());

        std::fill_n(fitted, p, 0.0);
        for (const Neighbour& neighbour : active_) {
            const double* row = covariance.row(neighbour.node);
            for (std::size_t i = 0; i < p; ++i) fitted[i] += neighbour.slope * row[i];
        }
        for (const Neighbour& neighbour : active_) {
            fitted[neighbour.node] = target[neighbour.node] - lambda * neighbour.sign;
        }
        fitted[node] = target[node];
        if (changes == max_active_set_changes) break;

        const std::size_t before = active_.size();
        for (std::size_t i = 0; i < p; ++i) {
            const double gradient = target[i] - fitted[i];
            if (std::abs(gradient) > lambda + entry_margin) active_.push_back({i, std::copysign(1.0, gradient), 0});
        }
        if (active_.size() == before) break;
    }

    double residual_variance = target[node];
    for (const Neighbour& neighbour : active_) residual_variance -= neighbour.slope * fitted[neighbour.node];
    precision[node] = 1 / residual_variance;
    for (const Neighbour& neighbour : active_) precision[neighbour.node] = -neighbour.slope * precision[node];

    double change = 0;
    for (std::size_t i = 0; i < p; ++i) {
        change = std::max(change, std::abs(fitted[i] - covariance(node, i)));
        covariance(node, i) = covariance(i, node) = fitted[i];
    }
    return change * precision[node];
}

/// The slopes that are optimal if the active set and its signs are right:  W_AA b = s_A - lambda sign.
void GlassoSolver::solve_active(const Square& covariance, const double* target, double lambda) {
    const std::size_t d = active_.size();
    for (std::size_t a = 0; a < d; ++a) {
        const double* row = covariance.row(active_[a].node);
        for (std::size_t b = a; b < d; ++b) system_(a, b) = row[active_[b].node];
        solution_[a] = target[active_[a].node] - lambda * active_[a].sign;
    }
    for (std::size_t k = 0; k < d; ++k) {
        double* __restrict pivot_row = system_.row(k);
        pivot_row[k] = 1 / pivot_row[k];
        for (std::size_t a = k + 1; a < d; ++a) {
            const double factor = pivot_row[a] * pivot_row[k];
            double* __restrict row = system_.row(a);
            for (std::size_t b = a; b < d; ++b) row[b] -= factor * pivot_row[b];
            solution_[a] -= factor * solution_[k];
        }
    }
    for (std::size_t k = d; k-- > 0;) {
        double rest = solution_[k];
        for (std::size_t b = k + 1; b < d; ++b) rest -= system_(k, b) * solution_[b];
        solution_[k] = rest * system_(k, k);
    }
}

/// Moves the slopes towards the solution as far as their signs hold, and drops those that stop them.
/// Returns whether they got there.
bool GlassoSolver::step_to_solution() {
    const auto reach = [this](std::size_t a) {
        if (solution_[a] * active_[a].sign > 0) return 2.0;
        return active_[a].slope == 0 ? 0.0 : active_[a].slope / (active_[a].slope - solution_[a]);
    };
    double step = 2;
    for (std::size_t a = 0; a < active_.size(); ++a) step = std::min(step, reach(a));
    if (step > 1) {
        for (std::size_t a = 0; a < active_.size(); ++a) active_[a].slope = solution_[a];
        return true;
    }
    std::size_t kept = 0;
    for (std::size_t a = 0; a < active_.size(); ++a) {
        if (reach(a) <= step) continue;
        Neighbour neighbour = active_[a];
        neighbour.slope += step * (solution_[a] - neighbour.slope);
        active_[kept++] = neighbour;
    }
    active_.resize(kept);
    return false;
}

}  // namespace mnm
