#include "methods/fit/inference/unpenalised.hpp"

#include <algorithm>
#include <cmath>

#include "solver/glm/glm_path.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {

std::vector<Parameter> parameters_of(const Layout& layout, std::span<const int> variables, int node) {
    std::vector<Parameter> parameters = {{.term = constant_term}};
    for (const int variable : variables) {
        std::vector<Parameter> longer;
        for (const Parameter& stem : parameters) {
            for (int column = layout.start[variable]; column < layout.start[variable + 1]; ++column) {
                Parameter& parameter = longer.emplace_back(stem);
                if (variable == node) {
                    parameter.level = column - layout.start[node];
                } else {
                    (stem.term.first < 0 ? parameter.term.first : parameter.term.second) = column;
                }
            }
        }
        parameters = std::move(longer);
    }
    return parameters;
}

Refit::Refit(const Coding& coding, const Design& design, std::span<const double> weight_roots, int node,
             std::vector<Parameter> parameters)
    : design_(design),
      type_(coding.types[node]),
      levels_(std::max(1, coding.categories[node] - 1)),
      weighted_rows_(design.rows - std::count(design.weights.begin(), design.weights.end(), 0)),
      roots_(as_column(weight_roots)) {
    std::vector<Term> always = covariate_terms(coding.layout);
    always.insert(always.begin(), constant_term);
    for (const Term term : always) {
        for (int level = 0; level < levels_; ++level) parameters_.push_back({term, level});
    }
    always_ = std::ssize(parameters_);
    std::sort(parameters.begin(), parameters.end());
    parameters_.insert(parameters_.end(), parameters.begin(), parameters.end());

    const std::vector<double> response = response_values(coding, design, node);
    if (type_ != VariableType::gaussian) {
        fit_glm(coding, response, node);
        return;
    }
    residual_.resize(design.rows);
    row_products(weight_roots, response, residual_);
    basis_ = Basis(strips(parameters_));
    coefficients_ = basis_.project_out(residual_).values;
    residual_squares_ = dot(residual_, residual_);
    scores_.resize(parameters_.size());
    deviance_ = design.total_weight * residual_squares_;
    solution_.intercepts = {coefficients_[0]};
    for (std::size_t j = 1; j < parameters_.size(); ++j) {
        if (coefficients_[j] != 0) solution_.estimates.push_back({parameters_[j].term, 0, coefficients_[j]});
    }
}

std::vector<double> Refit::plain_residuals() const {
    if (type_ != VariableType::gaussian) return plain_residuals_;
    std::vector<double> plain(design_.rows);
    for (Index i = 0; i < design_.rows; ++i) plain[i] = roots_[0][i] > 0 ? residual_[i] / roots_[0][i] : 0;
    return plain;
}

void Refit::fit_glm(const Coding& coding, std::span<const double> response, int node) {
    std::vector<Term> terms;
    for (const auto& [term, level] : std::span(parameters_).subspan(always_)) {
        if (level == 0) terms.push_back(term);
    }
    solution_ = glm_unpenalised(design_, terms, family_of(type_), response, coding.categories[node], deviance_);
    const Index rows = design_.rows;
    std::vector<double> eta;
    for (const double intercept : solution_.intercepts) eta.insert(eta.end(), rows, intercept);
    std::vector<double> values(rows);
    coefficients_.resize(parameters_.size());
    for (const auto& [term, category, value] : solution_.estimates) {
        write_term(design_, term, 0, rows, false, values.data());
        add_multiple(std::span(eta).subspan(category * rows, rows), value, values);
        for (int level = 0; level < levels_; ++level) {
            const bool is_own = type_ == VariableType::count || category == level + 1;
            if (is_own || category == 0) coefficients_[place_of({term, level})] += is_own ? value : -value;
        }
    }
    linearise(response, eta);
    basis_ = Basis(strips(parameters_));
    residual_squares_ = dot(residual_, residual_);
    scores_ = cross_products(strips(parameters_), as_column(residual_)).values;
}

/// Sets the roots and residuals for these linear predictors.
void Refit::linearise(std::span<const double> response, std::span<const double> eta) {
    const Index rows = design_.rows;
    const Family family = family_of(type_);
    own_roots_ = Matrix(levels_ * rows, levels_);
    roots_ = own_roots_;
    residual_.resize(levels_ * rows);
    plain_residuals_.resize(levels_ * rows);
    std::vector<double> means(eta.size() / rows);
    for (Index i = 0; i < rows; ++i) {
        if (design_.weights[i] == 0) continue;
        for (Index k = 0; k < std::ssize(means); ++k) means[k] = eta[k * rows + i];
        to_means(family, means);
        if (type_ == VariableType::categorical) {
            linearise_categories(i, static_cast<int>(response[i]), means);
            continue;
        }
        const double variance = variance_at(family, means[0]);
        plain_residuals_[i] = response[i] - means[0];
        own_roots_[0][i] = std::sqrt(design_.weights[i] * variance);
        residual_[i] = own_roots_[0][i] * plain_residuals_[i] / variance;
    }
}

