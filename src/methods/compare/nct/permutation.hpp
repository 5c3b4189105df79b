#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "methods/compare/glasso/ebic_glasso.hpp"
#include "methods/compare/groups.hpp"
#include "methods/compare/nct/row_table.hpp"
#include "methods/compare/options.hpp"

namespace mnm {

/// How far two networks are apart.
struct Distances {
    std::vector<double> edges;  ///< |W1_ij - W2_ij|, in the order of NetworkPair::edges.
    double structure = 0;       ///< The largest of them.
    std::array<double, 2> strengths{};
    double strength = 0;  ///< The absolute difference of `strengths`.

    void fields(auto& visit) { visit(edges, structure, strengths, strength); }
};

[[nodiscard]] Distances distances_between(const std::array<Square, 2>& networks, EdgeWeights weights);

/// Whether a permutation's statistic is at least the observed one. Few rows or discrete data can give the observed
/// networks again, and rounding must not decide that tie.
[[nodiscard]] inline bool reaches(double permuted, double observed) {
    return permuted >= observed - 1e-8;
}

/// Deals the pooled rows into two groups at random and estimates both networks anew. A permutation depends on the
/// seed, its number and the groups' sizes, and on nothing else unless the rows are paired.
class Permuter {
public:
    /// `table` and `options` must outlive it.
    Permuter(const RowTable& table, const Groups& groups, const NctOptions& options);

    [[nodiscard]] Distances distances(std::size_t permutation);

    std::size_t with_constant_column = 0;  ///< Permutations so far that left a column constant in a group.
    std::size_t unconverged = 0;           ///< Networks so far at which the solver gave up.

private:
    std::array<RowList, 2> deal(std::size_t permutation);

    const RowTable& table_;
    const NctOptions& options_;
    std::array<std::vector<std::uint32_t>, 2> members_;
    std::vector<std::uint32_t> order_;
    EbicGlasso glasso_;
    std::array<Square, 2> correlations_;
    Square scratch_;
};

}  // namespace mnm
