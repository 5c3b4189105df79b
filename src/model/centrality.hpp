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
/// - in_strength, out_strength: in a lagged model, the sum of |w| over the arrows to and from the variable, without its
///   loops. There `moderator` counts the products that it is part of, and the measures above do not exist.
/// - bridge_strength, bridge_expected_influence: the sums of |w| and of w over the edges to variables of other groups
///   (Jones, Ma and McNally, 2021); NaN for a variable without a group. In a lagged model the first counts the arrows
///   to and from the variable, and the second those from it.
enum class Measure {
    strength,
    expected_influence,
    closeness,
    betweenness,
    moderator,
    in_strength,
    out_strength,
    bridge_strength,
    bridge_expected_influence
};
inline constexpr std::size_t measure_count = 9;

/// Whether the variables that are not exogenous fall into two groups or more.
[[nodiscard]] bool has_bridges(const Model& model);

/// Those that the model has.
[[nodiscard]] std::vector<Measure> measures_of(const Model& model);

/// The name in tables and JSON.
[[nodiscard]] std::string_view measure_name(Measure measure);

/// Each measure's value per variable.
struct Centrality {
    std::array<std::vector<double>, measure_count> values;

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

[[nodiscard]] Centrality centrality(const Model& model);

/// Sets the two bridge measures from these effects, which may be those of a refit, and from the model's groups.
void set_bridges(const Model& model, std::span<const Effect> effects, Centrality& result);

}  // namespace mnm
