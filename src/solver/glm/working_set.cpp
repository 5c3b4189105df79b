#include "solver/glm/working_set.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/gaussian/homotopy.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {

WorkingSet::WorkingSet(const Design& design, Family family, std::span<const double> response, int categories,
                       const Penalty& penalty)
    : design_(design), penalty_(penalty), newton_(design, family, response, categories) {}

bool WorkingSet::add_member(Term term, double penalty) {
    const TermScale scale = newton_.add_column(term);
    if (scale.sd == 0) return false;
    members_.push_back({term, scale, penalty, static_cast<int>(size()) + 1,
                        std::vector<Index>(newton_.likelihood().predictors(), -1)});
    return true;
}

void WorkingSet::add(std::span<const Term> terms) {
    for (const Term term : terms) add_member(term, term.is_product() ? penalty_.product : 1);
}

void WorkingSet::add_unpenalised(std::span<const Term> terms) {
    if (terms.empty()) return;
    // Least squares on all terms makes exactly those active that are no combination of earlier ones.
    Gram gram = extend_gram(design_, {}, {&constant_term, 1});
    gram = extend_gram(design_, gram.view(), terms);
    const GramProblem problem{gram.view(), 0, std::vector<double>(gram.terms.size())};
    const int predictors = newton_.likelihood().predictors();
    for (const Homotopy independent(problem); const int term : independent.active()) {
        if (!add_member(gram.terms[term], 0)) continue;
        // A common shift of all categories leaves the likelihood unchanged, so the first is held at 0.
        for (int predictor = predictors > 1 ? 1 : 0; predictor < predictors; ++predictor) {
            activate(members_.back(), predictor);
        }
    }
    newton_.move_to({newton_.coefficients().begin(), newton_.coefficients().end()});
}

/// Where the member's gradients are unknown, the caller has Newton's method evaluate the fit again.
void WorkingSet::activate(Member& member, int predictor) {
    // Log odds d stand for the two coefficients -d/2 and d/2, whose squares sum to half of d's.
    const double squares = newton_.likelihood().is_binary() ? 0.5 : 1;
    member.coefficients[predictor] = std::ssize(newton_.coefficients());
    newton_.add({member.column, predictor},
                {member.penalty * penalty_.alpha, member.penalty * (1 - penalty_.alpha) * squares},
                member.gradients.empty() ? 0 : member.gradients[predictor]);
}

void WorkingSet::update_gradients() {
    std::vector<Direction> others;
    for (Member& member : members_) {
        if (member.penalty == 0 || !member.gradients.empty()) continue;
        for (int predictor = 0; predictor < std::ssize(member.coefficients); ++predictor) {
            const Index place = member.coefficients[predictor];
            member.gradients.push_back(place < 0 ? 0 : newton_.gradients()[place]);
            if (place < 0) others.push_back({member.column, predictor});
        }
    }
    const std::vector<double> gradients = newton_.columns().gradients(others, newton_.likelihood().scores());
    for (std::size_t c = 0; c < others.size(); ++c)
        members_[others[c].column - 1].gradients[others[c].predictor] = gradients[c];
}

double WorkingSet::Member::forecast(int predictor, double trend) const {
    const double change = earlier.empty() ? 0 : gradients[predictor] - earlier[predictor];
    return std::abs(gradients[predictor] + trend * change);
}

/// Removes from Newton's method the zero coefficients whose extrapolated gradient is below bound * penalty_j, if they
/// are enough to pay for a new Cholesky factor.
void WorkingSet::drop_inactive(double bound, double trend) {
    const std::span<const double> x = newton_.coefficients();
    std::vector<Index> new_places(x.size());
    for (const Member& member : members_) {
        for (int predictor = 0; predictor < std::ssize(member.gradients); ++predictor) {
            const Index place = member.coefficients[predictor];
            if (place < 0 || x[place] != 0) continue;
            if (member.forecast(predictor, trend) < bound * member.penalty) new_places[place] = -1;
        }
    }
    std::vector<Index> kept;
    for (Index place = 0; place < std::ssize(x); ++place) {
        if (new_places[place] < 0) continue;
        new_places[place] = std::ssize(kept);
        kept.push_back(place);
    }
    if (10 * kept.size() > 9 * x.size()) return;
    newton_.keep(kept);
    for (Member& member : members_) {
        for (Index& place : member.coefficients) place = place < 0 ? -1 : new_places[place];
    }
}

