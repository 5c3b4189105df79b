#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/folds/held_out.hpp"
#include "solver/folds/rough_fold.hpp"

namespace mnm {

/// The held-out errors of a regression along the grid of the full data.
class CrossValidation {
public:
    /// `designs` has the full data and then the folds, and `full` has its first points. With `rough`, each fold is a
    /// `RoughFold`.
    CrossValidation(const Regression& regression, std::span<const Design> designs, const Penalty& penalty, double ratio,
                    const Path& full, bool rough);

    /// Follows the folds until `count` points have their errors, or forgets the later ones.
    void resize(Index count);

    [[nodiscard]] Index size() const { return std::ssize(errors_); }
    [[nodiscard]] double error(Index point) const;
    [[nodiscard]] Index best() const;
    [[nodiscard]] bool is_rough() const { return !rough_.empty(); }
    /// The errors of rough folds mean nothing unless they have converged.
    [[nodiscard]] bool converged() const { return converged_; }
    /// For rough folds: nothing if the best point is clear, and else the last point that exact folds might prefer.
    [[nodiscard]] std::optional<Index> last_contender() const;

private:
    [[nodiscard]] std::vector<Solution> solve(std::size_t fold, Index from, Index to);
    [[nodiscard]] double lambda(Index point) const { return grid_.lambda(0, static_cast<int>(point)); }

    PathPlan grid_;
    Index first_points_;
    std::vector<std::unique_ptr<Path>> exact_;  ///< Either these,
    std::vector<RoughFold> rough_;              ///< or these.
    std::vector<HeldOut> held_out_;
    std::vector<std::vector<double>> errors_;  ///< Per point and fold.
    bool converged_ = true;
};

}  // namespace mnm
