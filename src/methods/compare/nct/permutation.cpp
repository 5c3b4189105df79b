#include "methods/compare/nct/permutation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/random.hpp"

namespace mnm {

Distances distances_between(const std::array<Square, 2>& networks, EdgeWeights weights) {
    const std::size_t p = networks[0].size;
    Distances distances;
    distances.edges.reserve(p * (p - 1) / 2);
    for (std::size_t a = 0; a < p; ++a) {
        for (std::size_t b = a + 1; b < p; ++b) {
            std::array<double, 2> edge{networks[0](a, b), networks[1](a, b)};
            for (std::size_t group = 0; group < 2; ++group) {
                if (weights == EdgeWeights::binary) edge[group] = edge[group] != 0 ? 1 : 0;
                distances.strengths[group] += weights == EdgeWeights::with_sign ? edge[group] : std::abs(edge[group]);
            }
            distances.edges.push_back(std::abs(edge[0] - edge[1]));
            distances.structure = std::max(distances.structure, distances.edges.back());
        }
    }
    distances.strength = std::abs(distances.strengths[0] - distances.strengths[1]);
    return distances;
}

Permuter::Permuter(const RowTable& table, const Groups& groups, const NctOptions& options)
    : table_(table),
      options_(options),
      members_(groups.members()),
      order_(table.rows()),
      glasso_(table.variables(), options.gamma, GridSearch::bounded) {}

Distances Permuter::distances(std::size_t permutation) {
    const std::array<RowList, 2> rows = deal(permutation);
    if (!table_.correlate_both(rows, correlations_, scratch_)) ++with_constant_column;
    std::array<Square, 2> networks;
    for (std::size_t group = 0; group < 2; ++group) {
        const GlassoPoint& chosen = glasso_.select(correlations_[group], rows[group].size());
        if (!chosen.converged) ++unconverged;
        networks[group] = network_of(chosen.model.precision);
    }
    return distances_between(networks, options_.weights);
}

std::array<RowList, 2> Permuter::deal(std::size_t permutation) {
    Random random(options_.seed, Purpose::permutation, permutation);
    const std::size_t first_rows = members_[0].size();
    if (options_.paired) {
        for (std::size_t unit = 0; unit < first_rows; ++unit) {
            const std::size_t swap = random.below(2);
            order_[unit] = members_[swap][unit];
            order_[first_rows + unit] = members_[1 - swap][unit];
        }
    } else {
        std::iota(order_.begin(), order_.end(), 0);
        for (std::size_t i = 0; i < first_rows; ++i) std::swap(order_[i], order_[i + random.below(order_.size() - i)]);
    }
    return {RowList(order_).first(first_rows), RowList(order_).subspan(first_rows)};
}

}  // namespace mnm
