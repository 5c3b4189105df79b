#include "results/model/page/report.hpp"

#include <fmt/format.h>

#include "methods/bootstrap/stability.hpp"
#include "model/candidates.hpp"
#include "model/combine.hpp"
#include "model/fixed_value.hpp"
#include "model/predict.hpp"
#include "model/slopes.hpp"
#include "plot/canvas/lettering.hpp"
#include "plot/charts/dot_plot.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/bootstrap/view.hpp"
#include "results/model/page/explorer.hpp"
#include "results/model/page/findings.hpp"
#include "results/model/page/methods.hpp"
#include "results/model/page/repeated.hpp"
#include "results/model/pictures/curve.hpp"
#include "results/model/pictures/differences.hpp"
#include "results/model/pictures/estimates.hpp"
#include "results/model/pictures/pictures.hpp"
#include "results/model/repeated.hpp"
#include "results/model/view.hpp"
#include "results/shared/picture_options.hpp"
#include "results/test/view.hpp"

namespace mnm::page {
namespace {

using plot::no_value;

/// What the sliders show, in a form that can be printed: for the variable of `condition --by`, or else, in a model
/// small enough for panels, for the one that moderates most.
void add_levels(Page& page, const plot::ModelResults& results, plot::NetworkOptions options) {
    const Model& model = results.model;
    const std::vector<int> moderators = plot::moderators_of(model);
    const bool worth_it =
        !moderators.empty() && moderates(model, moderators.front()) && measured_count(model.variables) <= 40;
    const int by = results.by >= 0 ? results.by : worth_it ? moderators.front() : -1;
    if (by < 0) return;
    options.rings.clear();
    if (options.excerpt.around == by) options.excerpt = {.top = options.excerpt.top, .least = options.excerpt.least};
    page.subheading("The network by " + plot::held_name(model, by));
    page.figure(panels_picture(plot::conditioned_panels(model, typical_values(model, by)), options).figure);
}

/// A table for each `Listing`, of which a page shows the first rows.
std::vector<PageTable> listings(const Model& model, const Table& empty, const std::string& which = "") {
    std::vector<PageTable> tables;
    for (const Listing listing : {Listing::pairwise, Listing::moderation, Listing::doubtful})
        tables.push_back({listing_title(model, listing) + which, empty});
    return tables;
}

void add_listings(Page& page, const Model& model, const std::vector<PageTable>& tables) {
    if (model.options.moderation != Moderation::none) page.table(tables[static_cast<int>(Listing::moderation)]);
    if (const PageTable& doubtful = tables[static_cast<int>(Listing::doubtful)]; !doubtful.effects.empty())
        page.table(doubtful);
    page.table(tables[static_cast<int>(Listing::pairwise)]);
}

void add_effects(Page& page, const plot::ModelResults& results) {
    const Model& model = results.model;
    const plot::Graph graph = plot::graph_of(model);
    const Table empty{{"Effect",
                       "Weight",
                       "95% lower",
                       "95% upper",
                       {"Adjusted p", NumberStyle::p_value},
                       "Slope",
                       "Moderator",
                       "Slope 1",
                       "Slope 2",
                       "Slope 3",
                       "Models",
                       "Note"}};
    std::vector<PageTable> tables = listings(model, empty);
    const bool one_slope = has_named_moderators(model);
    for (const Effect& effect : plot::strongest_first(model.effects)) {
        const Inference test = effect.inference.value_or(Inference{no_value, no_value, no_value});
        PageTable& table = tables[static_cast<int>(listing_of(model, effect.variables))];
        const auto [slope, moderator, first, second, third] = slope_cells(model, effect, one_slope);
        table.effects.push_back(effect.variables);
        table.table.add({effect_name(graph, effect.variables), effect.weight, test.lower, test.upper, test.p_value,
                         slope, moderator, first, second, third,
                         model.options.sequential ? Cell(effect.models) : Cell(), effect_note(effect)});
    }
    page.section("Effects");
    page.paragraph(graph.directed()
                       ? "Lagged weights hold where continuous moderators are at their mean and categorical ones at "
                         "their reference. A slope is the change in the effect of either predictor per standard "
                         "deviation of the other (per unit of a count, or between two categories)."
                       : slope_reading(model));
    if (const std::string scales = scale_warning(model.variables, model.effects); !scales.empty())
        page.paragraph(scales);
    add_listings(page, model, tables);
    if (model.options.select == Selection::fdr) page.figure(plot::confidence_intervals_figure(model, {}));
}

void add_bootstrap(Page& page, const Bootstrap& bootstrap) {
    const plot::Graph graph = plot::graph_of(bootstrap.model);
    std::vector<EffectSummary> effects = summarise_effects(bootstrap);
    std::stable_sort(effects.begin(), effects.end(),
                     [](const EffectSummary& a, const EffectSummary& b) { return a.weight.share > b.weight.share; });
    std::vector<PageTable> tables = listings(
        bootstrap.model,
        {{"Effect", "Weight", "Bootstrap mean", "Bootstrap sd", "2.5%", "97.5%", {"Share not zero", 2}, "Note"}},
        " in any replicate");
    constexpr std::size_t most_rows = 20000;
    std::size_t left_out = 0;
    for (const auto& [variables, weight] : effects) {
        const Effect* effect = find_effect(bootstrap.model.effects, effect_key(variables));
        PageTable& table = tables[static_cast<int>(listing_of(bootstrap.model, variables))];
        if (effect == nullptr && table.effects.size() >= most_rows) {
            ++left_out;
            continue;
        }
        table.effects.push_back(variables);
        table.table.add({effect_name(graph, variables), weight.estimate, weight.mean, weight.sd, weight.lower,
                         weight.upper, weight.share,
                         effect != nullptr                      ? effect_note(*effect)
                         : has_sign(bootstrap.model, variables) ? ""
                                                                : "no sign"});
    }
    page.section("Bootstrap");
    page.paragraph(interval_reading(bootstrap));
    page.figure(plot::bootstrap_intervals_figure(bootstrap, {}));
    add_listings(page, bootstrap.model, tables);
    if (left_out > 0) page.paragraph(fmt::format("The {} rarest effects are left out; mnm export has them.", left_out));
    page.subheading("Which effects differ");
    page.figure(plot::effect_differences_figure(bootstrap, {}));
}

void add_stability(Page& page, const Bootstrap& case_drop) {
    PageTable table{"Correlation-stability coefficients", {{"Statistic", {"CS", 2}, "Reading"}}};
    const std::vector<Stability> statistics = stability(case_drop);
    for (const Stability& one : statistics)
        table.table.add({statistic_title(one.statistic), one.constant ? no_value : one.cs, cs_reading(one)});
    page.warn(stability_warning(statistics));
    page.section("Stability");
    page.figure(plot::stability_figure(case_drop));
    page.table(table);
}

void add_centrality(Page& page, const plot::ModelResults& results) {
    page.section("Centrality");
    page.figure(centrality_figure(results, {.top = 40}));
    for (const NamedTable& table : model_tables(results.model)) {
        if (table.name == "centrality") page.table({"Centrality of each variable", table.make()});
    }
    if (!results.bootstrap) return;
    page.subheading("Which centralities differ");
    page.figure(
        plot::centrality_differences_figure(*results.bootstrap, plot::usual_compared_measures(results.model), {}));
}

void add_predictability(Page& page, const Model& model, const std::vector<Predictability>& figures) {
    PageTable table{"Predictability of each variable", {{"Variable", "R²", "RMSE", "Accuracy", "Normalised accuracy"}}};
    for (const int v : responses(model.options, figures.size())) {
        const Predictability& one = figures[v];
        table.table.add({model.variables[v].name, one.r2, one.rmse, one.accuracy, one.normalised_accuracy});
    }
    page.section("Predictability");
    page.paragraph(std::string(is_lagged(model.variables) ? "How well the earlier values" : "How well the others") +
                   " predict each variable; the rings in the network show R² or the normalised accuracy. These "
                   "figures come from the rows that were fitted, so they are optimistic: mnm predict --folds 10 gives "
                   "out-of-sample ones.");
    page.table(table);
}

void add_model(Page& page, const ResultFiles& files, const Arguments& arguments) {
    const plot::ModelResults results = plot::read_model_results(files, arguments);
    const Model& model = results.model;
    plot::NetworkOptions options = read_network_options(arguments, results.whole, read_excerpt(arguments, model));
    page.title = !model.fixed.empty()                           ? "Conditioned network"
                 : model.options.moderation == Moderation::none ? "Network model"
                                                                : "Moderated network model";
    if (const std::string title = network_title(model); !title.empty())
        page.title = title + (model.fixed.empty() ? "" : ", conditioned");
    if (!page.warns_of("Sign conflict")) page.warn(conflict_warning(model.variables, model.effects));
    page.warn(doubt_warning(model.variables, model.effects));
    const std::vector<Predictability> figures = predictability_of(results);
    options.rings = plot::ring_shares(figures);
    options.live = !plot::moderators_of(model).empty();

    page.findings.paragraphs = {overview_of(model)};
    add_moderation(page.findings, results, files);
    page.section("Network");
    add_facts(page, model);
    add_reading(page, model);
    add_explorer(page, results, options);
    add_levels(page, results, options);
    add_effects(page, results);
    add_networks_beside(page, results, options);
    Prose methods = model_methods(results, page.source_version());
    add_tests_of(model, files, page, methods);
    if (results.bootstrap) add_bootstrap(page, *results.bootstrap);
    if (results.case_drop) add_stability(page, *results.case_drop);
    add_centrality(page, results);
    if (!figures.empty()) add_predictability(page, model, figures);
    methods.write_to(page);
}

}  // namespace

void add_facts(Page& page, const Model& model) {
    const auto triples = std::count_if(model.effects.begin(), model.effects.end(),
                                       [](const Effect& effect) { return effect.variables.size() == 3; });

    const auto doubtful = std::ranges::count_if(
        model.effects, [](const Effect& effect) { return effect.variables.size() == 3 && effect.doubtful; });

    page.markup(R"(<dl class="facts">)");
    for (const auto& [term, text] : std::initializer_list<std::pair<const char*, std::string>>{
             {"Rows", std::to_string(model.rows)},
             {"People", model.row_use.people > 0 ? std::to_string(model.row_use.people) : ""},
             {"Variables", std::to_string(measured_count(model.variables))},
             {is_lagged(model.variables) ? "Lagged effects" : "Pairwise effects",
              std::to_string(model.effects.size() - triples)},
             {"Moderation effects", std::to_string(triples - doubtful)},
             {"Doubtful moderation effects", doubtful > 0 ? std::to_string(doubtful) : ""},
             {"Moderators", describe_moderators(model.options, model.variables)},
             {"Exogenous", some_of(effect_variables(model.variables, plot::measured_exogenous(model)))},
             {"Conditioned on", describe_fixed(model)},
             {"Estimation", describe_estimation(model.options)}}) {
        if (!text.empty()) page.markup(fmt::format("<div><dt>{}</dt><dd>{}</dd></div>", term, plot::escaped(text)));
    }
    page.markup("</dl>\n");
}

}  // namespace mnm::page

mnm::ResultKind mnm::model_kind() {
    return {"model", model_view, model_pictures(), usual_model_picture, page::add_model, true};
}

mnm::ResultKind mnm::bootstrap_kind() {
    return {"bootstrap", bootstrap_view, model_pictures(), usual_model_picture, page::add_model, true};
}