/// Layer l is the choice of category l + 1 against the later ones and the reference.
void Refit::linearise_categories(Index row, int category, std::span<const double> means) {
    const double root = std::sqrt(design_.weights[row]);
    double later = means[0];
    for (int level = levels_ - 1; level >= 0; --level) {
        const Index at = level * design_.rows + row;
        const double mean = means[level + 1];
        const double chosen = category == level + 1 ? 1 : 0;
        const double chance = category == 0 || category > level ? mean / (mean + later) : 0;
        const double sd = std::sqrt(mean * later / (mean + later));
        plain_residuals_[at] = chosen - mean;
        residual_[at] = root * (chosen - chance) / sd;
        own_roots_[level][at] = root * sd;
        for (int other = level + 1; other < levels_; ++other)
            own_roots_[other][at] = -root * sd * means[other + 1] / later;
        later += mean;
    }
}

void Refit::write_column(Parameter parameter, Index first_row, std::span<double> out) const {
    const double* roots = &roots_[parameter.level][first_row];
    const auto [first, second] = parameter.term;
    if (first < 0) std::copy_n(roots, out.size(), out.begin());
    for (Index done = 0; first >= 0 && done < std::ssize(out);) {  // A layer at a time.
        const Index row = levels_ == 1 ? first_row : (first_row + done) % design_.rows;
        const Index length = std::min(std::ssize(out) - done, design_.rows - row);
        kernels().multiply(roots + done, design_.column(first) + row,
                           second < 0 ? nullptr : design_.column(second) + row, length, &out[done]);
        done += length;
    }
}

Strips Refit::strips(std::span<const Parameter> parameters) const {
    return {length(), std::ssize(parameters), [this, parameters](Index j, Index first_row, std::span<double> out) {
                write_column(parameters[j], first_row, out);
            }};
}

Matrix Refit::columns(std::span<const Parameter> parameters) const {
    Matrix result(length(), std::ssize(parameters));
    for (Index j = 0; j < result.columns; ++j) write_column(parameters[j], 0, result[j]);
    return result;
}

std::vector<Parameter> Refit::absent_of(std::span<const Parameter> parameters) const {
    std::vector<Parameter> absent(parameters.begin(), parameters.end());
    std::erase_if(absent, [this](Parameter parameter) { return place_of(parameter) >= 0; });
    return absent;
}

Index Refit::place_of(Parameter parameter) const {
    const auto found = std::find(parameters_.begin(), parameters_.end(), parameter);
    return found == parameters_.end() ? -1 : found - parameters_.begin();
}

double Refit::coefficient(Parameter parameter) const {
    const Index place = place_of(parameter);
    return place < 0 ? 0 : coefficients_[place];
}

Refit::Estimates Refit::estimates(const Hypothesis& hypothesis) const {
    const std::vector<Parameter> added = absent_of(hypothesis.extra);
    Matrix unexplained = columns(added);
    basis_.project_out(unexplained.values);
    const Basis extras(unexplained);
    std::vector<double> residual = residual_;
    const std::vector<double> extra_values = extras.project_out(residual).values;
    std::call_once(leverages_once_, [this] { leverages_ = basis_.leverages(); });
    std::vector<double> leverages = extras.leverages();
    add_multiple(leverages, 1, leverages_);
    std::vector<double> free(design_.rows, 1);
    for (Index start = 0; start < length(); start += design_.rows)
        add_multiple(free, -1, std::span(leverages).subspan(start));
    for (double& share : free) share = 1 / std::max(share, 0.01);

    std::vector<Index> places(hypothesis.block.size());
    std::ranges::transform(hypothesis.block, places.begin(), [this](Parameter one) { return place_of(one); });
    Estimates result{.duals = basis_.duals(places), .influence = {design_.rows, std::ssize(hypothesis.block)}};
    // The block's coefficients for each extra column.
    const Matrix shares = cross_products(strips(added), result.duals);
    const Matrix extra_duals = extras.duals();
    for (Index j = 0; j < result.duals.columns; ++j) {
        result.values.push_back(coefficient(hypothesis.block[j]) - dot(shares[j], extra_values));
        for (Index l = 0; l < extra_duals.columns; ++l) add_multiple(result.duals[j], -shares[j][l], extra_duals[l]);
        const std::span<double> influence = result.influence[j];
        row_products(result.duals[j], residual, influence);
        for (Index i = 0; i < design_.rows; ++i) influence[i] *= free[i];
    }
    return result;
}

void row_products(std::span<const double> a, std::span<const double> b, std::span<double> out) {
    kernels().multiply(a.data(), b.data(), nullptr, std::ssize(out), out.data());
    for (std::size_t start = out.size(); start < a.size(); start += out.size()) {
        for (std::size_t i = 0; i < out.size(); ++i) out[i] += a[start + i] * b[start + i];
    }
}

}  // namespace mnm
