#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "model/model.hpp"

namespace mnm {

/// - strength: the sum of |w| over a variable's pairwise effects.
/// - expected_influence: the sum of w over those that have a sign.
/// - closeness: one over the sum of shortest distances, an edge being 1/|w| long; NaN outside the largest component.
/// - betweenness: the shortest paths through the variable, over unordered pairs; equally short ones share a count.
/// - moderator: the sum of |w| over the moderation effects that hold the variable, but for doubtful ones.
enum class Measure { strength, expected_influence, closeness, betweenness, moderator };

inline constexpr std::array all_measures{Measure::strength, Measure::expected_influence, Measure::closeness,
                                         Measure::betweenness, Measure::moderator};

/// The name in tables and JSON.
[[nodiscard]] std::string_view measure_name(Measure measure);

/// Each measure's value per variable.
struct Centrality {
    std::array<std::vector<double>, all_measures.size()> values;

    [[nodiscard]] std::vector<double>& operator[](Measure measure) { return values[static_cast<int>(measure)]; }
    [[nodiscard]] const std::vector<double>& operator[](Measure measure) const {
        return values[static_cast<int>(measure)];
    }
    void fields(auto& visit) { visit(values); }
};

/// Exogenous variables are no nodes here: their values are NaN, and their edges count for no other variable.
/// Brandes' algorithm: O(p e log p) time and O(p + e) memory for p variables and e edges.
[[nodiscard]] Centrality centrality(std::size_t variables, std::span<const Effect> effects,
                                    std::span<const int> exogenous = {});

[[nodiscard]] inline Centrality centrality(const Model& model) {
    return centrality(model.variables.size(), model.effects, model.options.exogenous);
}

}  // namespace mnm
