#include "methods/fit/inference/interval.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace mnm {
namespace {

/// Adds `factor` times each row's part in the log of the sd of these values, whose mean is 0.
void add_spread(std::span<const double> values, double factor, std::span<double> out) {
    const double scale = factor / (2 * dot(values, values));
    const double shift = factor / (2 * static_cast<double>(values.size()));
    for (std::size_t i = 0; i < out.size(); ++i) out[i] += scale * values[i] * values[i] - shift;
}

/// The same for the product of two z-scores, whose sd also depends on where they are centred. Returns that sd.
double add_product_spread(std::span<const double> a, std::span<const double> b, double factor, std::span<double> out) {
    const auto rows = static_cast<double>(a.size());
    const double mean = dot(a, b) / rows;
    std::vector<double> product(a.size());
    for (std::size_t i = 0; i < product.size(); ++i) product[i] = a[i] * b[i] - mean;
    add_spread(product, factor, out);
    const double squares = dot(product, product);
    add_multiple(out, -factor * dot(product, b) / (squares * rows), a);
    add_multiple(out, -factor * dot(product, a) / (squares * rows), b);
    return std::sqrt(squares / (rows - 1));
}

/// An effect's estimate in one regression, as it is reported, and each row's part in it when the z-scores move with the
/// rows too.
struct NodewiseValue {
    double value = 0;
    std::vector<double> influence;
};

/// `plain` is the influence on its coefficient.
NodewiseValue nodewise_value(const Refits& refits, int node, Parameter parameter, std::span<const double> plain) {
    const Design& design = refits.design;
    const Layout& layout = refits.coding.layout;
    const auto is_z_score = [&](int column) {
        return column >= 0 && refits.coding.types[layout.variable[column]] == VariableType::gaussian;
    };
    const auto values = [&](int column) { return std::span(design.column(column), design.rows); };
    const Refit& refit = refits.of(node);
    const double coefficient = refit.coefficient(parameter);
    const auto [first, second] = parameter.term;
    if (coefficient == 0) return {0, std::vector<double>(design.rows)};

    std::vector<double> influence(plain.begin(), plain.end());
    // Each category of a binary response has half the log odds.
    double scale = refits.coding.types[node] == VariableType::categorical ? 0.5 : 1;
    if (is_z_score(layout.start[node])) add_spread(values(layout.start[node]), -coefficient, influence);
    if (is_z_score(first) && is_z_score(second)) {
        scale *= add_product_spread(values(first), values(second), coefficient, influence);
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
    for (double& part : influence) part *= scale;
    return {scale * coefficient, std::move(influence)};
}

/// The derivatives of an effect's weight in its nodewise values.
std::vector<double> parts_in_weight(std::span<const NodewiseValue> nodewise, Combine combine) {
    const auto count = static_cast<double>(nodewise.size());
    double votes = 0;
    double product = 1;
    for (const NodewiseValue& one : nodewise) {
        if (one.value != 0) votes += std::copysign(1.0, one.value);
        product *= std::abs(one.value);
    }
    std::vector<double> parts;
    for (const NodewiseValue& one : nodewise) {
        const double size = combine == Combine::geometric ? std::pow(product, 1 / count) : std::abs(one.value);
        const bool is_plain = combine == Combine::mean || one.value == 0;
        parts.push_back((is_plain ? 1 : std::copysign(size, votes) / one.value) / count);
    }
    return parts;
}

void set_weight(const Refits& refits, std::span<const NodewiseValue> nodewise, Statistic& test) {
    const std::vector<double> parts = parts_in_weight(nodewise, refits.options.combine);
    Matrix influence(refits.design.rows, 1);
    test.estimate = 0;
    for (std::size_t k = 0; k < parts.size(); ++k) {
        test.estimate += parts[k] * nodewise[k].value;
        add_multiple(influence[0], parts[k], nodewise[k].influence);
    }
    test.variance = refits.variance(influence)[0][0];
}

/// Each regression gives the influences for all its effects at once.
void add_weights_at_once(const Refits& refits, std::span<const EffectKey> effects, std::span<Statistic> tests) {
    std::map<int, Hypothesis> wanted;
    std::vector<std::vector<std::pair<int, Index>>> places(effects.size());  // A node, and the place in its block.
    for (std::size_t i = 0; i < effects.size(); ++i) {
        const std::vector<int> variables = variables_of(effects[i]);
        for (const int node : responses_among(refits.options, variables)) {
            const std::vector<Parameter> block = parameters_of(refits.coding.layout, variables, node);
            if (block.size() > 1) break;
            places[i].emplace_back(node, std::ssize(wanted[node].block));
            wanted[node].block.push_back(block.front());
        }
    }
    std::map<int, Matrix> influences;
    for (const auto& [node, hypothesis] : wanted) influences[node] = refits.estimates(node, hypothesis).influence;
    for (std::size_t i = 0; i < effects.size(); ++i) {
        std::vector<NodewiseValue> nodewise;
        for (const auto& [node, place] : places[i])
            nodewise.push_back(nodewise_value(refits, node, wanted[node].block[place], influences[node][place]));
        if (!nodewise.empty()) set_weight(refits, nodewise, tests[i]);
    }
}

}  // namespace

void add_weights(const Refits& refits, std::span<const EffectKey> effects, std::span<Statistic> tests) {
    const std::size_t at_once = 1 + 1'000'000 / refits.design.rows;
    for (std::size_t first = 0; first < effects.size(); first += at_once) {
        const std::size_t count = std::min(at_once, effects.size() - first);
        add_weights_at_once(refits, effects.subspan(first, count), tests.subspan(first, count));
    }
}

}  // namespace mnm
