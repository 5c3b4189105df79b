#include "methods/fit/inference/unpenalised.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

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

Refit::Refit(const Coding& coding, const Design& design, int node, std::vector<Parameter> parameters)
    : design_(design),
      type_(coding.types[node]),
      levels_(std::max(1, coding.categories[node] - 1)),
      weighted_rows_(design.rows - std::count(design.weights.begin(), design.weights.end(), 0)) {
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
    linearise(response, std::vector<double>(design.rows));
    basis_ = Basis(columns(parameters_));
    coefficients_ = basis_.project_out(residual_);
    deviance_ = design.total_weight * dot(residual_, residual_);
    solution_.intercepts = {coefficients_[0]};
    for (std::size_t j = 1; j < parameters_.size(); ++j) {
        if (coefficients_[j] != 0) solution_.estimates.push_back({parameters_[j].term, 0, coefficients_[j]});
    }
    for (Index i = 0; i < design.rows; ++i) plain_residuals_[i] = roots_[0][i] > 0 ? residual_[i] / roots_[0][i] : 0;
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
    basis_ = Basis(columns(parameters_));
}

/// Sets the roots and residuals for these linear predictors.
void Refit::linearise(std::span<const double> response, std::span<const double> eta) {
    const Index rows = design_.rows;
    const Family family = family_of(type_);
    roots_ = Matrix(levels_ * rows, levels_);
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
        roots_[0][i] = std::sqrt(design_.weights[i] * variance);
        residual_[i] = roots_[0][i] * plain_residuals_[i] / variance;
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
        roots_[level][at] = root * sd;
        for (int other = level + 1; other < levels_; ++other) roots_[other][at] = -root * sd * means[other + 1] / later;
        later += mean;
    }
}

Matrix Refit::columns(std::span<const Parameter> parameters) const {
    Matrix result(roots_.rows, std::ssize(parameters));
    for (Index j = 0; j < result.columns; ++j) {
        const std::span<const double> roots = roots_[parameters[j].level];
        const auto [first, second] = parameters[j].term;
        if (first < 0) std::ranges::copy(roots, result[j].begin());
        for (Index start = 0; first >= 0 && start < result.rows; start += design_.rows) {
            kernels().multiply(&roots[start], design_.column(first), second < 0 ? nullptr : design_.column(second),
                               design_.rows, &result[j][start]);
        }
    }
    return result;
}

Matrix Refit::unexplained(Matrix columns) const {
    for (Index j = 0; j < columns.columns; ++j) basis_.project_out(columns[j]);
    return columns;
}

Matrix Refit::duals(std::span<const Parameter> parameters) const {
    Matrix result(roots_.rows, std::ssize(parameters));
    for (Index j = 0; j < result.columns; ++j) {
        std::ranges::copy(basis_.duals()[place_of(parameters[j])], result[j].begin());
    }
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

double Refit::freedom() const {
    return static_cast<double>(weighted_rows_ * levels_ - basis_.rank());
}

Refit::Partial Refit::partial(const Hypothesis& hypothesis) const {
    const std::vector<Parameter>& block = hypothesis.block;
    Partial result{.residual = residual_};
    double free = freedom();
    if (place_of(block.front()) >= 0) {
        // The block's duals are orthogonal to all other columns, and their own duals are the parts wanted.
        const Basis own(duals(block));
        result.columns = own.duals();
        for (Index j = 0; j < std::ssize(block); ++j) {
            add_multiple(result.residual, coefficient(block[j]), result.columns[j]);
        }
        free += own.rank();
    } else {
        const Basis extras(unexplained(columns(absent_of(hypothesis.extra))));
        result.columns = unexplained(columns(block));
        for (Index j = 0; j < std::ssize(block); ++j) extras.project_out(result.columns[j]);
        extras.project_out(result.residual);
        free -= extras.rank();
    }
    result.inflation = free > static_cast<double>(block.size()) ? static_cast<double>(weighted_rows_ * levels_) / free
                                                                : std::numeric_limits<double>::infinity();
    if (type_ != VariableType::categorical) {
        result.dispersion = std::max(result.inflation * dot(result.residual, result.residual), 1e-12);
    }
    return result;
}

Refit::Estimates Refit::estimates(const Hypothesis& hypothesis) const {
    const Matrix added = columns(absent_of(hypothesis.extra));
    const Basis extras(unexplained(added));
    std::vector<double> residual = residual_;
    const std::vector<double> extra_values = extras.project_out(residual);
    std::vector<double> free(design_.rows, 1);
    for (Index start = 0; start < roots_.rows; start += design_.rows) {
        add_multiple(free, -1, std::span(basis_.leverages()).subspan(start));
        add_multiple(free, -1, std::span(extras.leverages()).subspan(start));
    }

    Estimates result{.duals = duals(hypothesis.block), .influence = {design_.rows, std::ssize(hypothesis.block)}};
    const Matrix shares = cross_products(added, result.duals);  // The block's coefficients for each extra column.
    for (Index j = 0; j < result.duals.columns; ++j) {
        result.values.push_back(coefficient(hypothesis.block[j]) - dot(shares[j], extra_values));
        for (Index l = 0; l < added.columns; ++l) add_multiple(result.duals[j], -shares[j][l], extras.duals()[l]);
        const std::span<double> influence = result.influence[j];
        row_products(result.duals[j], residual, influence);
        for (Index i = 0; i < design_.rows; ++i) influence[i] /= std::max(free[i], 0.01);
    }
    return result;
}

std::vector<Statistic> Refit::rough_tests(std::span<const Hypothesis> hypotheses) const {
    std::vector<Parameter> all;
    std::vector<Index> ends;
    for (const auto& [block, extra] : hypotheses) {
        for (const Parameter parameter : absent_of(extra)) all.push_back(parameter);
        all.insert(all.end(), block.begin(), block.end());
        ends.push_back(std::ssize(all));
    }
    const Matrix added = columns(all);
    const Matrix along = cross_products(basis_.duals(), added);
    const auto rows = static_cast<double>(weighted_rows_);
    const double unit = type_ == VariableType::categorical ? 1 / rows : dot(residual_, residual_) / rows;

    std::vector<Statistic> tests;
    for (Index start = 0; const Hypothesis& hypothesis : hypotheses) {
        const Index size = ends[tests.size()] - start;
        Matrix variance(size, size);
        std::vector<double> score(size);
        for (Index j = 0; j < size; ++j) {
            const std::vector<double> fitted = times(basis_.gram(), along[start + j]);
            score[j] = dot(added[start + j], residual_);
            for (Index l = 0; l <= j; ++l) {
                const double whole = dot(added[start + j], added[start + l]);
                const double left = whole - dot(fitted, along[start + l]);
                variance[j][l] = variance[l][j] = l == j && left <= least_new_share * whole ? 0 : unit * left;
            }
        }
        // The block's part is what it adds to the extra terms, which stand first.
        Statistic& test = tests.emplace_back(quadratic_form(variance, score));
        for (Index j = size - std::ssize(hypothesis.block); j < size; ++j) variance[j][j] = 0;
        const Statistic of_extras = quadratic_form(std::move(variance), score);
        test = {test.chi_square - of_extras.chi_square, test.df - of_extras.df};
        start += size;
    }
    return tests;
}

void Refit::row_products(std::span<const double> a, std::span<const double> b, std::span<double> out) const {
    kernels().multiply(a.data(), b.data(), nullptr, design_.rows, out.data());
    for (Index start = design_.rows; start < std::ssize(a); start += design_.rows) {
        for (Index i = 0; i < design_.rows; ++i) out[i] += a[start + i] * b[start + i];
    }
}

}  // namespace mnm
