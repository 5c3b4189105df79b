#include "results/model/imputation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "report/effects.hpp"

namespace mnm {
namespace {

double missing_share(const GapCounts& gaps, std::size_t rows, std::size_t variables) {
    return static_cast<double>(gaps.cells) / static_cast<double>(rows * variables);
}

}  // namespace

void store_imputation(const Archive& file, Model& model) {
    Imputation& imputation = model.imputation;
    if (!file.holds("imputation", imputation.count > 0)) return;
    const Archive group = file["imputation"];
    group("imputations", imputation.count);
    group("given", imputation.given);
    group("missing_values", imputation.gaps.cells);
    group("incomplete_rows", imputation.gaps.rows);
    group.tuples("unseen_pairs", imputation.gaps.unseen_pairs, model.variables.size());
}

void add_imputation_json(const Model& model, Json& json) {
    const auto& [count, given, gaps] = model.imputation;
    if (count == 0) return;
    Json& part = json["imputation"];
    part["imputations"] = count;
    part["given"] = given;
    part["missing_values"] = gaps.cells;
    part["missing_share"] = missing_share(gaps, model.rows, model.scalings.size());
    part["incomplete_rows"] = gaps.rows;
    part["unseen_pairs"] = Json::array();
    for (const auto& pair : gaps.unseen_pairs) part["unseen_pairs"].push_back(effect_variables(model.variables, pair));
}

std::string describe_gaps(const GapCounts& gaps, std::size_t rows, std::size_t variables) {
    const double percent = 100 * missing_share(gaps, rows, variables);
    return fmt::format("{} of {} values ({}), in {}", gaps.cells, rows * variables,
                       percent < 0.1 && percent > 0 ? "under 0.1%" : fmt::format("{:.1f}%", percent),
                       counted(gaps.rows, "row"));
}

std::string imputation_facts(const Model& model) {
    const auto& [count, given, gaps] = model.imputation;
    if (count == 0) return "";
    return fact("Gaps", describe_gaps(gaps, model.rows, model.scalings.size()) + "; assumed missing at random") +
           fact("Imputation",
                fmt::format("{} {}; {}", counted(count, "imputation"),
                            given ? "from the data file" : "by chained equations that keep moderation",
                            model.options.select == Selection::fdr
                                ? "pooled by Rubin's rules"
                                : "weights are their means, and an effect needs more than half of them")) +
           fact("Unseen", gaps.unseen_pairs.empty() ? ""
                                                    : unseen_in_words(gaps, names_of(model.variables)) +
                                                          " (hardly or never observed together, so not estimated)");
}

std::string imputation_in_prose(const Model& model) {
    const auto& [count, given, gaps] = model.imputation;
    if (count == 0) return "";
    std::string text = fmt::format("We imputed {}, assuming that they were missing at random. ",
                                   describe_gaps(gaps, model.rows, model.scalings.size()));
    text += given ? fmt::format("The {} imputations were made beforehand [state the software and its model]. ", count)
                  : fmt::format(
                        "We made {} imputations by chained equations with predictive mean matching, whose regressions "
                        "held the {} effects that the observed values supported. ",
                        count, model.options.moderation == Moderation::none ? "pairwise" : "pairwise and moderation");
    text += model.options.select == Selection::fdr
                ? "Estimates, tests and intervals were pooled over the imputations by Rubin's rules."
                : "We fitted the model to each imputation, averaged the coefficients, and kept the effects that more "
                  "than half of the fits had.";
    if (gaps.unseen_pairs.empty()) return text;
    return text + fmt::format(" No effect was estimated for pairs that were hardly or never observed together ({}).",
                              unseen_in_words(gaps, names_of(model.variables)));
}

Cell imputations_cell(const Model& model, const Effect& effect) {
    return model.imputation.count > 0 ? Cell(effect.imputations) : Cell();
}

std::string unseen_in_words(const GapCounts& gaps, const std::vector<std::string>& names) {
    std::vector<std::string> pairs;
    pairs.reserve(gaps.unseen_pairs.size());
    for (const auto& [a, b] : gaps.unseen_pairs) pairs.push_back(names[a] + " - " + names[b]);
    return some_of(pairs, 10);
}

std::string unseen_pairs_warning(const GapCounts& gaps, const std::vector<std::string>& names) {
    return fmt::format(
        "never or hardly ever observed together: {}. The data cannot tell whether such a pair is related, so it gets "
        "no effect; if it is related, the other effects of its variables take that up.",
        unseen_in_words(gaps, names));
}

std::string why_unseen(const Model& model, std::span<const int> variables) {
    for (const auto& pair : model.imputation.gaps.unseen_pairs) {
        if (!std::ranges::includes(variables, pair)) continue;
        return fmt::format("{} and {} were never or hardly ever observed together, so the data cannot tell.",
                           model.variables[pair[0]].name, model.variables[pair[1]].name);
    }
    return "";
}

void require_repeatable_imputation(const Model& model, const std::string& file) {
    if (!model.imputation.given) return;
    throw InputError(fmt::format(
        "{} pools imputations that came with the data. Each refit would have to impute anew, or it would look more "
        "certain than it is. Fit the original data with --impute, and use that model.",
        file));
}

}  // namespace mnm
