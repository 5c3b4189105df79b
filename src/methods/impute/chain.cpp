#include "methods/impute/chain.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace mnm {
namespace {

/// The rows that can give their value, in the order of their predictions.
class Matches {
public:
    Matches(const std::vector<double>& predictions, const std::vector<double>& weights, std::span<const Index> order)
        : order_(order) {
        sorted_.reserve(order.size());
        for (Index place = 0; place < std::ssize(order); ++place) {
            if (weights[order[place]] > 0) sorted_.emplace_back(predictions[order[place]], place);
        }
        std::sort(sorted_.begin(), sorted_.end());
        cumulative_.reserve(sorted_.size() + 1);
        cumulative_.push_back(0);
        for (const auto& [prediction, place] : sorted_)
            cumulative_.push_back(cumulative_.back() + weights[order[place]]);
    }

    /// One of the nearest rows, by weight: of ten, of fewer in a small sample, or of all that match exactly.
    [[nodiscard]] Index draw(double prediction, Random& random) const {
        const Index size = std::ssize(sorted_);
        const Index wanted = std::min(size, std::clamp<Index>(std::lround(std::sqrt(size) / 2), 3, 10));
        const auto place_of = [&](Index tie) {
            return std::lower_bound(sorted_.begin(), sorted_.end(), std::pair(prediction, tie)) - sorted_.begin();
        };
        Index low = place_of(0);
        Index high = place_of(std::ssize(order_));
        while (high - low < wanted) {
            if (high == size || (low > 0 && prediction - sorted_[low - 1].first < sorted_[high].first - prediction)) {
                --low;
            } else {
                ++high;
            }
        }
        const double point = std::lerp(cumulative_[low], cumulative_[high], random.uniform());
        const auto after = std::upper_bound(cumulative_.begin() + low + 1, cumulative_.begin() + high, point);
        return order_[sorted_[after - cumulative_.begin() - 1].second];
    }

private:
    std::span<const Index> order_;
    std::vector<std::pair<double, Index>> sorted_;  ///< Predictions, with their row's place in `order_`.
    std::vector<double> cumulative_;
};

}  // namespace

Chain::Chain(WorkingRows rows, std::span<const EffectKey> effects, const Donors& start, Random random)
    : rows_(std::move(rows)),
      random_(random),
      terms_(rows_.variables()),
      weights_(rows_.weights),
      shuffled_(rows_.rows) {
    for (const EffectKey effect : effects) {
        for (const std::vector<int>& cell : rows_.cells(variables_of(effect))) {
            for (const int column : cell) {
                const Term term = term_in(cell, column);
                std::vector<Term>& terms = terms_[rows_.variable[column]];
                add_with_factors(term, terms);
                for (const int factor : {term.first, term.second}) {
                    if (term.is_product() && !rows_.is_indicator[factor]) terms.push_back({factor, factor});
                }
            }
        }
    }
    for (int variable = 0; variable < rows_.variables(); ++variable) {
        terms_[variable] = rows_.with_covariates(variable, std::move(terms_[variable]));
        const std::size_t first = first_gap_.emplace_back(donors_.size());
        donors_.resize(first + rows_.gaps[variable].size());
        for (std::size_t at = first; !start.empty() && at < donors_.size(); ++at) give(variable, at - first, start[at]);
    }
    for (double& weight : weights_) weight *= 1e-9 - std::log(1 - random_.uniform());
    std::iota(shuffled_.begin(), shuffled_.end(), 0);
    random_.shuffle(std::span(shuffled_));
}

void Chain::run(int sweeps) {
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        for (int variable = 0; variable < rows_.variables(); ++variable) draw(variable);
    }
}

void Chain::draw(int variable) {
    std::vector<std::size_t> open(rows_.gaps[variable].size());
    std::iota(open.begin(), open.end(), 0);
    std::vector<double> weights = rows_.where_observed(variable, weights_);
    for (int column = rows_.start[variable]; column < rows_.start[variable + 1] && !open.empty(); ++column) {
        const std::vector<Term>& terms = terms_[variable];
        const std::vector<double> predictions = rows_.predict(terms, rows_.regress(column, terms, weights));
        const Matches matches(predictions, weights, shuffled_);
        for (const std::size_t gap : open) {
            give(variable, gap, matches.draw(predictions[rows_.gaps[variable][gap]], random_));
        }
        // The z-score of an indicator is positive in its category, whose rows take no part in the later choices.
        const std::span<const double> indicator = rows_.column(column);
        std::erase_if(open, [&](std::size_t gap) { return indicator[rows_.gaps[variable][gap]] > 0; });
        for (Index row = 0; row < rows_.rows; ++row) weights[row] = indicator[row] > 0 ? 0 : weights[row];
    }
}

void Chain::give(int variable, std::size_t gap, Index donor) {
    donors_[first_gap_[variable] + gap] = donor;
    for (int column = rows_.start[variable]; column < rows_.start[variable + 1]; ++column) {
        rows_.values[column * rows_.rows + rows_.gaps[variable][gap]] = rows_.values[column * rows_.rows + donor];
    }
}

}  // namespace mnm
