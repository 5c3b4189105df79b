#include "results/model/page/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "data/names.hpp"
#include "methods/bootstrap/summary.hpp"
#include "model/combine.hpp"
#include "model/effect_key.hpp"
#include "model/fixed_value.hpp"
#include "model/slopes.hpp"
#include "page/prose.hpp"
#include "plot/canvas/lettering.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/model/page/repeated.hpp"
#include "results/model/pictures/curve.hpp"

namespace mnm::page {
namespace {

std::size_t count_triples(const Model& model, bool doubtful) {
    return std::ranges::count_if(model.effects, [&](const Effect& effect) {
        return effect.variables.size() == 3 && effect.doubtful == doubtful;
    });
}

/// "N2 (“Get irritated easily”)".
std::string with_text(const Model& model, int variable) {
    const std::string& text = model.variables[measured_index(model.variables, variable)].text;
    return plot::held_name(model, variable) + (text.empty() ? "" : " (“" + text + "”)");
}

/// In a lagged model `a` is the response.
std::string link_words(const Model& model, int a, int b) {
    if (!is_lagged(model.variables))
        return fmt::format("link between {} and {}", with_text(model, a), with_text(model, b));
    const int lag = model.variables[b].lag;
    return fmt::format("effect of {} on {}{}", with_text(model, b), with_text(model, a),
                       model.options.lags.size() > 1 && lag > 0 ? fmt::format(" at lag {}", lag) : "");
}

/// How firmly the effect stands, by whatever is known of it.
std::string support_of(const plot::ModelResults& results, const Effect& effect) {
    std::vector<std::string> parts;
    if (effect.inference) parts.push_back(plot::p_phrase("adjusted p", effect.inference->p_value));
    if (const int imputations = results.model.imputation.count; imputations > 0 && !effect.inference)
        parts.push_back(fmt::format("found in {} of {} imputations", effect.imputations, imputations));
    if (results.bootstrap && results.model.options.select != Selection::none) {
        const Summary summary = summarise(resampled_weight(*results.bootstrap, effect_key(effect.variables)));
        parts.push_back(fmt::format("found in {:.0f}% of the bootstrap samples", 100 * summary.share));
    }
    return parts.empty() ? "" : " (" + join(parts, "; ") + ")";
}

std::string moderation_sentences(const plot::ModelResults& results, ModeratedPair pair, const Effect& effect) {
    const Model& model = results.model;
    const std::vector<FixedValue> levels = typical_values(model, pair.moderator);
    std::vector<double> values;
    values.reserve(levels.size());
    for (const FixedValue& level : levels) values.push_back(level.value);
    const std::vector<double> weights = conditioned_strengths(model, nodewise_slopes(model), pair, values);
    const bool ordered = model.variables[pair.moderator].categories.empty();
    const std::size_t first = ordered ? 0 : std::ranges::min_element(weights) - weights.begin();
    const std::size_t last = ordered ? weights.size() - 1 : std::ranges::minmax_element(weights).max - weights.begin();
    const double from = weights[first];
    const double to = weights[last];
    const int decimals = std::abs(to - from) < 0.05 ? 3 : 2;

    const std::string moderator = with_text(model, pair.moderator);
    const std::string change =
        !ordered || effect.sign == 0 || from == to ? "depends on " + moderator
        : from * to < 0
            ? fmt::format("turns from {} as {} rises", from < 0 ? "negative to positive" : "positive to negative",
                          moderator)
            : fmt::format("grows {} as {} rises", std::abs(to) > std::abs(from) ? "stronger" : "weaker", moderator);
    std::string text =
        fmt::format("The {} {}{}. Its {} is {} at {}, and {} at {}.", link_words(model, pair.a, pair.b), change,
                    support_of(results, effect), has_sign(model, std::vector{pair.a, pair.b}) ? "weight" : "size",
                    plot::decimal_text(from, decimals), plot::fixed_text(model, levels[first]),
                    plot::decimal_text(to, decimals), plot::fixed_text(model, levels[last]));
    if (ordered && from * to < 0 && find_effect(model.effects, effect_key(pair.a, pair.b)) == nullptr) {
        text +=
            " These weights take the average link as 0, because none was found, so the change of sign is uncertain.";
    }
    if (effect.conflict)
        text += " But the regressions disagree about the direction, so do not interpret it as it stands.";
    return text;
}

void add_none_found(Findings& findings, const plot::ModelResults& results, const ResultFiles& files) {
    const Model& model = results.model;
    const FitOptions& options = model.options;
    const auto is_of = [](const char* kind) { return [kind](const ResultFile& file) { return file.kind() == kind; }; };
    const auto fitted = std::ranges::find_if(files, is_of("model"));
    const bool testable = fitted != files.end() && fitted->model_group().empty() && results.data;
    if (std::ranges::none_of(files, is_of("test"))) {
        findings.advice.push_back(
            test_advice(testable ? shell_word(std::filesystem::path(fitted->name()).filename().string()) : "DATA"));
    }
    if (options.moderation == Moderation::none) {
        findings.paragraphs.emplace_back("It was fitted without moderators, so it says nothing about moderation.");
        if (options.network == Network::between) findings.advice.clear();
        return;
    }
    findings.paragraphs.push_back(fmt::format(
        "No moderation effect was found{}: no single link changes clearly enough with a moderator to be selected. That "
        "does not show that the network is the same for all. Moderation effects are usually much smaller than links "
        "and "
        "take many more rows to find, and the model looks only for changes that follow a straight line or the "
        "categories of a moderator.",
        count_triples(model, true) > 0 ? " that curvature could not explain" : ""));
    const bool named = options.moderation == Moderation::listed;
    if (options.moderation == Moderation::all) {
        findings.advice.push_back({"--moderators NAMES",
                                   "fits only the moderators that your theory suggests. Among "
                                   "fewer candidates, a true effect is found more easily."});
    }
    if (!is_lagged(model.variables) && options.exogenous.empty()) {
        const std::string names = join(effect_variables(model.variables, options.moderators), ",");
        const bool gains = options.select != Selection::fdr && options.rule == Rule::all_nonzero;
        findings.advice.push_back(
            {"--exogenous " + (named && options.moderators.size() <= 3 ? shell_word(names) : "NAMES"),
             fmt::format("suits a moderator that the other variables cannot change, such as age or a randomised "
                         "condition. It then gets no regression of its own{}.",
                         gains ? ", and more of its moderation is found" : "")});
    }
    findings.advice.push_back(power_advice());
}

}  // namespace

std::string overview_of(const Model& model, const std::string& when) {
    std::vector<Effect> pairs = plot::strongest_first(model.effects);
    std::erase_if(pairs, [](const Effect& effect) { return effect.variables.size() == 3; });
    const bool lagged = is_lagged(model.variables);
    const auto how_many = [](std::size_t count, const std::string& noun) {
        return count == 0 ? "no " + noun : counted(count, noun);
    };
    std::string text =
        fmt::format("The model of {} variables in {} has {}", measured_count(model.variables), sample_words(model),
                    how_many(pairs.size(), lagged ? "lagged effect" : "pairwise effect"));
    if (model.options.moderation != Moderation::none)
        text += " and " + how_many(count_triples(model, false), "moderation effect");
    text += when + (model.fixed.empty() ? "." : ", once it is held at " + describe_fixed(model) + ".");
    if (model.options.select == Selection::none)
        text += " Every possible effect was kept, so these numbers are no evidence of any.";
    // That a variable predicts itself is no news.
    std::erase_if(pairs, [graph = plot::graph_of(model)](const Effect& effect) { return graph.is_loop(effect); });
    if (pairs.empty()) return text;
    const Effect& strongest = pairs.front();
    return text + fmt::format(" The strongest {} is the {}, with a weight of {}.",
                              lagged ? "one between two variables" : "pairwise effect",
                              link_words(model, strongest.variables[0], strongest.variables[1]),
                              plot::decimal_text(strongest.weight, 2));
}

void add_moderation(Findings& findings, const plot::ModelResults& results, const ResultFiles& files) {
    const Model& model = results.model;
    const std::size_t found = count_triples(model, false);
    if (found == 0) {
        if (model.fixed.empty()) add_none_found(findings, results, files);
        return;
    }
    constexpr std::size_t most_told = 3;
    std::vector<ModeratedPair> pairs = plot::moderated_pairs(model, {}, -1);
    pairs.resize(std::min(found, most_told));
    bool symmetric = false;
    for (const ModeratedPair pair : pairs) {
        const Effect& effect = *find_effect(model.effects, effect_key(pair.a, pair.b, pair.moderator));
        findings.paragraphs.push_back(moderation_sentences(results, pair, effect));
        symmetric |= !named_moderator(model.options, effect);
    }
    const bool untested = model.options.select != Selection::fdr && !results.bootstrap;
    const std::string origin = plot::origin_of(model, pairs.front().moderator);
    findings.paragraphs.push_back(joined_cautions(
        {found > most_told ? fmt::format("These are the {} strongest of the {} moderation effects.", most_told, found)
                           : "",
         origin.empty() ? "" : fmt::format("A variable that changes within people counts from {}.", origin),
         symmetric ? "The data do not tell which variable of such an effect is the moderator, so it can be read the "
                     "other way round too."
                   : "",
         untested ? "No effect was tested; mnm bootstrap shows how stable the effects are." : ""}));
    findings.figure = curves_figure(results, {pairs.front()});
}

}  // namespace mnm::page
