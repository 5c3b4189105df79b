#include "methods/fit/inference/unpenalised.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/glm/glm_path.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {

std::vector<Parameter> parameters_of(const Layout& layout, std::span<const int> variables, int node) {
    std::vector<Parameter> parameters = {{.term = {-1}}};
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

Refit::Refit(const Coding& coding, const Design& design, int node, std::span<const Parameter> parameters)
    : design_(design),
      type_(coding.types[node]),
      layers_(coding.categories[node]),
      weighted_rows_(design.rows - std::count(design.weights.begin(), design.weights.end(), 0)),
      parameters_(parameters.begin(), parameters.end()),
      roots_(std::max(1, layers_ - 1)),
      basis_(layers_ * design.rows) {
    std::sort(parameters_.begin(), parameters_.end());
    const std::vector<double> response = response_values(coding, design, node);
    if (type_ == VariableType::gaussian) {
        linearise(response, std::vector<double>(design.rows));
    } else {
        fit_glm(coding, response, node);
    }

    std::vector<Term> always = covariate_terms(coding.layout);
    always.insert(always.begin(), Term{-1});
    const auto add = [&](Parameter parameter) {
        if (basis_.add(column(parameter))) in_basis_.push_back(parameter);
    };
    for (const Term term : always) {
        for (int level = 0; level < std::ssize(roots_); ++level) add({term, level});
    }
    std::for_each(parameters_.begin(), parameters_.end(), add);

    if (type_ != VariableType::gaussian) {
        coefficients_.resize(in_basis_.size());
        for (const auto& [term, category, value] : solution_.estimates) {
            for (int level = 0; level < std::ssize(roots_); ++level) {
                const Index place = place_of({term, level});
                const bool is_own = layers_ == 1 || category == level + 1;
                if (place >= 0 && (is_own || category == 0)) coefficients_[place] += is_own ? value : -value;
            }
        }
        return;
    }
    coefficients_ = basis_.regress(residual_);
    basis_.project_out(residual_);
    deviance_ = design.total_weight * dot(residual_, residual_);
    solution_.intercepts = {coefficients_[0]};
    for (Index j = 1; j < basis_.size(); ++j) solution_.estimates.push_back({in_basis_[j].term, 0, coefficients_[j]});
    for (Index i = 0; i < design.rows; ++i) plain_residuals_[i] = roots_[0][i] > 0 ? residual_[i] / roots_[0][i] : 0;
}

void Refit::fit_glm(const Coding& coding, std::span<const double> response, int node) {
    std::vector<Term> terms;
    for (const auto& [term, level] : parameters_) {
        if (level == 0) terms.push_back(term);
    }
    solution_ = glm_unpenalised(design_, terms, family_of(type_), response, coding.categories[node], deviance_);
    const Index rows = design_.rows;
    std::vector<double> eta;
    for (const double intercept : solution_.intercepts) eta.insert(eta.end(), rows, intercept);
    std::vector<double> values(rows);
    for (const auto& [term, category, value] : solution_.estimates) {
        write_term(design_, term, 0, rows, false, values.data());
        add_multiple(std::span(eta).subspan(category * rows, rows), value, values);
    }
    linearise(response, std::move(eta));
}

/// Sets the roots and residuals for these linear predictors.
void Refit::linearise(std::span<const double> response, std::vector<double> eta) {
    const Index rows = design_.rows;
    const int levels = static_cast<int>(roots_.size());
    roots_.assign(levels, Column(layers_ * rows));
    residual_.resize(layers_ * rows);
    plain_residuals_.resize(levels * rows);
    std::vector<double> means(layers_);
    for (Index i = 0; i < rows; ++i) {
        const double root = std::sqrt(design_.weights[i]);
        if (root == 0) continue;
        for (int k = 0; k < layers_; ++k) means[k] = eta[k * rows + i];
        to_means(family_of(type_), means);
        if (type_ != VariableType::categorical) {
            const double sd = std::sqrt(variance_at(family_of(type_), means[0]));
            plain_residuals_[i] = response[i] - means[0];
            roots_[0][i] = root * sd;
            residual_[i] = root * plain_residuals_[i] / sd;
            continue;
        }
        for (int k = 0; k < layers_; ++k) {
            const double difference = (response[i] == k ? 1 : 0) - means[k];
            if (k > 0) plain_residuals_[(k - 1) * rows + i] = difference;
            residual_[k * rows + i] = root * difference / std::sqrt(means[k]);
            for (int level = 0; level < levels; ++level) {
                roots_[level][k * rows + i] =
                    root * std::sqrt(means[k]) * ((k == level + 1 ? 1 : 0) - means[level + 1]);
            }
        }
    }
}

Refit::Column Refit::column(Parameter parameter) const {
    Column result = roots_[parameter.level];
    const auto [first, second] = parameter.term;
    for (Index start = 0; first >= 0 && start < std::ssize(result); start += design_.rows) {
        kernels().multiply(&roots_[parameter.level][start], design_.column(first),
                           second < 0 ? nullptr : design_.column(second), design_.rows, &result[start]);
    }
    return result;
}

bool Refit::holds(Parameter parameter) const {
    return std::binary_search(parameters_.begin(), parameters_.end(), parameter);
}

Index Refit::place_of(Parameter parameter) const {
    const auto found = std::find(in_basis_.begin(), in_basis_.end(), parameter);
    return found == in_basis_.end() ? -1 : found - in_basis_.begin();
}

double Refit::coefficient(Parameter parameter) const {
    const Index place = place_of(parameter);
    return place < 0 ? 0 : coefficients_[place];
}

Refit::Partial Refit::partial(std::span<const Parameter> block, std::span<const Parameter> extra) const {
    const Index length = std::ssize(residual_);
    Partial result{.columns = std::vector<Column>(block.size()), .residual = residual_};
    Index others = basis_.size();
    if (holds(block.front())) {
        // The block's duals are orthogonal to all other columns, and their own duals are the parts wanted.
        Basis duals(length);
        std::vector<std::size_t> present;
        for (std::size_t j = 0; j < block.size(); ++j) {
            const Index place = place_of(block[j]);
            result.columns[j].resize(length);
            if (place >= 0 && duals.add(basis_.dual(place))) present.push_back(j);
        }
        for (Index place = 0; place < duals.size(); ++place) {
            const std::size_t j = present[place];
            result.columns[j] = duals.dual(place);
            add_multiple(result.residual, coefficient(block[j]), result.columns[j]);
        }
        others -= duals.size();
    } else {
        const auto left_of = [&](Parameter parameter) {
            Column values = column(parameter);
            basis_.project_out(values);
            return values;
        };
        Basis extras(length);
        for (const Parameter parameter : extra) {
            if (!holds(parameter)) extras.add(left_of(parameter));
        }
        for (std::size_t j = 0; j < block.size(); ++j) extras.project_out(result.columns[j] = left_of(block[j]));
        extras.project_out(result.residual);
        others += extras.size();
    }
    const Index observations = weighted_rows_ * std::ssize(roots_);
    result.inflation = observations - others > std::ssize(block)
                           ? static_cast<double>(observations) / static_cast<double>(observations - others)
                           : std::numeric_limits<double>::infinity();
    if (type_ != VariableType::categorical) {
        result.dispersion = std::max(result.inflation * dot(result.residual, result.residual), 1e-12);
    }
    return result;
}

std::vector<double> Refit::influence(Parameter parameter) const {
    std::vector<double> result(design_.rows);
    const Index place = place_of(parameter);
    if (place < 0) return result;
    row_products(basis_.dual(place), residual_, result);
    const std::vector<double> leverages = basis_.leverages();
    for (Index i = 0; i < design_.rows; ++i) {
        double leverage = 0;
        for (int k = 0; k < layers_; ++k) leverage += leverages[k * design_.rows + i];
        result[i] /= std::max(1 - leverage, 0.01);
    }
    return result;
}

void Refit::row_products(const Column& a, const Column& b, std::span<double> out) const {
    kernels().multiply(a.data(), b.data(), nullptr, design_.rows, out.data());
    for (Index start = design_.rows; start < std::ssize(a); start += design_.rows) {
        for (Index i = 0; i < design_.rows; ++i) out[i] += a[start + i] * b[start + i];
    }
}

Refits::Refits(const Coding& shared_coding, const Design& shared_design, std::span<const EffectKey> effects)
    : coding(shared_coding),
      design(shared_design),
      parameters_(coding.layout.nodes()),
      once_(parameters_.size()),
      fits_(parameters_.size()) {
    for (const EffectKey key : effects) {
        const std::vector<int> variables = variables_of(key);
        for (const int node : variables) {
            const std::vector<Parameter> block = parameters_of(coding.layout, variables, node);
            parameters_[node].insert(parameters_[node].end(), block.begin(), block.end());
        }
    }
}

const Refit& Refits::of(int node) const {
    std::call_once(once_[node], [&] { fits_[node] = std::make_unique<Refit>(fit(node)); });
    return *fits_[node];
}

}  // namespace mnm
