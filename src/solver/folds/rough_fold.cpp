#include "solver/folds/rough_fold.hpp"

#include <algorithm>
#include <cmath>

#include "solver/kernels/kernels.hpp"
#include "solver/screen/ranking.hpp"

namespace mnm {
namespace {

constexpr Index response_place = 1;

// These are gradients as multiples of the last lambda of a call. They were tuned on questionnaires.
constexpr double likely_to_enter = 1.03;  // Gradients shrink as other terms enter, so this exceeds 1.
constexpr double nearly_violating = 0.95;
constexpr double slight_violation = 1.15;  // Mending these moves the other gradients too little for another scan.

}  // namespace

RoughFold::RoughFold(const Design& design, const TermSet& terms, double product_penalty, const std::set<Term>& seeds)
    : design_(design),
      product_penalty_(static_cast<float>(product_penalty)),
      seeds_(seeds),
      grid_(design, terms, product_penalty),
      gram_(design) {
    std::vector<Term> first = {constant_term, {design.layout->start[terms.response]}};
    first.insert(first.end(), seeds.begin(), seeds.end());
    gram_.add(first);
}

std::vector<Solution> RoughFold::solve(std::span<const double> lambdas) {
    const std::size_t first = path_.size();
    const double bound = lambdas.back() / gram_.scale(response_place).sd;
    if (first > 0) take_in(outside(likely_to_enter * bound));
    for (bool complete = false; is_sound();) {
        descend(lambdas, first);
        if (complete || !converged_) break;
        scan_ = scan(design_, grid_, gram_.weighted_sum(path_.back()).data());
        const std::vector<Index> near = outside(nearly_violating * bound);
        const double worst = near.empty() ? 0 : std::abs(scan_.gradients[near.front()]);
        if (worst < bound) break;
        take_in(near);
        complete = worst < slight_violation * bound;
    }
    std::vector<Solution> solutions(lambdas.size(), {.intercepts = {0}, .converged = false});
    for (std::size_t t = 0; is_sound() && t < lambdas.size(); ++t) solutions[t] = solution(path_[first + t]);
    return solutions;
}

/// The entries of the terms outside the working set whose gradients in the latest scan exceed a floor, largest first.
std::vector<Index> RoughFold::outside(double floor) {
    Ranking ranking(100 + 2 * gram_.size(), static_cast<float>(floor));
    ranking.offer_all({&scan_, 1}, std::ssize(grid_.factors));
    std::vector<Index> entries = ranking.entries();
    std::erase_if(entries, [&](Index entry) { return seeds_.contains(grid_.term(entry)); });
    return entries;
}

void RoughFold::take_in(const std::vector<Index>& entries) {
    std::vector<Term> terms;
    for (const Index entry : entries) {
        terms.push_back(grid_.term(entry));
        grid_.factors[entry] = scan_.gradients[entry] = 0;
    }
    if (!terms.empty()) gram_.add(terms);
}

/// Solves the points from `first` on. Each starts from its earlier solution, or else where the path is heading.
void RoughFold::descend(std::span<const double> lambdas, std::size_t first) {
    for (std::size_t t = first; converged_ && t < first + lambdas.size(); ++t) {
        if (t == path_.size()) {
            Coefficients b = t == 0 ? Coefficients{0, -1} : path_[t - 1];
            for (std::size_t j = 0; t > 1 && j < path_[t - 2].size(); ++j) {
                if (b[j] != 0) b[j] += 0.95F * (b[j] - path_[t - 2][j]);
            }
            path_.push_back(std::move(b));
        }
        path_[t].resize(gram_.size());
        descend(lambdas[t - first] / gram_.scale(response_place).sd, path_[t]);
    }
}

void RoughFold::descend(double lambda, Coefficients& b) {
    const Kernels& kernel = kernels();
    const Index size = gram_.size();
    const Index width = gram_.width();
    Block<float> gradients(width);
    const auto move = [&](Index j, float step) { kernel.add_floats(-step, gram_.row(j), width, gradients.data()); };
    std::vector<float> bounds(size, static_cast<float>(lambda));
    for (Index j = 0; j < size; ++j) {
        if (b[j] != 0) move(j, b[j]);
        if (gram_.term(j).is_product()) bounds[j] *= product_penalty_;
    }
    for (int sweep = 0; sweep < 600; ++sweep) {
        // The slower it converges, the further a small step is from the solution.
        const float tolerance = 1e-4F / static_cast<float>(30 + sweep);
        bool moved = false;
        for (Index j = response_place + 1; j < size; ++j) {
            const float free = b[j] + gradients[j];
            const float next = free - std::clamp(free, -bounds[j], bounds[j]);
            if (std::abs(next - b[j]) < tolerance) continue;
            move(j, next - b[j]);
            b[j] = next;
            moved = true;
        }
        if (!moved) return;
    }
    converged_ = false;
}

Solution RoughFold::solution(const Coefficients& b) const {
    const TermScale response = gram_.scale(response_place);
    Solution solution{{response.mean}};
    for (Index j = response_place + 1; j < std::ssize(b); ++j) {
        if (b[j] == 0) continue;
        const double value = b[j] * response.sd / gram_.scale(j).sd;
        solution.estimates.push_back({gram_.term(j), 0, value});
        solution.intercepts[0] -= value * gram_.scale(j).mean;
    }
    return solution;
}

}  // namespace mnm
