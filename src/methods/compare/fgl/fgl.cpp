#include "methods/compare/fgl/fgl.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "methods/compare/fgl/brent.hpp"
#include "methods/compare/fgl/fused.hpp"

namespace mnm {
namespace {

constexpr double fused_search_tolerance = 1e-6;
constexpr double fused_final_tolerance = 1e-10;
constexpr double refinement_tolerance = 0x1p-13;
constexpr double truncation = 1e-5;

/// The edges of both groups, where one that has the same value in both to five decimals counts once.
std::size_t count_distinct_edges(const std::array<Square, 2>& precisions) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < precisions[0].size; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            const double first = std::round(precisions[0](i, j) / truncation);
            const double second = std::round(precisions[1](i, j) / truncation);
            count += (first != 0 ? 1 : 0) + (second != 0 && second != first ? 1 : 0);
        }
    }
    return count;
}

class FglTuner {
public:
    FglTuner(const std::array<Square, 2>& correlations, std::array<std::size_t, 2> rows, const FglOptions& options)
        : problem_{.correlations = correlations, .penalize_diagonal = options.penalize_diagonal},
          rows_{static_cast<double>(rows[0]), static_cast<double>(rows[1])},
          options_(options) {
        if (options.weigh_by_size)
            problem_.weights = {rows_[0] / (rows_[0] + rows_[1]), rows_[1] / (rows_[0] + rows_[1])};
        const double gamma = options.criterion == FglCriterion::ebic ? options.gamma : 0;
        if (options.criterion != FglCriterion::aic) {
            edge_cost_ = ebic_edge_cost(rows[0] + rows[1], correlations[0].size, gamma);
        }
    }

    TunedFgl tune(GridSearch search) {
        result_.lambdas = {options_.lambda1.value_or(0), options_.lambda2.value_or(0)};
        if (!options_.lambda1) tune_sparsity(search);
        if (!options_.lambda2) tune_fusion();
        result_.criterion = criterion_at(result_.lambdas, fused_final_tolerance);
        result_.converged = fit_.converged;
        return result_;
    }

private:
    /// The best point of a grid.
    struct Winner {
        int step = 0;
        double criterion = std::numeric_limits<double>::infinity();
        FusedFit fit;
    };

    double criterion_at(std::array<double, 2> lambdas, double tolerance = fused_search_tolerance) {
        solve_fused(problem_, lambdas[0], lambdas[1], tolerance, fit_);
        auto& precisions = result_.precisions;
        double deviance = 0;
        for (std::size_t k = 0; k < 2; ++k) {
            precisions[k] = fit_.models[k].precision;
            for (double& entry : precisions[k].values) entry = std::abs(entry) < truncation ? 0 : entry;
            deviance += rows_[k] * gaussian_loss(problem_.correlations[k], precisions[k], scratch_);
        }
        const std::size_t edges = options_.count_unique ? count_distinct_edges(precisions)
                                                        : count_edges(precisions[0]) + count_edges(precisions[1]);
        return deviance + edge_cost_ * static_cast<double>(edges);
    }

    double criterion_with(std::size_t which, double lambda) {
        std::array<double, 2> lambdas = result_.lambdas;
        lambdas[which] = lambda;
        return criterion_at(lambdas);
    }

    void try_step(std::size_t which, double largest, int step, Winner& winner) {
        const double criterion = criterion_with(which, grid_penalty(largest, step));
        if (criterion < winner.criterion || (criterion == winner.criterion && step > winner.step)) {
            winner = {step, criterion, fit_};
        }
    }

    void refine(std::size_t which, double largest, const Winner& winner) {
        const double on_grid = grid_penalty(largest, winner.step);
        const double low = winner.step == grid_steps - 1 ? 0.99 * on_grid : grid_penalty(largest, winner.step + 1);
        const double high = winner.step == 0 ? 1.01 * on_grid : grid_penalty(largest, winner.step - 1);
        fit_ = winner.fit;
        const auto criterion = [&](double lambda) { return criterion_with(which, lambda); };
        const double refined = minimise_brent(criterion, low, high, refinement_tolerance);
        result_.lambdas[which] = criterion(refined) < winner.criterion ? refined : on_grid;
        result_.steps[which] = winner.step;
    }

    void tune_sparsity(GridSearch search) {
        const auto [smaller, larger] = std::minmax(
            {largest_off_diagonal(problem_.correlations[0]), largest_off_diagonal(problem_.correlations[1])});
        const double largest = smaller > truncation ? smaller : larger;  // A group without correlations has no grid.
        if (!options_.lambda2) result_.lambdas[1] = 0.01 * fusing_penalty(problem_, 0.01 * largest);

        std::array<Square, 2> unpenalised = problem_.correlations;
        double least_deviance = 0;  // Minus infinity for a singular group, which has no bound.
        for (std::size_t k = 0; k < 2; ++k) {
            const double log_determinant = invert(unpenalised[k]).value_or(-std::numeric_limits<double>::infinity());
            least_deviance += rows_[k] * (static_cast<double>(unpenalised[k].size) + log_determinant);
        }
        Winner winner;
        for (int step = 0; step < grid_steps; ++step) {
            try_step(0, largest, step, winner);
            const std::size_t first = count_firm_edges(result_.precisions[0], unpenalised[0]);
            const std::size_t second = count_firm_edges(result_.precisions[1], unpenalised[1]);
            const auto firm = static_cast<double>(options_.count_unique ? std::max(first, second) : first + second);
            if (search == GridSearch::bounded && least_deviance + edge_cost_ * firm > winner.criterion) break;
        }
        refine(0, largest, winner);
    }

    /// Goes up the grid, as each solution is then a valid start for the next as it stands.
    void tune_fusion() {
        const double largest = fusing_penalty(problem_, result_.lambdas[0]);
        Winner winner;
        for (int step = grid_steps - 1; step >= 0; --step) try_step(1, largest, step, winner);
        refine(1, largest, winner);
    }

    FusedProblem problem_;
    std::array<double, 2> rows_;
    const FglOptions& options_;
    double edge_cost_ = 2;
    FusedFit fit_;
    TunedFgl result_;
    Square scratch_;
};

}  // namespace

TunedFgl tune_fgl(const std::array<Square, 2>& correlations, std::array<std::size_t, 2> rows, const FglOptions& options,
                  GridSearch search) {
    return FglTuner(correlations, rows, options).tune(search);
}

NetworkPair estimate_jointly(const RowTable& table, const Groups& groups, const FglOptions& options,
                             GridSearch search) {
    const auto members = groups.members();
    std::array<Square, 2> correlations;
    for (std::size_t k = 0; k < 2; ++k) table.correlate(members[k], correlations[k]);
    const TunedFgl tuned = tune_fgl(correlations, groups.division.rows, options, search);

    NetworkPair pair{.networks = {network_of(tuned.precisions[0]), network_of(tuned.precisions[1])},
                     .lambdas = tuned.lambdas,
                     .criterion = tuned.criterion};
    pair.edges = pair_up_edges(pair.networks);
    for (EdgeComparison& edge : pair.edges) edge.differs = edge.difference != 0;
    if (!tuned.converged) pair.warnings.emplace_back("the fused graphical lasso did not converge");
    return pair;
}

}  // namespace mnm
