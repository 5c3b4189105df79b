#include "report/cautions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "base/text.hpp"
#include "model/directed.hpp"
#include "model/effect_key.hpp"
#include "model/regression_rows.hpp"
#include "report/effects.hpp"

namespace mnm {
namespace {

/// The variables that are not Gaussian, if effects of one order differ in how many of each type they hold.
std::vector<std::string> on_other_scales(const std::vector<Variable>& variables, std::span<const Effect> effects) {
    std::array<std::set<std::multiset<std::pair<VariableType, std::size_t>>>, 2> scales;
    std::set<int> others;
    for (const Effect& effect : effects) {
        std::multiset<std::pair<VariableType, std::size_t>> scale;
        for (const int v : effect.variables) {
            scale.emplace(variables[v].type, variables[v].categories.size());
            if (variables[v].type != VariableType::gaussian) others.insert(v);
        }
        scales[effect.variables.size() - 2].insert(std::move(scale));
    }
    if (scales[0].size() < 2 && scales[1].size() < 2) return {};
    return effect_variables(variables, std::vector(others.begin(), others.end()));
}

}  // namespace

Listing listing_of(const Model& model, std::span<const int> variables) {
    if (variables.size() == 2) return Listing::pairwise;
    const Effect* effect = find_effect(model.effects, effect_key(variables));
    return effect != nullptr && effect->doubtful ? Listing::doubtful : Listing::moderation;
}

std::string listing_title(const Model& model, Listing listing) {
    if (listing == Listing::doubtful) return "Doubtful moderation effects";
    return std::string(effect_kind(model.variables, listing == Listing::pairwise ? 2 : 3)) + " effects";
}

double weakest_z(const Effect& effect) {
    double weakest = NAN;
    for (const double z : effect.curvature_z) weakest = std::fmin(weakest, z);
    return weakest;
}

bool is_judged(const Model& model, const Effect& effect) {
    return model.options.select == Selection::fdr && (effect.variables.size() == 2 || !effect.curvature_z.empty());
}

std::string doubt_note(const Effect& effect) {
    if (!effect.doubtful) return "";
    if (effect.variables.size() == 2) return "doubtful: its change may be curvature";
    return fmt::format("doubtful: may be curvature (z = {})", decimal(weakest_z(effect), 2));
}

std::string doubt_warning(const std::vector<Variable>& variables, std::span<const Effect> effects) {
    std::array<std::vector<std::string>, 2> names;
    for (const Effect& effect : effects) {
        if (effect.doubtful) names[effect.variables.size() - 2].push_back(effect_name(variables, effect.variables));
    }
    std::vector<std::string> sentences;
    if (!names[1].empty()) {
        sentences.push_back(fmt::format(
            "Doubtful: {} ({}). Once squares are added, one of such an effect's regressions no longer supports it, so "
            "these data cannot tell it from a curved relation or a floor effect.",
            counted(names[1].size(), "moderation effect"), some_of(names[1], 3)));
    }
    if (!names[0].empty()) {
        sentences.push_back(
            fmt::format("Doubtful: the change in {} ({}). It rests on moderation that a curved relation can explain.",
                        counted(names[0].size(), "edge"), some_of(names[0], 3)));
    }
    return join(sentences, " ");
}

std::string scale_warning(const std::vector<Variable>& variables, std::span<const Effect> effects) {
    const std::vector<std::string> names = on_other_scales(variables, effects);
    if (names.empty()) return "";
    return fmt::format(
        "Effects with a binary, categorical or count variable ({}) are on another scale, per category or unit and not "
        "per sd. Compare sizes only between effects whose variables are of the same types.",
        some_of(names, 4));
}

std::string effects_caveat(const Model& model) {
    return joined_cautions({scale_warning(model.variables, model.effects),
                            conflict_warning(model.variables, model.effects),
                            doubt_warning(model.variables, model.effects)});
}

std::vector<std::string> centrality_notes(const Model& model) {
    std::vector<Effect> counting = model.effects;
    std::erase_if(counting, [&](const Effect& effect) {
        return effect.doubtful ? effect.variables.size() == 3
                               : effect.variables.size() == 2 && !is_lagged(model.variables) &&
                                     responses_among(model.options, effect.variables).size() < 2;
    });
    std::vector<std::string> notes;
    if (const std::vector<std::string> names = on_other_scales(model.variables, counting); !names.empty()) {
        notes.push_back(fmt::format(
            "Effects with a binary, categorical or count variable ({}) are on another scale, so such a variable can "
            "look more or less central than it is. --exogenous leaves out one that is only a background, such as sex.",
            some_of(names, 4)));
    }
    if (const std::vector<int> exogenous = measured_options(model.options, model.variables).exogenous;
        !exogenous.empty()) {
        notes.push_back(fmt::format("Centralities leave out the exogenous variables ({}) and their edges.",
                                    some_of(effect_variables(model.variables, exogenous), 4)));
    }
    if (std::ranges::any_of(model.effects, [](const Effect& e) { return e.doubtful && e.variables.size() == 3; }))
        notes.emplace_back("Moderator centrality leaves out the doubtful moderation effects.");
    if (!has_bridges(model)) return notes;
    std::vector<int> ungrouped = responses(model.options, model.variables.size());
    std::erase_if(ungrouped, [&](int v) { return !model.variables[v].group.empty(); });
    if (!ungrouped.empty()) {
        notes.push_back(fmt::format("Bridge centralities leave out the variables without a group ({}) and their edges.",
                                    some_of(effect_variables(model.variables, ungrouped), 4)));
    }
    if (is_lagged(model.variables)) {
        notes.emplace_back(
            "Bridge strength counts the arrows to and from a variable, and bridge expected influence those from it.");
    }
    return notes;
}

std::string centrality_caveat(const Model& model) {
    return joined_cautions({join(centrality_notes(model), " "), conflict_warning(model.variables, model.effects)});
}

std::string joined_cautions(std::vector<std::string> sentences) {
    std::erase(sentences, "");
    return join(sentences, " ");
}

}  // namespace mnm