/// Gives Newton's method the coefficients whose extrapolated gradient exceeds bound * penalty_j, and says whether there
/// was one. Of correlated columns many violate and few enter, so a lasso takes only the worst.
bool WorkingSet::admit(double bound, double trend) {
    struct Violator {
        Member* member;
        int predictor;
        double size;
    };
    std::vector<Violator> violators;
    for (Member& member : members_) {
        for (int predictor = 0; predictor < std::ssize(member.gradients); ++predictor) {
            const double size = member.forecast(predictor, trend);
            if (member.coefficients[predictor] < 0 && size > bound * member.penalty + newton_.tolerance()) {
                violators.push_back({&member, predictor, size / member.penalty});
            }
        }
    }
    const std::size_t limit = 8 + newton_.coefficients().size() / 2;
    if (bound > 0 && violators.size() > limit) {
        std::sort(violators.begin(), violators.end(), [](const auto& a, const auto& b) { return a.size > b.size; });
        const double least = violators[limit - 1].size - newton_.tolerance();  // Duplicates stay together.
        std::erase_if(violators, [least](const Violator& violator) { return violator.size < least; });
    }
    std::sort(violators.begin(), violators.end(), [](const Violator& a, const Violator& b) {
        return a.member == b.member ? a.predictor < b.predictor : a.member->term < b.member->term;
    });
    for (const Violator& violator : violators) activate(*violator.member, violator.predictor);
    return !violators.empty();
}

bool WorkingSet::solve(double lambda) {
    const double bound = lambda * penalty_.alpha;
    const double trend = lambda_ > 0 ? lambda / lambda_ : 0;  // The ratio of two steps on a geometric grid.
    lambda_ = lambda;
    update_gradients();
    drop_inactive(0.97 * bound, trend);
    admit(0.99 * bound, trend);
    for (Member& member : members_) member.earlier = member.gradients;
    bool converged = true;
    do {
        converged = newton_.minimise(lambda);
        for (Member& member : members_) member.gradients.clear();
        update_gradients();
    } while (admit(bound, 0));
    return converged;
}

std::vector<double> WorkingSet::coefficients() const {
    const std::span<const double> x = newton_.coefficients();
    std::vector<double> values(x.begin(), x.begin() + newton_.likelihood().predictors());
    values.reserve(values.size() * (1 + members_.size()));
    for (const Member& member : members_) {
        for (const Index place : member.coefficients) values.push_back(place < 0 ? 0 : x[place]);
    }
    return values;
}

void WorkingSet::restore(std::span<const double> coefficients) {
    const int predictors = newton_.likelihood().predictors();
    std::vector<double> x(coefficients.begin(), coefficients.begin() + predictors);
    x.resize(newton_.coefficients().size());
    for (Index j = predictors; j < std::ssize(coefficients); ++j) {
        if (coefficients[j] == 0) continue;
        Member& member = members_[j / predictors - 1];
        const auto predictor = static_cast<int>(j % predictors);
        if (member.coefficients[predictor] < 0) activate(member, predictor);
        x.resize(newton_.coefficients().size());
        x[member.coefficients[predictor]] = coefficients[j];
    }
    newton_.move_to(std::move(x));
    lambda_ = 0;
    for (Member& member : members_) member.gradients.clear();
}

double WorkingSet::largest_gradient() {
    update_gradients();
    double largest = 0;
    for (const Member& member : members_) {
        for (const double gradient : member.gradients) largest = std::max(largest, std::abs(gradient) / member.penalty);
    }
    return largest;
}

