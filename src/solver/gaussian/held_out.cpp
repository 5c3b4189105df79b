#include "solver/gaussian/held_out.hpp"

#include <algorithm>
#include <cmath>

#include "solver/kernels/kernels.hpp"

namespace mnm {

HeldOut::HeldOut(const Regression& regression, const Design& full, const Design& fold)
    : regression_(regression), full_(full) {
    for (Index row = 0; row < full.rows; ++row) {
        if (fold.weights[row] == 0 && full.weights[row] > 0) rows_.push_back(row);
    }
}

const std::vector<double>& HeldOut::column(Term term) {
    const auto [entry, is_new] = columns_.try_emplace(term);
    if (!is_new) return entry->second;
    entry->second.resize(rows_.size());
    if (term.is_product()) {
        kernels().multiply(column({term.first}).data(), column({term.second}).data(), nullptr, std::ssize(rows_),
                           entry->second.data());
    } else {
        for (std::size_t i = 0; i < rows_.size(); ++i) entry->second[i] = full_.column(term.first)[rows_[i]];
    }
    return entry->second;
}

double HeldOut::deviance(const Solution& solution) {
    const Index count = std::ssize(rows_);
    std::vector<double> eta;
    for (const double intercept : solution.intercepts) eta.insert(eta.end(), count, intercept);
    for (const auto& [term, category, value] : solution.estimates) {
        kernels().add_columns({column(term).data(), 1, 0}, &value, count, eta.data() + category * count);
    }
    double sum = 0;
    for (Index i = 0; i < count; ++i) {
        sum += full_.weights[rows_[i]] * row_deviance(regression_.family, regression_.response[rows_[i]], &eta[i],
                                                      std::ssize(solution.intercepts), count);
    }
    return sum * full_.total_weight;
}

}  // namespace mnm
