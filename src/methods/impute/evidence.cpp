#include "methods/impute/evidence.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "data/sums.hpp"

namespace mnm {
namespace {

double total_of(std::span<const double> values) {
    return sum_over(values.size(), [&](std::size_t i) { return values[i]; });
}

/// A column's regression on the rows where it is observed.
struct Judge {
    Judge(const WorkingRows& rows, int column, std::vector<Term> fitted)
        : terms(rows.with_covariates(rows.variable[column], std::move(fitted))) {
        const std::vector<double> weights = rows.where_observed(rows.variable[column], rows.weights);
        coefficients = rows.regress(column, terms, weights);
        residuals = rows.predict(terms, coefficients);
        double squares = 0;
        for (Index row = 0; row < rows.rows; ++row) {
            residuals[row] = weights[row] > 0 ? rows.column(column)[row] - residuals[row] : 0;
            squares += weights[row] * residuals[row] * residuals[row];
        }
        sd = std::sqrt(std::max(squares, 1e-12) / std::max(total_of(weights) - static_cast<double>(terms.size()), 1.0));
    }

    /// Of a term with these values, on the rows that have these weights.
    [[nodiscard]] double z(Term term, const std::vector<double>& x, const std::vector<double>& weights) const {
        const auto place = std::lower_bound(terms.begin(), terms.end(), term);
        const double own = place != terms.end() && *place == term ? coefficients[place - terms.begin()] : 0;
        const double mean = sum_over(x.size(), [&](std::size_t i) { return weights[i] * x[i]; }) / total_of(weights);
        const auto lever = [&](std::size_t i) { return weights[i] * (x[i] - mean); };
        const double score = sum_over(x.size(), [&](std::size_t i) { return lever(i) * (residuals[i] + own * x[i]); });
        const double variance = sum_over(x.size(), [&](std::size_t i) { return lever(i) * lever(i); });
        return variance > 1e-12 ? score / (sd * std::sqrt(variance)) : 0;
    }

    std::vector<Term> terms;
    std::vector<double> coefficients;
    std::vector<double> residuals;
    double sd = 1;
};

double posterior(const Suspect& suspect, double prior) {
    const double g = 0.2 * 0.2 * suspect.rows;
    return 1 / (1 + (1 - prior) / prior * std::sqrt(1 + g) * std::exp(-suspect.z * suspect.z * g / (2 + 2 * g)));
}

bool has_likely_pair(const Suspects& suspects, const std::vector<int>& triple) {
    const auto is_likely = [&](int a, int b) {
        const auto pair = suspects.find(effect_key(triple[a], triple[b]));
        return pair != suspects.end() && pair->second.chance > 0.5;
    };
    return is_likely(0, 1) || is_likely(0, 2) || is_likely(1, 2);
}

}  // namespace

std::vector<double> weigh_evidence(const WorkingRows& rows, Suspects& suspects) {
    std::vector<std::vector<EffectKey>> of_column(rows.columns());
    for (auto& [key, suspect] : suspects) {
        suspect.z = 0;
        for (const int column : variables_of(key)) of_column[column].push_back(key);
    }
    std::vector<double> residuals;
    residuals.reserve(rows.values.size());
    for (int column = 0; column < rows.columns(); ++column) {
        std::vector<Term> fitted;
        for (const EffectKey key : of_column[column]) {
            if (suspects[key].fitted) add_with_factors(term_in(variables_of(key), column), fitted);
        }
        const Judge judge(rows, column, std::move(fitted));
        residuals.insert(residuals.end(), judge.residuals.begin(), judge.residuals.end());
        for (const EffectKey key : of_column[column]) {
            const std::vector<int> cell = variables_of(key);
            std::vector<double> weights = rows.weights;
            for (const int member : cell) weights = rows.where_observed(rows.variable[member], std::move(weights));
            const Term term = term_in(cell, column);
            Suspect& suspect = suspects[key];
            suspect.z += judge.z(term, rows.column(term), weights) / static_cast<double>(cell.size());
            suspect.share = total_of(weights) / static_cast<double>(rows.rows);
            suspect.rows = std::pow(total_of(weights), 2) /
                           sum_over(weights.size(), [&](std::size_t i) { return weights[i] * weights[i]; });
        }
    }
    return residuals;
}

void set_chances(const std::vector<double>& possible_triples, Suspects& suspects) {
    constexpr double heredity = 4;  // The factor by which a pair favours its triples.
    const auto nodes = static_cast<double>(possible_triples.size());
    const double all_triples = total_of(possible_triples) / 3;
    for (int step = 0; step < 10; ++step) {
        double pairs = 1;
        double triples = 1;
        std::vector<double> of_column(possible_triples.size());
        for (const auto& [key, suspect] : suspects) {
            (is_moderation(key) ? triples : pairs) += suspect.chance;
            if (!is_moderation(key)) continue;
            for (const int column : variables_of(key)) of_column[column] += suspect.chance;
        }
        for (auto& [key, suspect] : suspects) {
            double prior = pairs / (nodes * (nodes - 1) / 2);
            if (is_moderation(key)) {
                const std::vector<int> cell = variables_of(key);
                double most_active = 0;
                for (const int column : cell) {
                    most_active =
                        std::max(most_active, (of_column[column] - suspect.chance) / possible_triples[column]);
                }
                prior = (triples / (heredity * all_triples) + most_active) *
                        (has_likely_pair(suspects, cell) ? heredity : 1);
            }
            // The more of an effect is imputed, the less a dense network may vouch for it.
            const double most = is_moderation(key) ? 0.25 : std::clamp(suspect.share, 0.25, 0.9);
            suspect.chance = posterior(suspect, std::min(prior, most));
        }
    }
}

}  // namespace mnm
