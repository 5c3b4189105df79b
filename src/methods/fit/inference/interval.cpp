#include "methods/fit/inference/interval.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mnm {
namespace {

/// Adds `factor` times each row's part in the log of the sd of these values.
void add_spread(std::span<const double> values, double factor, std::vector<double>& out) {
    const auto rows = static_cast<double>(values.size());
    const double mean = std::reduce(values.begin(), values.end()) / rows;
    const double variance = dot(values, values) / rows - mean * mean;
    for (std::size_t i = 0; i < out.size(); ++i) {
        out[i] += factor * ((values[i] - mean) * (values[i] - mean) / variance - 1) / (2 * rows);
    }
}

/// The same for the product of two z-scores, whose sd also depends on where they are centred.
void add_product_spread(std::span<const double> a, std::span<const double> b, double factor, std::vector<double>& out) {
    const auto rows = static_cast<double>(a.size());
    const double mean = dot(a, b) / rows;
    std::vector<double> product(a.size());
    for (std::size_t i = 0; i < product.size(); ++i) product[i] = a[i] * b[i] - mean;
    add_spread(product, factor, out);
    const double share = factor / (dot(product, product) * rows);
    add_multiple(out, -share * dot(product, b), a);
    add_multiple(out, -share * dot(product, a), b);
}

/// Each row's part in a coefficient, when the z-scores move with the rows too.
std::vector<double> whole_influence(const Refits& refits, int node, Parameter parameter) {
    const Design& design = refits.design;
    const Layout& layout = refits.coding.layout;
    const auto is_z_score = [&](int column) {
        return column >= 0 && refits.coding.types[layout.variable[column]] == VariableType::gaussian;
    };
    const auto values = [&](int column) { return std::span(design.column(column), design.rows); };
    const Refit& refit = refits.of(node);
    const double coefficient = refit.coefficient(parameter);
    const auto [first, second] = parameter.term;

    std::vector<double> influence = refit.influence(parameter);
    if (is_z_score(layout.start[node])) add_spread(values(layout.start[node]), -coefficient, influence);
    if (is_z_score(first) && is_z_score(second)) {
        add_product_spread(values(first), values(second), coefficient, influence);
    } else if (is_z_score(first) || is_z_score(second)) {
        add_spread(values(is_z_score(first) ? first : second), coefficient, influence);
    }
    // A pair's coefficient is its strength at the mean of each continuous moderator.
    for (const auto& [term, category, value] : refit.solution().estimates) {
        if (second >= 0 || category > 0 || (term.first != first && term.second != first)) continue;
        const int moderator = term.first == first ? term.second : term.first;
        if (!is_z_score(moderator)) continue;
        add_multiple(influence, refit.coefficient({term}) / static_cast<double>(design.rows), values(moderator));
    }
    return influence;
}

/// The derivative of an effect's weight in one of its nodewise values.
double part_in_weight(const Effect& effect, double nodewise, Combine combine) {
    const auto count =
        static_cast<double>(std::ranges::count_if(effect.nodewise, [](double x) { return !std::isnan(x); }));
    if (combine == Combine::geometric) return effect.weight / (count * nodewise);
    return (combine == Combine::mean ? 1 : std::copysign(1.0, nodewise) * effect.sign) / count;
}

}  // namespace

double standard_error(const Refits& refits, const Effect& effect, Combine combine) {
    std::vector<double> total(refits.design.rows);
    for (std::size_t place = 0; place < effect.variables.size(); ++place) {
        const int node = effect.variables[place];
        const double nodewise = effect.nodewise[place];
        if (std::isnan(nodewise)) continue;
        const Parameter parameter = parameters_of(refits.coding.layout, effect.variables, node).front();
        const double coefficient = refits.of(node).coefficient(parameter);
        if (nodewise == 0 || coefficient == 0) continue;
        add_multiple(total, part_in_weight(effect, nodewise, combine) * nodewise / coefficient,
                     whole_influence(refits, node, parameter));
    }
    return std::sqrt(dot(total, total));
}

}  // namespace mnm
