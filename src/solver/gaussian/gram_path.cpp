#include "solver/gaussian/gram_path.hpp"

#include <algorithm>
#include <cmath>

namespace mnm {

GramProblem gram_problem(const GramView& gram, const Layout& layout, const TermSet& terms, double product_penalty) {
    GramProblem problem{gram, 1 + layout.start[terms.response], std::vector(gram.terms.size(), GramProblem::excluded)};
    double* const of_column = problem.penalties.data() + 1;
    for (int column = 0; column < layout.node_columns(); ++column) {
        if (layout.predicts(layout.variable[column])) of_column[column] = 1;
    }
    std::fill(of_column + layout.node_columns(), of_column + layout.columns(), 0);
    for (const int column : layout.redundant) of_column[column] = GramProblem::excluded;
    problem.penalties[problem.response] = GramProblem::excluded;

    std::vector<char> moderates(layout.nodes(), terms.all_products ? 1 : 0);
    for (const int moderator : terms.moderators) moderates[moderator] = 1;
    for (Index i = 1 + layout.columns(); i < gram.size(); ++i) {
        const int a = layout.variable[gram.terms[i].first];
        const int b = layout.variable[gram.terms[i].second];
        if (a == terms.response || b == terms.response) continue;
        if (moderates[a] != 0 || moderates[b] != 0 ||
            std::binary_search(terms.pairs.begin(), terms.pairs.end(), std::array{a, b})) {
            problem.penalties[i] = product_penalty;
        }
    }
    return problem;
}

Solution unstandardise(const GramProblem& problem, std::span<const int> terms, std::span<const double> coefficients) {
    Solution solution{{problem.gram.scales[problem.response].mean}};
    solution.estimates.reserve(terms.size());
    for (std::size_t k = 0; k < terms.size(); ++k) {
        const auto [mean, sd] = problem.gram.scales[terms[k]];
        solution.estimates.push_back({problem.gram.terms[terms[k]], 0, coefficients[k] / sd});
        solution.intercepts[0] -= mean * coefficients[k] / sd;
    }
    return solution;
}

Solution least_squares(GramProblem problem, double& loss) {
    for (double& penalty : problem.penalties) penalty = penalty == GramProblem::excluded ? penalty : 0;
    const Homotopy fitted(problem);
    std::vector<double> coefficients(fitted.active().size());
    for (Index k = 0; k < std::ssize(coefficients); ++k) coefficients[k] = fitted.coefficient(k);
    loss = fitted.loss();
    return unstandardise(problem, fitted.active(), coefficients);
}

GramPath::GramPath(GramProblem problem, double total_weight, double alpha)
    : problem_(std::move(problem)),
      total_weight_(total_weight),
      alpha_(alpha),
      lasso_(problem_),
      lambda_max_(lasso_.next_knot() / std::max(alpha, 0.001)) {
    points_.reserve(PathPlan::points);
    starts_.reserve(PathPlan::points + 1);
    terms_.reserve(512);
    coefficients_.reserve(512);
}

void GramPath::solve(const PathPlan& plan) {
    do {
        const double lambda = plan.lambda(lambda_max_, static_cast<int>(points_.size()));
        if (alpha_ == 1 || problem_.response_sd() == 0) {
            lasso_.descend(lambda);
            add_point(lambda, lasso_);
        } else {
            Homotopy net(problem_, lambda * (1 - alpha_) / problem_.response_sd());
            if (!points_.empty() || plan.lambda_max) net.descend(lambda * alpha_);
            add_point(lambda, net);
        }
    } while (!plan.done(*this));
}

void GramPath::add_point(double lambda, const Homotopy& at) {
    int df = 0;
    for (Index k = 0; k < std::ssize(at.active()); ++k) {
        const double value = at.coefficient(k);
        if (std::abs(value) < 1e-13) continue;  // Tied with another term, and stuck at its bound.
        terms_.push_back(at.active()[k]);
        coefficients_.push_back(value);
        df += problem_.penalties[terms_.back()] > 0 ? 1 : 0;
    }
    starts_.push_back(std::ssize(terms_));
    points_.push_back({lambda, total_weight_ * at.loss(), df});
    converged_ = converged_ && at.converged();
}

std::span<const int> GramPath::terms(Index point) const {
    return std::span(terms_).subspan(starts_[point], starts_[point + 1] - starts_[point]);
}

std::span<const double> GramPath::coefficients(Index point) const {
    return std::span(coefficients_).subspan(starts_[point], starts_[point + 1] - starts_[point]);
}

Solution GramPath::solution(Index point) const {
    Solution solution = unstandardise(problem_, terms(point), coefficients(point));
    solution.converged = converged_;
    return solution;
}

double GramPath::refit_deviance() const {
    if (alpha_ == 1) return total_weight_ * lasso_.refit_loss();
    GramProblem active{problem_.gram, problem_.response, std::vector(problem_.penalties.size(), GramProblem::excluded)};
    for (const int term : terms(std::ssize(points_) - 1)) active.penalties[term] = 0;
    return total_weight_ * Homotopy(active).loss();
}

}  // namespace mnm
