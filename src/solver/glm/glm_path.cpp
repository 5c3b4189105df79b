#include "solver/glm/glm_path.hpp"

#include <algorithm>

#include "solver/glm/working_set.hpp"
#include "solver/screen/working_set_path.hpp"

namespace mnm {
namespace {

/// Verifies a few points at a time. After adding violators, it goes back to the first point at which one of them
/// matters.
class GlmPath final : public WorkingSetPath {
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
        if (alpha_ == 0 || count_terms(*design.layout, terms) <= most_unscreened) {
            working_.add(list_terms(*design.layout, terms));
        } else {
            screen_.emplace(design, terms, penalty.product, predictors_);
            start_screen();
        }
        const double largest = working_.largest_gradient();
        lambda_max_ = largest > working_.newton().tolerance() ? largest / std::max(alpha_, 0.001) : 0;
    }

    [[nodiscard]] std::span<const PathPoint> points() const override { return points_; }
    [[nodiscard]] double refit_deviance() const override { return working_.refit_deviance(); }
    [[nodiscard]] Solution solution(Index point) const override {
        return working_.solution(fits_[point].coefficients, fits_[point].converged);
    }

private:
    static constexpr Index most_unscreened = 160;
    static constexpr Index first_terms = 32;
    static constexpr Index points_per_check = 2;

    struct Fit {
        std::vector<double> coefficients;
        bool converged = true;
    };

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

    [[nodiscard]] double bound(Index point) const {
        return std::max(alpha_ * points_[point].lambda, working_.newton().tolerance());
    }

    bool advance(const PathPlan& plan) override {
        while (unproven() < points_per_check) {
            const double lambda = plan.lambda(lambda_max_, static_cast<int>(points_.size()));
            const bool converged = working_.solve(lambda);
            points_.push_back({lambda, working_.deviance(), working_.df()});
            fits_.push_back({working_.coefficients(), converged});
            if (screen_) working_.newton().likelihood().append_residuals(residuals_);
            if (plan.done(*this)) return true;
        }
        return false;
    }

    std::vector<Term> verify() override {
        std::vector<double> bounds;
        for (Index t = proven_; t < std::ssize(points_); ++t) bounds.insert(bounds.end(), predictors_, bound(t));
        Screen::Verdict verdict = screen_->check(residuals_, bounds, 32 + working_.size() / 2);
        proven_ += verdict.proven / predictors_;
        residuals_.erase(residuals_.begin(), residuals_.end() - unproven() * residuals_per_point_);
        return std::move(verdict.terms);
    }

    bool grow(std::vector<Term> terms, bool finished) override {
        const Index known = working_.size();
        working_.add(terms);
        // The next points will need more terms, and adding them now saves solving those points twice.
        const Index spare = 3 * working_.df() + 16 - working_.size();
        if (screen_ && !finished && spare > 0) working_.add(screen_->strongest(spare));
        for (Index t = 0; t < unproven(); ++t) {
            if (!working_.reaches(known, &residuals_[t * residuals_per_point_], bound(proven_ + t))) continue;
            residuals_.resize(t * residuals_per_point_);
            points_.resize(proven_ + t);
            fits_.resize(proven_ + t);
            working_.restore(fits_.empty() ? empty_model_ : fits_.back().coefficients);
            return false;
        }
        return true;
    }

    double alpha_;
    WorkingSet working_;
    int predictors_;
    Index residuals_per_point_;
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
