#include "methods/impute/working_rows.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "data/gaps.hpp"
#include "data/scaling.hpp"
#include "solver/moments.hpp"

namespace mnm {

WorkingRows::WorkingRows(const Dataset& data)
    : rows(static_cast<Index>(data.rows())),
      nodes(static_cast<int>(data.columns.size())),
      weights(data.weights.empty() ? std::vector<double>(data.rows(), 1) : data.weights) {
    const double mean_weight = std::accumulate(weights.begin(), weights.end(), 0.0) / static_cast<double>(rows);
    for (double& weight : weights) weight /= mean_weight;

    const auto add = [&](const Column& numbers) {
        for (const double z : to_model_scale(numbers, learn_scaling(numbers))) values.push_back(std::isnan(z) ? 0 : z);
        variable.push_back(variables());
    };
    for (const Column* source : all_columns(data)) {
        const std::size_t categories = source->variable.categories.size();
        if (categories == 0) add({{.transform = source->variable.transform}, source->values});
        for (std::size_t level = 1; level < categories; ++level) {
            Column indicator{{}, source->values};
            for (double& value : indicator.values) {
                if (!std::isnan(value)) value = value == static_cast<double>(level) ? 1 : 0;
            }
            add(indicator);
        }
        is_indicator.resize(variable.size(), categories > 0 ? 1 : 0);
        start.push_back(static_cast<int>(variable.size()));
        std::vector<Index>& missing = gaps.emplace_back();
        for (Index row = 0; row < rows; ++row) {
            if (std::isnan(source->values[row])) missing.push_back(row);
        }
    }
}

std::vector<double> WorkingRows::column(Term term) const {
    std::vector<double> result(rows);
    write_term({.rows = rows, .values = values}, term, 0, rows, false, result.data());
    return result;
}

std::vector<std::vector<int>> WorkingRows::cells(std::span<const int> members) const {
    std::vector<std::vector<int>> result(1);
    for (const int member : members) {
        std::vector<std::vector<int>> longer;
        for (const std::vector<int>& stem : result) {
            for (int c = start[member]; c < start[member + 1]; ++c) longer.emplace_back(stem).push_back(c);
        }
        result = std::move(longer);
    }
    return result;
}

std::vector<Term> WorkingRows::with_covariates(int response, std::vector<Term> terms) const {
    terms.push_back(constant_term);
    for (int c = start[nodes]; c < columns(); ++c) {
        if (variable[c] != response) terms.push_back({c});
    }
    std::sort(terms.begin(), terms.end());
    terms.erase(std::unique(terms.begin(), terms.end()), terms.end());
    return terms;
}

std::vector<double> WorkingRows::where_observed(int observed, std::vector<double> row_weights) const {
    for (const Index row : gaps[observed]) row_weights[row] = 0;
    return row_weights;
}

std::vector<double> WorkingRows::regress(int response, std::vector<Term> terms,
                                         std::span<const double> row_weights) const {
    const Index count = std::ssize(terms);
    terms.push_back({response});
    // The upper triangle by rows is the lower one by columns.
    Eigen::MatrixXd moments = Eigen::MatrixXd::Zero(count + 1, count);
    add_moments({.rows = rows, .values = values, .weights = row_weights}, std::span(terms).first(count), terms, true,
                moments.data(), count + 1);
    Eigen::MatrixXd gram = moments.topRows(count);
    gram.diagonal().tail(count - 1).array() += 1;
    const Eigen::VectorXd cross = moments.row(count);
    const Eigen::VectorXd solution = gram.llt().solve(cross);
    return {solution.begin(), solution.end()};
}

std::vector<double> WorkingRows::predict(std::span<const Term> terms, std::span<const double> coefficients) const {
    std::vector<double> sum(rows);
    std::vector<double> term(rows);
    for (std::size_t j = 0; j < terms.size(); ++j) {
        write_term({.rows = rows, .values = values}, terms[j], 0, rows, false, term.data());
        for (Index row = 0; row < rows; ++row) sum[row] += coefficients[j] * term[row];
    }
    return sum;
}

Term term_in(std::vector<int> cell, int response) {
    std::erase(cell, response);
    return {cell[0], cell.size() > 1 ? cell[1] : -1};
}

void add_with_factors(Term term, std::vector<Term>& terms) {
    terms.push_back(term);
    if (term.is_product()) terms.insert(terms.end(), {{term.first}, {term.second}});
}

}  // namespace mnm
