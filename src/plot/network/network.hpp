#pragma once

#include <array>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "plot/canvas/figure.hpp"
#include "plot/layout/arrangement.hpp"

namespace mnm::plot {

/// Width of an effect of size 0; widths grow in a straight line from there.
constexpr double thinnest = 0.7;

/// Opacity of an effect of size 0.
constexpr double palest = 0.17;
/// The colour of the effects that do not change, where others do.
constexpr std::string_view constant_colour = "#b8bec5";

/// For the signs -1, 0 and 1. Moderation effects are darker than edges, among which their thin legs would be lost.
constexpr std::array<std::string_view, 3> moderation_colours = {"#9c2a00", "#444444", "#003a75"};

/// So many of the edges that change are highlighted, and carry their weights unasked.
constexpr std::size_t most_stressed = 8;

/// How sizes become widths and opacities.
struct LineScale {
    double thickest = 0;  ///< The size that gets the thickest line.
    /// The sizes from which pairs, and moderation effects, are opaque. The latter are small by nature, and fade only
    /// beside each other.
    std::array<double, 2> opaque{};
};

/// By the largest effects shown, but never so that a faint pair looks strong.
[[nodiscard]] LineScale line_scale(const Graph& graph, NetworkKind kind);

/// The graph's nodes with those of `effects` that have a place. Each effect is a group of the class "effect", whose
/// `data-variables` has its variables' numbers; one of weight 0 is there but hidden, for the report to reveal.
[[nodiscard]] Drawing draw_network(const Graph& graph, const std::vector<Effect>& effects,
                                   const Arrangement& arrangement, const LineScale& scale);

/// The signs of the lines that these effects are drawn with.
[[nodiscard]] std::set<int> signs_in(const std::vector<Effect>& effects, NetworkKind kind);

/// Gives the figure keys for these signs, and for the widths, shapes, groups and rings that occur in the graph, and a
/// list of what the nodes stand for.
void add_legend(Figure& figure, const Graph& graph, const Arrangement& arrangement, const LineScale& scale,
                const std::set<int>& signs);

/// Keys for the edges that are stressed, and for the others.
[[nodiscard]] std::vector<Key> change_keys(const std::string& changing, const std::string& others);

}  // namespace mnm::plot
