#include "data/diagnostics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "base/random.hpp"
#include "data/gaps.hpp"
#include "data/names.hpp"
#include "data/scaling.hpp"
#include "data/sums.hpp"

namespace mnm {
namespace {

constexpr double near_duplicate = 0.95;
constexpr double serious_skewness = 2;
constexpr double serious_product = 0.7;
constexpr std::size_t sketch_bits = 64;

template <class T>
void sort_by_size(std::vector<T>& items, double T::*member) {
    std::stable_sort(items.begin(), items.end(),
                     [&](const T& a, const T& b) { return std::abs(a.*member) > std::abs(b.*member); });
}

std::vector<double> z_scores_of(const Column& column) {
    return to_model_scale(column, learn_scaling(column));
}

std::vector<double> with_gaps_at_zero(std::vector<double> z) {
    for (double& value : z) value = std::isnan(value) ? 0 : value;
    return z;
}

/// Of z-scores, in the rows that have both; 0 if those are too few to tell.
double pairwise_correlation(const std::vector<double>& a, const std::vector<double>& b) {
    const auto sum = [&](auto term) {
        return sum_over(a.size(), [&](std::size_t i) { return std::isnan(a[i] + b[i]) ? 0 : term(a[i], b[i]); });
    };
    const double rows = sum([](double, double) { return 1.0; });
    if (rows < std::min(20.0, static_cast<double>(a.size()) / 2)) return 0;
    const double mean_a = sum([](double x, double) { return x; }) / rows;
    const double mean_b = sum([](double, double y) { return y; }) / rows;
    return sum([&](double x, double y) { return (x - mean_a) * (y - mean_b); }) /
           std::sqrt(sum([&](double x, double) { return (x - mean_a) * (x - mean_a); }) *
                     sum([&](double, double y) { return (y - mean_b) * (y - mean_b); }));
}

double inner(const std::vector<double>& a, const std::vector<double>& b) {
    return sum_over(a.size(), [&](std::size_t i) { return a[i] * b[i]; });
}

Skewness skewness_of(int variable, const std::vector<double>& z) {
    const auto n = static_cast<double>(z.size());
    const double third = sum_over(z.size(), [&](std::size_t i) { return z[i] * z[i] * z[i]; }) / n;
    const auto second = std::find_if(z.begin(), z.end(), [&](double value) { return value != z.front(); });
    const bool two_valued =
        std::all_of(second, z.end(), [&](double value) { return value == z[0] || value == *second; });
    return {variable, third / std::pow((n - 1) / n, 1.5), two_valued};
}

/// Bit b is the sign of a sum, with random weights, over every 64th row. Two columns differ in it with probability
/// about acos(r) / pi: 0.1 at r = 0.95.
std::uint64_t sign_sketch(const std::vector<double>& z, const std::vector<double>& weights) {
    std::array<double, sketch_bits> sums{};
    for (std::size_t start = 0; start < z.size(); start += sketch_bits) {
        const std::size_t count = std::min(sketch_bits, z.size() - start);
        for (std::size_t b = 0; b < count; ++b) sums[b] += z[start + b] * weights[start + b];
    }
    std::uint64_t sketch = 0;
    for (const double sum : sums) sketch = 2 * sketch + (sum > 0 ? 1 : 0);
    return sketch;
}

std::vector<NearDuplicate> find_near_duplicates(const Dataset& data, const std::vector<Skewness>& variables,
                                                const std::vector<std::uint64_t>& sketches, std::size_t budget) {
    // Of 64 bits, 18 or more differ in 1 of 10^4 pairs at r = 0.95, and fewer do in 2 of 10^4 unrelated pairs.
    const int bits = static_cast<int>(std::min(sketch_bits, data.rows()));
    const int most_differing = data.rows() < sketch_bits ? bits * 3 / 8 : 17;
    std::vector<std::array<int, 3>> candidates;
    const auto keep_best = [&] {
        std::sort(candidates.begin(), candidates.end());
        candidates.resize(std::min(candidates.size(), budget));
    };
    for (std::size_t a = 0; a < sketches.size(); ++a) {
        for (std::size_t b = a + 1; b < sketches.size(); ++b) {
            const int differing = std::popcount(sketches[a] ^ sketches[b]);
            const int distance = std::min(differing, bits - differing);
            if (distance <= most_differing)
                candidates.push_back({distance, variables[a].variable, variables[b].variable});
        }
        if (candidates.size() > 8 * budget) keep_best();
    }
    keep_best();
    std::vector<NearDuplicate> found;
    std::vector<std::vector<double>> z(data.columns.size());
    for (const auto& [distance, a, b] : candidates) {
        for (const int j : {a, b}) {
            if (z[j].empty()) z[j] = z_scores_of(data.columns[j]);
        }
        const double correlation = pairwise_correlation(z[a], z[b]);
        if (std::abs(correlation) >= near_duplicate) found.push_back({a, b, correlation});
    }
    sort_by_size(found, &NearDuplicate::correlation);
    return found;
}

std::vector<ProductCorrelation> find_product_correlations(const Dataset& data, std::vector<int> variables) {
    if (variables.size() < 2) return {};
    std::sort(variables.begin(), variables.end());
    std::vector<std::vector<double>> z;
    z.reserve(variables.size());
    for (const int j : variables) z.push_back(with_gaps_at_zero(z_scores_of(data.columns[j])));
    const auto n = static_cast<double>(data.rows());
    std::vector<ProductCorrelation> largest(z.size());
    std::vector<double> product(data.rows());
    for (std::size_t a = 0; a < z.size(); ++a) {
        for (std::size_t b = a + 1; b < z.size(); ++b) {
            for (std::size_t i = 0; i < product.size(); ++i) product[i] = z[a][i] * z[b][i];
            const double total = inner(z[a], z[b]);
            const double squares = inner(product, product) - total * total / n;
            if (squares <= 1e-9 * n) continue;
            for (std::size_t c = 0; c < z.size(); ++c) {
                const double correlation = inner(product, z[c]) / std::sqrt(squares * (n - 1));
                if (std::abs(correlation) <= std::abs(largest[c].correlation)) continue;
                largest[c] = {variables[c], variables[a], variables[b], correlation};
            }
        }
    }
    std::erase_if(largest, [](const ProductCorrelation& found) { return found.correlation == 0; });
    sort_by_size(largest, &ProductCorrelation::correlation);
    return largest;
}

}  // namespace

Diagnostics diagnose(const Dataset& data, Search search) {
    Diagnostics result;
    const std::size_t n = data.rows();
    std::vector<double> weights(n);
    Random random(1, Purpose::rows);
    for (double& weight : weights) weight = random.uniform() - 0.5;
    std::vector<std::uint64_t> sketches;
    for (std::size_t j = 0; j < data.columns.size(); ++j) {
        if (data.columns[j].variable.type != VariableType::gaussian) continue;
        const std::vector<double> z = z_scores_of(data.columns[j]);
        result.skewness.push_back(skewness_of(static_cast<int>(j), observed(z)));
        sketches.push_back(sign_sketch(with_gaps_at_zero(z), weights));
    }
    const std::size_t budget = search == Search::thorough ? 1'000'000'000 / n : 0;
    result.near_duplicates = find_near_duplicates(
        data, result.skewness, sketches, std::max(std::min<std::size_t>(budget, 1'000'000), 10 * sketches.size()));
    sort_by_size(result.skewness, &Skewness::value);

    const auto most = search == Search::quick ? 8 : std::lround(std::cbrt(2.0 * static_cast<double>(budget)));
    std::vector<int> searched;
    for (const Skewness& skewness : result.skewness) {
        if (std::ssize(searched) == most || (search == Search::quick && std::abs(skewness.value) < 1)) break;
        searched.push_back(skewness.variable);
    }
    result.searched = searched.size();
    result.products = find_product_correlations(data, searched);
    return result;
}

std::vector<std::string> diagnostic_warnings(const Dataset& data, const Diagnostics& diagnostics) {
    const auto name = [&](int j) -> const std::string& { return data.columns[j].variable.name; };
    std::vector<std::string> warnings;
    std::vector<std::string> items;
    const auto warn = [&](std::string_view finding, std::string_view advice) {
        if (items.empty()) return;
        warnings.push_back(fmt::format("{}: {}. {}", finding, first_few(items, 3), advice));
        items.clear();
    };
    for (const auto& [variable, value, two_valued] : diagnostics.skewness) {
        if (std::abs(value) < serious_skewness || two_valued) continue;
        items.push_back(fmt::format("'{}' ({:.1f})", name(variable), value));
    }
    warn("strong skewness",
         "It can make the nodewise estimates of a moderation effect disagree; consider --transform.");
    for (const auto& [first, second, correlation] : diagnostics.near_duplicates) {
        items.push_back(fmt::format("'{}' and '{}' (r = {:.3f})", name(first), name(second), correlation));
    }
    warn("near-duplicate columns", "The lasso picks one of such a pair at random; --exclude one, or average them.");
    for (const auto& [variable, first, second, correlation] : diagnostics.products) {
        if (std::abs(correlation) < serious_product) continue;
        items.push_back(
            fmt::format("'{}' with '{}' x '{}' (r = {:.2f})", name(variable), name(first), name(second), correlation));
    }
    warn("variables correlate strongly with products",
         "A pairwise effect may be mistaken for moderation, or the reverse; consider --transform.");
    return warnings;
}

}  // namespace mnm
