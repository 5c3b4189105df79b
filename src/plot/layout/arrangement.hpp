#pragma once

#include <map>
#include <vector>

#include "plot/layout/layout.hpp"
#include "plot/layout/strokes.hpp"

namespace mnm::plot {

enum class NetworkKind {
    edges,     ///< Pairwise effects are edges, and moderation effects triangles.
    factors,   ///< Pairwise effects are squares.
    nodewise,  ///< As `factors`, with an arrow to each variable for the estimate of its regression.
};

[[nodiscard]] inline bool is_plain_edge(const Effect& effect, NetworkKind kind) {
    return kind == NetworkKind::edges && effect.variables.size() == 2;
}

/// Of the circle with an arrow's lag, which stands halfway along it.
constexpr double lag_radius = 6.5;

/// Where a weight is written.
struct Number {
    Box room;
    Point owner;  ///< The mark, or the nearest point of the line, that it belongs to.
};

/// Where an effect is drawn.
struct EffectPlace {
    Point mark;                   ///< The square or triangle; on a plain edge, the place for a sign conflict.
    std::vector<Number> numbers;  ///< Its weight, or each nodewise estimate; none if it has no label.
    std::vector<Stroke> strokes;  ///< Its edge or arrow, or a leg for each variable.
    int lag = 0;                  ///< To be written on the arrow, if it is not the shortest.
};

/// Where everything in a network goes. Panels that share one have the same layout.
struct Arrangement : Layout {
    NetworkKind kind = NetworkKind::edges;
    std::map<std::vector<int>, EffectPlace> effects;
    Box bounds;
    bool crowded = false;  ///< Whether something found no free place near its owner.
};

/// The area that the marks and numbers take.
[[nodiscard]] double area_needed(const Graph& graph, NetworkKind kind, const Proportions& sizes,
                                 const std::vector<bool>& labelled);

/// Places marks, and then the numbers of the effects that are `labelled` (by index in the graph). Each goes to
/// the best of a list of candidates near its owner, or else further off: it never covers what is already placed, and
/// avoids lines. Time is O(k^2) with a small constant for k things to place.
[[nodiscard]] Arrangement arrange(const Graph& graph, NetworkKind kind, Layout layout,
                                  const std::vector<bool>& labelled);

}  // namespace mnm::plot
