#include "methods/fit/nodewise/node_fit.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

/// Mean and sd (divisor n - 1) of a product, ignoring row weights as z-scores do.
TermScale product_scale(const Design& design, Term term) {
    const Buffer<double> product(design.rows);
    write_term(design, term, 0, design.rows, false, product.data());
    const auto rows = static_cast<double>(design.rows);
    const double mean = kernels().dot(design.column(term.first), design.column(term.second), design.rows) / rows;
    const double squares = kernels().dot(product.data(), product.data(), design.rows);
    return {mean, std::sqrt((squares - rows * mean * mean) / (rows - 1))};
}

/// lw: sqrt(d) |beta| sqrt(log P / n), and hw: d sqrt(log P / n), for each category; d is 2 with products, else 1.
void apply_threshold(NodeFit& node, const FitSettings& settings, const TermSet& terms, Threshold threshold) {
    const Layout& layout = settings.reference_layout;
    const auto is_covariate = [&](const Coefficient& coefficient) {
        return coefficient.first.variable >= layout.nodes();
    };
    const double order = has_products(layout, terms) ? 2 : 1;
    // As in mgm, a lagged model loses the first rows only where the response is a number.
    const bool loses_rows = !layout.lags.empty() && settings.coding.types[node.node] != VariableType::categorical;
    const auto rows = static_cast<double>(settings.measured_rows - (loses_rows ? settings.options.largest_lag() : 0));
    const double rate = std::sqrt(std::log(static_cast<double>(count_terms(layout, terms))) / rows);
    node.tau.assign(node.intercepts.size(), threshold == Threshold::hw ? order * rate : 0);
    if (threshold == Threshold::lw) {
        for (const Coefficient& coefficient : node.coefficients) {
            if (!is_covariate(coefficient)) node.tau[coefficient.category] += coefficient.value * coefficient.value;
        }
        for (double& tau : node.tau) tau = std::sqrt(order * tau) * rate;
    }
    for (Coefficient& coefficient : node.coefficients) {
        coefficient.kept = is_covariate(coefficient) || std::abs(coefficient.value) >= node.tau[coefficient.category];
    }
}

}  // namespace

NodeFit report_node(const WorkspaceView& work, const TermSet& terms, const Selected& selected, Threshold threshold) {
    const Coding& coding = work.settings.coding;
    NodeFit node{.node = terms.response,
                 .terms = count_terms(coding.layout, terms),
                 .lambda = selected.point.lambda,
                 .lambda_max = selected.lambda_max,
                 .lambda_index = selected.index,
                 .path_length = selected.path_length,
                 .moderation_penalty = selected.product_penalty,
                 .deviance = selected.point.deviance,
                 .converged = selected.solution.converged,
                 .intercepts = selected.solution.intercepts};
    const auto gaussian = [&](int column) {
        return coding.types[coding.layout.variable[column]] == VariableType::gaussian;
    };
    node.coefficients.reserve(selected.solution.estimates.size());
    for (const auto& [term, category, value] : selected.solution.estimates) {
        Coefficient coefficient{.first = coding.factors[term.first], .category = category, .value = value};
        if (term.is_product()) coefficient.second = coding.factors[term.second];
        if (term.is_product() && gaussian(term.first) && gaussian(term.second)) {
            const auto [mean, sd] = product_scale(work.designs[0], term);
            coefficient.centre = mean;
            coefficient.scale = sd;
            coefficient.value *= sd;
            node.intercepts[category] += value * mean;
        }
        node.coefficients.push_back(coefficient);
    }
    std::sort(node.coefficients.begin(), node.coefficients.end(), [](const Coefficient& a, const Coefficient& b) {
        return std::tie(a.first, a.second, a.category) < std::tie(b.first, b.second, b.category);
    });
    apply_threshold(node, work.settings, terms, threshold);
    return node;
}

}  // namespace mnm
