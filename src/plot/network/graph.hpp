#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <map>
#include <string_view>
#include "model/directed.hpp"
#include "model/model.hpp"

namespace mnm::plot {

struct Node {
    std::string name;
    std::string text;   ///< The item's wording, for the legend.
    std::string label;  ///< What the user wants the node to say in place of its name.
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
    /// The pairs whose weights differ between panels, those that differ most first. If there are any, they are stressed
    /// and all other effects are grey.
    std::vector<std::vector<int>> changing;
    bool grey = false;  ///< Whether groups must be told apart without colour.
    /// The variables of a lagged model, whose effects are arrows; else empty. A lagged copy is never shown, and its
    /// effects start at the node of its source.
    std::vector<Variable> lagged;

    [[nodiscard]] bool directed() const { return !lagged.empty(); }
    [[nodiscard]] int node_of(int variable) const { return directed() ? measured_index(lagged, variable) : variable; }
    [[nodiscard]] bool is_loop(const Effect& effect) const {
        return effect.variables.size() == 2 && node_of(effect.variables[1]) == effect.variables[0];
    }
    /// The index of that group, which is added if it is new; -1 for an empty name.
    [[nodiscard]] int group_called(const std::string& name);
};

/// Which effects of a large model to show.
struct Excerpt {
    std::size_t top = 0;      ///< Only so many of each kind; 0 for the picture's usual number.
    double least = 0;         ///< Only the pairs of this size or more, besides those that change.
    int around = -1;          ///< Only those that involve this variable; -1 for all.
    std::vector<int> copies;  ///< Of that variable, in a lagged model.

    [[nodiscard]] std::size_t top_or(std::size_t usual) const { return top > 0 ? top : usual; }
    [[nodiscard]] bool admits(const std::vector<int>& variables) const {
        return around < 0 || std::find(variables.begin(), variables.end(), around) != variables.end() ||
               std::ranges::find_first_of(variables, copies) != variables.end();
    }
};

/// Decides which effects a picture shows. Each kind has a quota of its own, so that pairs, which are stronger and
/// more numerous, never push out moderation.
class Quota {
public:
    enum class Kind { moderation, changing, pairwise };

    Quota(const Excerpt& excerpt, std::size_t usual) : excerpt_(excerpt), most_(excerpt.top_or(usual)) {}

    /// Is asked of every effect, the most deserving first. One that is not `wanted` only counts as left out.
    [[nodiscard]] bool takes(const std::vector<int>& variables, bool wanted = true, bool changing = false);

    /// What is shown and what is left out, with `hidden` variables; empty if no effect is. `best` describes those of a
    /// kind that filled its quota, as in "the 30 strongest".
    [[nodiscard]] std::string note(const Graph& graph, std::string_view best, std::size_t hidden = 0) const;

private:
    struct Count {
        std::size_t shown = 0;
        std::size_t left_out = 0;
        bool full = false;
    };

    Excerpt excerpt_;
    std::size_t most_;
    std::map<Kind, Count> counts_;
};

/// All effects of a model. Fixed variables are no nodes, and a note gives their values. Another says if
/// the weights are on several scales.
[[nodiscard]] Graph graph_of(const Model& model, bool with_scales = true);

/// Nodes without effects.
[[nodiscard]] Graph graph_of(const std::vector<std::string>& names);

/// Nodes without effects, with the variables' texts and groups.
[[nodiscard]] Graph graph_of(const std::vector<Variable>& variables);

/// The effects of a model with the graph's numbers for their variables, which go by name.
[[nodiscard]] std::vector<Effect> effects_on(const Graph& graph, const Model& model);

/// The index of each node by its name.
[[nodiscard]] std::map<std::string, int> nodes_by_name(const Graph& graph);

/// Without `top`, no more effects of a kind than this are drawn.
constexpr std::size_t most_effects = 3000;

/// Leaves out effects, and says so in a note. Unconnected nodes stay, unless the excerpt is around one variable or
/// they are so many that they would crowd out the rest.
void cut(Graph& graph, const Excerpt& excerpt);

/// The effects that any of the lists has, each at its largest size and with any conflict: the graph
/// that panels are arranged by.
[[nodiscard]] std::vector<Effect> united(const std::vector<std::vector<Effect>>& lists);

/// Doubtful moderation effects come last.
[[nodiscard]] std::vector<Effect> strongest_first(std::vector<Effect> effects);
[[nodiscard]] double largest_weight(const std::vector<Effect>& effects);
/// The same of the pairs that join two nodes, and so are no loops.
[[nodiscard]] double largest_link(const Graph& graph);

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
