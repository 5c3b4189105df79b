#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "model/directed.hpp"
#include "model/model.hpp"

namespace mnm::plot {

struct Node {
    std::string name;
    bool shown = true;
    int group = -1;              ///< Index in `Graph::groups`, or none.
    std::optional<double> ring;  ///< Predictability: the share of the ring that is filled.
};

/// What a network picture shows. Nodes keep the numbers of the model's variables, also when some are left out.
struct Graph {
    std::vector<Node> nodes;
    std::vector<Effect> effects;  ///< Between shown nodes only.
    std::vector<std::string> groups;
    std::vector<std::string> notes;
    /// The variables of a lagged model, whose effects are arrows; else empty. A lagged copy is never shown, and its
    /// effects start at the node of its source.
    std::vector<Variable> lagged;

    [[nodiscard]] bool directed() const { return !lagged.empty(); }
    [[nodiscard]] int node_of(int variable) const { return directed() ? measured_index(lagged, variable) : variable; }
};

/// Which effects of a large model to show.
struct Excerpt {
    std::size_t top = 0;      ///< Only so many of the strongest; 0 for the picture's usual number.
    int around = -1;          ///< Only those that involve this variable; -1 for all.
    std::vector<int> copies;  ///< Of that variable, in a lagged model.

    [[nodiscard]] std::size_t top_or(std::size_t usual) const { return top > 0 ? top : usual; }
    [[nodiscard]] bool admits(const std::vector<int>& variables) const {
        return around < 0 || std::find(variables.begin(), variables.end(), around) != variables.end() ||
               std::ranges::find_first_of(variables, copies) != variables.end();
    }
};

/// All effects of a model. Fixed variables are no nodes, and a note gives their values. Another says if
/// the weights are on several scales.
[[nodiscard]] Graph graph_of(const Model& model, bool with_scales = true);

/// Nodes without effects.
[[nodiscard]] Graph graph_of(const std::vector<std::string>& names);

/// Without `top`, no more effects than this are drawn.
constexpr std::size_t most_effects = 3000;

/// Leaves out effects, and the nodes that then have none, and says so in a note. Without an excerpt, unconnected
/// nodes stay unless they are so many that they would crowd out the rest.
void cut(Graph& graph, const Excerpt& excerpt);

/// The effects that any of the lists has, each at its largest size and with any conflict: the graph
/// that panels are arranged by.
[[nodiscard]] std::vector<Effect> united(const std::vector<std::vector<Effect>>& lists);

[[nodiscard]] std::vector<Effect> strongest_first(std::vector<Effect> effects);
[[nodiscard]] double largest_weight(const std::vector<Effect>& effects);

/// The sign of an effect's estimate in the regression of its variable at `place`. Estimates have signs if the effect
/// has one, or lacks it only because they disagree.
[[nodiscard]] int nodewise_sign(const Effect& effect, std::size_t place);

/// "a – b – c", or "a × m → b (lag 2)".
[[nodiscard]] std::string effect_name(const Graph& graph, const std::vector<int>& variables);

/// "stress", or "earlier stress" for a lagged copy.
[[nodiscard]] std::string held_name(const Model& model, int variable);

/// What the values of a centred variable count from: "the person's mean". It is empty for any other.
[[nodiscard]] std::string origin_of(const Model& model, int variable);

/// "age = 31.5 (−1 sd)" or "site = Leiden".
[[nodiscard]] std::string fixed_text(const Model& model, const FixedValue& fixed);

/// A note on the doubtful effects, if there are any.
[[nodiscard]] std::vector<std::string> doubt_notes(const Graph& graph, const std::vector<Effect>& effects);

/// The nodewise estimates of the effects with a sign conflict, which a single weight would hide. `where` follows
/// an effect's name, and tells panels apart.
[[nodiscard]] std::vector<std::string> conflict_notes(const Graph& graph, const std::vector<Effect>& effects,
                                                      const std::string& where);

}  // namespace mnm::plot
