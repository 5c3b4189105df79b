#include "methods/compare/nct/nct.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "methods/compare/adjust.hpp"

namespace mnm {
namespace {

/// The positions of the tested pairs among all pairs.
std::vector<std::size_t> tested_family(std::size_t variables, const NctOptions& options) {
    std::vector<std::size_t> family;
    for (const auto& edge : options.edges) {
        const auto [a, b] = std::minmax(edge[0], edge[1]);
        family.push_back(pair_position(variables, a, b));
    }
    if (family.empty()) {
        family.resize(variables * (variables - 1) / 2);
        std::iota(family.begin(), family.end(), 0);
    }
    std::sort(family.begin(), family.end());
    family.erase(std::unique(family.begin(), family.end()), family.end());
    return family;
}

/// The family's adjusted p-values, with `more` exceedances for each.
std::vector<double> adjusted_family(const std::vector<std::size_t>& family, const std::vector<std::size_t>& counts,
                                    std::size_t more, const NctOptions& options) {
    std::vector<double> raw(family.size());
    for (std::size_t i = 0; i < family.size(); ++i) raw[i] = permutation_p_value(counts[family[i]] + more, options);
    return adjust_p_values(raw, options.adjustment);
}

}  // namespace

void Exceedances::count(const Distances& permuted, const Distances& observed) {
    edges.resize(observed.edges.size());
    for (std::size_t i = 0; i < edges.size(); ++i) edges[i] += reaches(permuted.edges[i], observed.edges[i]) ? 1 : 0;
    structure += reaches(permuted.structure, observed.structure) ? 1 : 0;
    strength += reaches(permuted.strength, observed.strength) ? 1 : 0;
}

void Exceedances::add(const Exceedances& other) {
    edges.resize(other.edges.size());
    for (std::size_t i = 0; i < edges.size(); ++i) edges[i] += other.edges[i];
    structure += other.structure;
    strength += other.strength;
}

NetworkPair estimate_separately(const RowTable& table, const Groups& groups, const NctOptions& options,
                                GridSearch search) {
    NetworkPair pair;
    EbicGlasso glasso(table.variables(), options.gamma, search);
    const auto members = groups.members();
    for (std::size_t group = 0; group < 2; ++group) {
        Square correlation;
        table.correlate(members[group], correlation);
        const GlassoPoint& chosen = glasso.select(correlation, members[group].size());
        pair.networks[group] = network_of(chosen.model.precision);
        pair.lambdas[group] = chosen.lambda;
        const std::string& label = groups.division.labels[group];
        if (chosen.lambda < 0.1 * largest_off_diagonal(correlation)) {
            pair.warnings.push_back(fmt::format(
                "the network of '{}' is dense (its penalty is under a tenth of the largest), so its weakest edges may "
                "be false",
                label));
        }
        if (!chosen.converged) pair.warnings.push_back(fmt::format("the network of '{}' did not converge", label));
    }
    pair.edges = pair_up_edges(pair.networks);
    return pair;
}

double permutation_p_value(std::size_t exceedances, const NctOptions& options) {
    const std::size_t observed = options.formula == PValueFormula::plus_one ? 1 : 0;
    return static_cast<double>(exceedances + observed) / static_cast<double>(options.permutations + observed);
}

double least_lone_p_value(std::size_t variables, const NctOptions& options) {
    std::vector<double> raw(tested_family(variables, options).size(), 1);
    raw.front() = permutation_p_value(0, options);
    return adjust_p_values(raw, options.adjustment).front();
}

void conclude_tests(NetworkPair& pair, const Distances& observed, const Exceedances& counts,
                    const NctOptions& options) {
    const auto test = [&](double statistic, std::size_t exceedances) {
        return PermutationTest{statistic, exceedances, permutation_p_value(exceedances, options)};
    };
    pair.global = GlobalTests{.structure = test(observed.structure, counts.structure),
                              .strength = test(observed.strength, counts.strength),
                              .strengths = observed.strengths};
    const std::vector<std::size_t> family = tested_family(pair.networks[0].size, options);
    const std::vector<double> adjusted = adjusted_family(family, counts.edges, 0, options);
    for (std::size_t i = 0; i < family.size(); ++i) {
        EdgeComparison& edge = pair.edges[family[i]];
        edge.test = test(observed.edges[family[i]], counts.edges[family[i]]);
        edge.p_adjusted = adjusted[i];
        edge.differs = adjusted[i] < options.level;
    }
}

std::size_t decide_edges(NetworkPair& pair, const RowTable& table, const Groups& groups, const NctOptions& options) {
    const Distances observed = distances_between(pair.networks, options.weights);
    const std::vector<std::size_t> family = tested_family(table.variables(), options);
    Permuter permuter(table, groups, options);
    Exceedances counts{.edges = std::vector<std::size_t>(observed.edges.size())};
    for (std::size_t done = 0;;) {
        // Every permutation reaches a distance of zero, drawn or not.
        for (const std::size_t edge : family) {
            if (observed.edges[edge] == 0) counts.edges[edge] = options.permutations;
        }
        const auto lowest = adjusted_family(family, counts.edges, 0, options);
        const auto highest = adjusted_family(family, counts.edges, options.permutations - done, options);
        bool settled = true;
        for (std::size_t i = 0; i < family.size(); ++i) {
            pair.edges[family[i]].differs = lowest[i] < options.level;
            settled = settled && (lowest[i] < options.level) == (highest[i] < options.level);
        }
        if (settled) return done;
        const std::size_t next_look = std::min(done + 1 + done / 8, options.permutations);
        for (; done < next_look; ++done) counts.count(permuter.distances(done), observed);
    }
}

}  // namespace mnm
