#include "results/model/page/repeated.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "model/words.hpp"
#include "report/effects.hpp"
#include "results/model/pictures/repeated.hpp"
#include "results/model/repeated.hpp"

namespace mnm::page {
namespace {

void describe_centring(Prose& prose, const Model& model) {
    std::vector<std::string> traits;
    std::vector<std::string> uncentred;
    for (const Variable& variable : model.variables) {
        if (variable.lag == 0 && !variable.centred) (variable.trait ? traits : uncentred).push_back(variable.name);
    }
    prose.add(
        "Before standardising, we subtracted each person's mean from the continuous variables, and we gave each of a "
        "person's T rows the weight 1 − 1/T.");
    if (model.row_use.people > 1) prose.add("Effects were taken to be common to all people.");
    if (!uncentred.empty()) prose.add(fmt::format("Counts and categories ({}) were not centred.", in_words(uncentred)));
    if (traits.empty()) return;
    prose.add(
        fmt::format("Variables that were constant within people ({}) were not centred, and served only as predictors.",
                    in_words(traits)));
}

void describe_pairing(Prose& prose, const Model& model) {
    const FitOptions& options = model.options;
    const RowUse& use = model.row_use;
    prose.add(fmt::format("Lags were counted in {}{}.", options.beep.empty() ? "rows" : "prompts",
                          options.day.empty() ? "" : ", and did not cross from one day to the next"));
    std::vector<std::string> unused;
    if (use.first_in_series > 0)
        unused.push_back(fmt::format("{} at the start of a series", counted(use.first_in_series, "row")));
    if (use.after_gap > 0) unused.push_back(fmt::format("{} after a missed prompt", counted(use.after_gap, "row")));
    if (!unused.empty())
        prose.add(fmt::format("For lack of earlier values, {} could not be predicted.", in_words(unused)));
    if (use.shared_place > 0)
        prose.add(fmt::format("We left out {} that shared a prompt.", counted(use.shared_place, "row")));
}

}  // namespace

void add_reading(Page& page, const Model& model) {
    std::string text = repeated_notes(model);
    std::ranges::replace(text, '\n', ' ');
    for (const auto& [plain, sign] : {std::pair<std::string_view, const char*>{"->", "→"}, {"*", "×"}}) {
        for (std::size_t at = text.find(plain); at != std::string::npos; at = text.find(plain))
            text.replace(at, plain.size(), sign);
    }
    if (!text.empty()) page.paragraph(text);
}

void add_networks_beside(Page& page, const plot::ModelResults& results, plot::NetworkOptions options) {
    if (results.beside.empty()) return;
    options.rings.clear();
    page.section("Other networks");
    page.figure(networks_picture(results, options).figure);
    for (const Model& other : results.beside) {
        page.subheading(network_title(other));
        add_reading(page, other);
        page.paragraph(
            fmt::format("For a report of its own, use mnm report --network {}.", network_words(other.options.network)));
        const plot::Graph graph = plot::graph_of(other);
        PageTable table{"Effects of the " + lower_case(network_title(other)), {{"Effect", "Weight", "Note"}}};
        for (const Effect& effect : plot::strongest_first(other.effects)) {
            table.table.add({effect_name(graph, effect.variables), effect.weight, effect_note(effect)});
        }
        page.table(table);
    }
}

std::string sample_words(const Model& model) {
    const RowUse& use = model.row_use;
    if (use.total_weight == 0) return fmt::format("{} cases", model.rows);
    return fmt::format("{} rows of {}", model.rows,
                       use.people > 1 ? fmt::format("{} people", use.people) : "one time series");
}

void describe_occasions(Prose& prose, const Model& model) {
    const FitOptions& options = model.options;
    if (options.network == Network::between) {
        prose.add(fmt::format("The cases were the people's means, which gives the between-person network ({}).",
                              prose.cite(Work::three_networks)));
        return;
    }
    if (model.row_use.people > 0) describe_centring(prose, model);
    if (!options.lags.empty()) describe_pairing(prose, model);
    if (options.network == Network::contemporaneous) {
        prose.add(
            fmt::format("Continuous variables were replaced by their residuals from a lagged model with the same "
                        "settings, which gives the contemporaneous network ({}).",
                        prose.cite(Work::three_networks)));
    }
    if (options.bandwidth == 0) return;
    prose.add(fmt::format(
        "We scaled time ({}) to run from 0 to 1, and fitted a model at each of {} evenly spaced times, with rows "
        "weighted by a normal kernel of bandwidth {}{} ({}).",
        options.time.empty() ? "the order of the rows" : options.time, options.points, options.bandwidth,
        options.choose_bandwidth ? ", which predicted held-out rows best" : "", prose.cite(Work::time_varying)));
}

void describe_networks_beside(Prose& prose, const plot::ModelResults& results) {
    for (const Model& other : results.beside) {
        prose.add(fmt::format("We estimated the {} ({}) likewise, {}, and kept an edge if it was {}.",
                              lower_case(network_title(other)), prose.cite(Work::three_networks),
                              other.options.network == Network::between
                                  ? "from the people's means and without moderators"
                                  : "with the continuous variables replaced by their residuals",
                              other.options.select == Selection::fdr    ? "significant"
                              : other.options.rule == Rule::all_nonzero ? "non-zero in all its regressions"
                                                                        : "non-zero in any of its regressions"));
    }
}

std::string independent_unit_words(const Model& model) {
    const FitOptions& options = model.options;
    if (model.row_use.people > 1) return "people";
    if (model.row_use.total_weight == 0) return "cases";
    return options.day.empty() ? "blocks of consecutive rows" : "blocks of consecutive days";
}

}  // namespace mnm::page
