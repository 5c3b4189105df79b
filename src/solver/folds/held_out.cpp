#include "solver/folds/held_out.hpp"

#include <algorithm>
#include <cmath>

#include "solver/kernels/buffer.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {

HeldOut::HeldOut(const Regression& regression, const Design& full, const Design& fold)
    : regression_(regression), full_(full), columns_(full.layout->columns()) {
    for (Index row = 0; row < full.rows; ++row) {
        if (fold.weights[row] == 0 && full.weights[row] > 0) rows_.push_back(row);
    }
}

const double* HeldOut::column(int index) {
    Block<double>& values = columns_[index];
    if (values.empty()) {
        values.resize(rows_.size());
        const double* all = full_.column(index);
        for (std::size_t i = 0; i < rows_.size(); ++i) values[i] = all[rows_[i]];
    }
    return values.data();
}

double HeldOut::deviance(const Solution& solution) {
    const Index count = std::ssize(rows_);
    Block<double> eta;
    for (const double intercept : solution.intercepts) eta.insert(eta.end(), count, intercept);
    const Buffer<double> product(count);
    for (const auto& [term, category, value] : solution.estimates) {
        const double* values = column(term.first);
        if (term.is_product()) kernels().multiply(values, column(term.second), nullptr, count, product.data());
        kernels().add_columns({term.is_product() ? product.data() : values, 1, 0}, &value, count,
                              eta.data() + category * count);
    }
    double sum = 0;
    for (Index i = 0; i < count; ++i) {
        sum += full_.weights[rows_[i]] * row_deviance(regression_.family, regression_.response[rows_[i]], &eta[i],
                                                      std::ssize(solution.intercepts), count);
    }
    return sum * full_.total_weight;
}

}  // namespace mnm