bool WorkingSet::reaches(Index first, const double* residuals, double bound) const {
    const Index rows = design_.rows;
    const int predictors = newton_.likelihood().predictors();
    const Buffer<double> scores(predictors * rows);
    std::vector<Direction> directions;
    for (int predictor = 0; predictor < predictors; ++predictor) {
        kernels().multiply(residuals + predictor * rows, design_.weights.data(), nullptr, rows,
                           &scores[predictor * rows]);
        for (Index j = first; j < size(); ++j) directions.push_back({members_[j].column, predictor});
    }
    const std::vector<double> gradients = newton_.columns().gradients(directions, scores.data());
    for (std::size_t c = 0; c < directions.size(); ++c) {
        if (std::abs(gradients[c]) >= bound * members_[directions[c].column - 1].penalty - 2 * newton_.tolerance())
            return true;
    }
    return false;
}

bool WorkingSet::is_active(const Member& member) const {
    return member.penalty > 0 && std::any_of(member.coefficients.begin(), member.coefficients.end(), [&](Index place) {
               return place >= 0 && newton_.coefficients()[place] != 0;
           });
}

int WorkingSet::df() const {
    return static_cast<int>(
        std::count_if(members_.begin(), members_.end(), [&](const Member& member) { return is_active(member); }));
}

double WorkingSet::refit_deviance() const {
    double gain = newton_.refit_gain();
    const Likelihood& likelihood = newton_.likelihood();
    // A refit also frees a term's other categories; each counts as if it moved alone.
    for (int predictor = 0; likelihood.predictors() > 1 && predictor < likelihood.predictors(); ++predictor) {
        const double share = kernels().dot(likelihood.mean(predictor), design_.weights.data(), design_.rows);
        for (const Member& member : members_) {
            const Index place = member.coefficients[predictor];
            if (!is_active(member) || (place >= 0 && newton_.coefficients()[place] != 0)) continue;
            const double gradient = member.gradients[predictor];
            gain += gradient * gradient / (2 * share * (1 - share) + newton_.tolerance());
        }
    }
    // The curvature falls as a fit sharpens, so the true gain exceeds the quadratic one.
    return std::max(0.0, deviance() - 1.2 * 2 * design_.total_weight * gain);
}

std::vector<double> WorkingSet::per_category(const Member& member, std::span<const double> values) const {
    if (newton_.likelihood().is_binary()) return {-values[0] / 2, values[0] / 2};
    std::vector<double> result(values.begin(), values.end());
    if (result.size() == 1 || (member.penalty > 0 && penalty_.alpha < 1)) return result;
    std::sort(result.begin(), result.end());
    const double median = (result[(result.size() - 1) / 2] + result[result.size() / 2]) / 2;
    std::transform(values.begin(), values.end(), result.begin(), [&](double value) { return value - median; });
    return result;
}

Solution WorkingSet::solution(std::span<const double> coefficients, bool converged) const {
    const Likelihood& likelihood = newton_.likelihood();
    Solution result{.intercepts = {coefficients.begin(), coefficients.begin() + likelihood.predictors()},
                    .converged = converged};
    std::vector<double>& intercepts = result.intercepts;
    if (likelihood.is_binary()) intercepts.insert(intercepts.begin(), 0.0);
    const Index predictors = likelihood.predictors();
    for (Index j = predictors; j < std::ssize(coefficients); j += predictors) {
        const Member& member = members_[j / predictors - 1];
        const std::vector<double> values = per_category(member, coefficients.subspan(j, predictors));
        for (int category = 0; category < std::ssize(values); ++category) {
            if (values[category] == 0) continue;
            const double value = values[category] / member.scale.sd;
            result.estimates.push_back({member.term, category, value});
            intercepts[category] -= value * member.scale.mean;
        }
    }
    std::stable_sort(result.estimates.begin(), result.estimates.end(),
                     [](const Estimate& a, const Estimate& b) { return a.term < b.term; });
    if (intercepts.size() > 1) {
        const double mean = std::reduce(intercepts.begin(), intercepts.end()) / static_cast<double>(intercepts.size());
        for (double& intercept : intercepts) intercept -= mean;
    }
    return result;
}

}  // namespace mnm
