#include "solver/glm/glm_path.hpp"

#include <algorithm>
#include <optional>

#include "solver/glm/working_set.hpp"
#include "solver/screen/screen.hpp"

namespace mnm {
namespace {

/// Solves a few points on the working set, then has the screen prove the other terms zero at all of them. A term that
/// it hands out joins the working set, and the path goes back to the first point at which that term matters.
class GlmPath final : public Path {
public:
    GlmPath(const Design& design, const TermSet& terms, Family family, std::span<const double> response, int categories,
            const Penalty& penalty)
        : alpha_(penalty.alpha),
          working_(design, family, response, categories, penalty),
          predictors_(working_.newton().likelihood().predictors()),
          residuals_per_point_(predictors_ * design.rows) {
        working_.add_unpenalised(covariate_terms(*design.layout));
        working_.solve(0);
        empty_model_ = working_.coefficients();
        if (alpha_ == 0 || count_terms(*design.layout, terms) <= first_terms) {
            working_.add(list_terms(*design.layout, terms));
        } else {
            screen_.emplace(design, terms, penalty.product, predictors_);
            start_screen();
        }
        const double largest = working_.largest_gradient();
        lambda_max_ = largest > working_.newton().tolerance() ? largest / std::max(alpha_, 0.001) : 0;
    }

    void solve(const PathPlan& plan) override {
        bool finished = false;
        do {
            while (!finished && unproven() < stretch) {
                solve_next(plan);
                finished = plan.done(*this);
            }
            if (!prove()) finished = false;
        } while (!finished || unproven() > 0);
    }

    [[nodiscard]] std::span<const PathPoint> points() const override { return points_; }
    [[nodiscard]] double refit_deviance() const override { return working_.refit_deviance(); }
    [[nodiscard]] Solution solution(Index point) const override {
        return working_.solution(fits_[point].coefficients, fits_[point].converged);
    }

private:
    static constexpr Index first_terms = 32;
    static constexpr Index stretch = 4;

    struct Fit {
        std::vector<double> coefficients;
        bool converged = true;
    };

    [[nodiscard]] Index unproven() const { return std::ssize(residuals_) / residuals_per_point_; }

    /// Takes terms from the screen until the one with the largest gradient is surely among them.
    void start_screen() {
        std::vector<double> residuals;
        working_.newton().likelihood().append_residuals(residuals);
        screen_->start(residuals);
        for (auto terms = screen_->strongest(first_terms); !terms.empty();) {
            working_.add(terms);
            const double bound = std::max(working_.largest_gradient(), working_.newton().tolerance());
            terms = screen_->check(residuals, std::vector<double>(predictors_, bound), first_terms).terms;
        }
    }

    void solve_next(const PathPlan& plan) {
        const double lambda = plan.lambda(lambda_max_, static_cast<int>(points_.size()));
        const bool converged = working_.solve(lambda);
        points_.push_back({lambda, working_.deviance(), working_.df()});
        fits_.push_back({working_.coefficients(), converged});
        if (screen_) working_.newton().likelihood().append_residuals(residuals_);
    }

    /// Checks the unproven points, and says whether all of them still stand.
    bool prove() {
        const Index count = unproven();
        if (!screen_ || count == 0) return true;
        const Index first = std::ssize(points_) - count;
        std::vector<double> bounds;
        for (Index t = first; t < first + count; ++t) {
            bounds.insert(bounds.end(), predictors_,
                          std::max(alpha_ * points_[t].lambda, working_.newton().tolerance()));
        }
        const Screen::Verdict verdict = screen_->check(residuals_, bounds, 32 + working_.size() / 2);
        const Index known = working_.size();
        working_.add(verdict.terms);

        const Index proven = verdict.terms.empty() ? count : verdict.proven / predictors_;
        Index standing = proven;
        while (standing < count && !working_.reaches(known, residuals_.data() + standing * residuals_per_point_,
                                                     bounds[standing * predictors_])) {
            ++standing;
        }
        residuals_.resize(standing * residuals_per_point_);
        residuals_.erase(residuals_.begin(), residuals_.begin() + proven * residuals_per_point_);
        if (standing == count) return true;
        points_.resize(first + standing);
        fits_.resize(first + standing);
        working_.restore(fits_.empty() ? empty_model_ : fits_.back().coefficients);
        return false;
    }

    double alpha_;
    WorkingSet working_;
    int predictors_;
    Index residuals_per_point_;
    std::optional<Screen> screen_;  ///< None if the working set holds every candidate.
    double lambda_max_ = 0;
    std::vector<double> empty_model_;
    std::vector<PathPoint> points_;
    std::vector<Fit> fits_;
    std::vector<double> residuals_;  ///< Of the last points, which the screen has yet to prove.
};

}  // namespace

std::unique_ptr<Path> glm_path(const Design& design, const TermSet& terms, Family family,
                               std::span<const double> response, int categories, const Penalty& penalty) {
    return std::make_unique<GlmPath>(design, terms, family, response, categories, penalty);
}

Solution glm_unpenalised(const Design& design, std::span<const Term> terms, Family family,
                         std::span<const double> response, int categories, double& deviance) {
    std::vector<Term> all = covariate_terms(*design.layout);
    all.insert(all.end(), terms.begin(), terms.end());
    WorkingSet working(design, family, response, categories, {});
    working.add_unpenalised(all);
    const bool converged = working.solve(0) && !working.is_separated();
    deviance = working.deviance();
    return working.solution(working.coefficients(), converged);
}

Solution glm_unpenalised(const Design& design, const TermSet& terms, Family family, std::span<const double> response,
                         int categories, double& deviance) {
    return glm_unpenalised(design, list_terms(*design.layout, terms), family, response, categories, deviance);
}

}  // namespace mnm
