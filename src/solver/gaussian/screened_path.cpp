#include "solver/gaussian/screened_path.hpp"

#include <algorithm>
#include <cmath>

#include "solver/gaussian/gram_path.hpp"
#include "solver/kernels/kernels.hpp"
#include "solver/screen/working_set_path.hpp"

namespace mnm {
namespace {

class ScreenedPath final : public WorkingSetPath {
public:
    ScreenedPath(const Design& design, const TermSet& terms, const Penalty& penalty)
        : design_(design), penalty_(penalty) {
        screen_.emplace(design, terms, penalty.product);
        std::vector<Term> fixed = covariate_terms(*design.layout);
        fixed.insert(fixed.begin(), {constant_term, {design.layout->start[terms.response]}});
        fixed_ = std::ssize(fixed);
        extend(fixed);
        if (design.third_moments == nullptr || !terms.all_products) {
            path_->solve({.done = [](const Path&) { return true; }});
            screen_->start({residuals({0}).data(), static_cast<std::size_t>(design.rows)});
        } else {
            screen_->start(*design.third_moments, terms.response);
        }
        choose_first_terms(static_cast<double>(count_terms(*design.layout, terms)));
    }

    [[nodiscard]] std::span<const PathPoint> points() const override { return path_->points(); }
    [[nodiscard]] Solution solution(Index point) const override { return path_->solution(point); }
    [[nodiscard]] double refit_deviance() const override { return path_->refit_deviance(); }

private:
    static constexpr Index response = 1;

    [[nodiscard]] Index candidates() const { return std::ssize(gram_.terms) - fixed_; }

    bool advance(const PathPlan& plan) override {
        bool finished = false;
        // Once most of the working set is active, the path is sure to lack terms from outside.
        path_->solve({plan.ratio, plan.lambda_max, [&](const Path& path) {
                          finished = plan.done(path);
                          return finished ||
                                 (!exhausted_ && path.points().back().df > 0.8 * static_cast<double>(candidates()));
                      }});
        return finished;
    }

    bool grow(std::vector<Term> terms, bool finished) override {
        if (terms.empty() && finished) return true;
        if (!finished) {
            const std::vector<Term> more = screen_->strongest(std::max<Index>(8, candidates() / 2 - std::ssize(terms)));
            terms.insert(terms.end(), more.begin(), more.end());
        }
        exhausted_ = terms.empty();
        extend(terms);
        return false;
    }

    /// A larger set costs its Gram matrix, and a smaller one more rounds of checking. Where even the weakest of a few
    /// dozen terms is far beyond chance, many will enter, and a set that lacks them costs another scan.
    void choose_first_terms(double all) {
        const auto size = [&](double least, double share) {
            return static_cast<Index>(std::min(least + share * std::sqrt(all), 200.0));
        };
        extend(screen_->strongest(size(13, 0.07)));
        const Index more = size(0, 0.28) - candidates();
        const double weakest = gram_.view().row(response)[std::ssize(gram_.terms) - 1];
        if (more > 0 && weakest * weakest * design_.total_weight > 4 * std::log(all)) extend(screen_->strongest(more));
    }

    /// Adds terms to the working set and starts the path anew.
    void extend(const std::vector<Term>& added) {
        gram_ = extend_gram(design_, gram_.view(), added);
        const Index size = std::ssize(gram_.terms);
        std::vector<double> penalties(size, 0);
        penalties[0] = penalties[response] = GramProblem::excluded;
        for (Index i = fixed_; i < size; ++i) penalties[i] = gram_.terms[i].is_product() ? penalty_.product : 1;
        path_ = std::make_unique<GramPath>(GramProblem{gram_.view(), response, std::move(penalties)},
                                           design_.total_weight, penalty_.alpha);
    }

    /// Whether the lasso's solution at a point lies on the straight line between its neighbours'. Its gradients then do
    /// too, so it is optimal if they are.
    [[nodiscard]] bool follows_from_neighbours(Index t) const {
        if (penalty_.alpha != 1 || t == 0 || t + 1 == std::ssize(points())) return false;
        const auto before = path_->coefficients(t - 1);
        const auto after = path_->coefficients(t + 1);
        return std::equal(before.begin(), before.end(), after.begin(), after.end(),
                          [](double a, double b) { return a * b > 0; }) &&
               std::equal(path_->terms(t - 1).begin(), path_->terms(t - 1).end(), path_->terms(t + 1).begin());
    }

    std::vector<Term> verify() override {
        const Index most_points = std::max<Index>(4, (Index{1} << 23) / design_.rows);  // 64 MB of residuals.
        std::vector<Index> checked;
        std::vector<double> bounds;
        for (Index t = proven_; t < std::ssize(points()) && std::ssize(checked) < most_points; ++t) {
            if (follows_from_neighbours(t)) continue;
            checked.push_back(t);
            bounds.push_back(points()[t].lambda * penalty_.alpha);
        }
        Screen::Verdict verdict = screen_->check({residuals(checked).data(), checked.size() * design_.rows}, bounds,
                                                 std::max<Index>(16, candidates() / 2));
        if (verdict.proven > 0) proven_ = checked[verdict.proven - 1] + 1;
        return std::move(verdict.terms);
    }

    /// The residuals at these points of the path.
    [[nodiscard]] Buffer<double> residuals(const std::vector<Index>& at) const {
        const Index count = std::ssize(at);
        // The terms in the order in which they enter, so that an early point needs only the first few.
        std::vector<int> used = {0, response};
        std::vector<Index> place(gram_.terms.size(), -1);
        const Buffer<Index> needed(count);
        for (Index t = 0; t < count; ++t) {
            for (const int term : path_->terms(at[t])) {
                if (place[term] >= 0) continue;
                place[term] = std::ssize(used);
                used.push_back(term);
            }
            needed[t] = std::ssize(used);
        }
        std::vector<double> factors(count * used.size());
        for (Index t = 0; t < count; ++t) {
            double* of_point = &factors[t * used.size()];
            of_point[0] = -gram_.scales[response].mean;
            of_point[1] = 1;
            const auto terms = path_->terms(at[t]);
            for (std::size_t k = 0; k < terms.size(); ++k) {
                const auto [mean, sd] = gram_.scales[terms[k]];
                const double value = path_->coefficients(at[t])[k] / sd;
                of_point[place[terms[k]]] = -value;
                of_point[0] += value * mean;
            }
        }

        constexpr Index block = 128;
        const Buffer<double> columns(std::ssize(used) * block);
        Buffer<double> out(count * design_.rows);
        for (Index row = 0; row < design_.rows; row += block) {
            const Index length = std::min(block, design_.rows - row);
            for (Index k = 0; k < std::ssize(used); ++k) {
                write_term(design_, gram_.terms[used[k]], row, length, false, &columns[k * block]);
            }
            for (Index t = 0; t < count; ++t) {
                double* part = &out[t * design_.rows + row];
                std::fill_n(part, length, 0);
                kernels().add_columns({columns.data(), needed[t], block}, &factors[t * used.size()], length, part);
            }
        }
        return out;
    }

    Design design_;
    Penalty penalty_;
    Index fixed_ = 0;
    Gram gram_;  ///< Of the constant, the response, the covariates, and then the working set.
    std::unique_ptr<GramPath> path_;
    bool exhausted_ = false;  ///< The screen has no more terms to offer.
};

}  // namespace

std::unique_ptr<Path> screened_path(const Design& design, const TermSet& terms, const Penalty& penalty) {
    return std::make_unique<ScreenedPath>(design, terms, penalty);
}

}  // namespace mnm
