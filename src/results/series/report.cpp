#include "results/series/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "model/effect_key.hpp"
#include "plot/canvas/lettering.hpp"
#include "report/effects.hpp"
#include "results/model/page/explorer.hpp"
#include "results/model/page/findings.hpp"
#include "results/model/page/methods.hpp"
#include "results/model/page/repeated.hpp"
#include "results/model/page/report.hpp"
#include "results/model/pictures/curve.hpp"
#include "results/model/repeated.hpp"
#include "results/series/pictures.hpp"
#include "results/series/view.hpp"
#include "results/shared/picture_options.hpp"

namespace mnm {
namespace {

void add_courses(page::Page& page, const std::vector<Model>& series, const plot::Excerpt& excerpt) {
    const plot::Graph graph = series_graph(series);
    const Table empty{{"Effect", "At the start", "At the end", "Lowest", "Highest", "Range", "Times selected"}};
    page::PageTable triples{"Moderation effects at any time", empty};
    page::PageTable pairs{std::string(effect_kind(series.front().variables, 2)) + " effects at any time", empty};
    for (const auto& [variables, weights] : effects_over_time(series)) {
        const auto [low, high] = std::ranges::minmax(weights);
        page::PageTable& table = variables.size() == 3 ? triples : pairs;
        table.effects.push_back(variables);
        table.table.add({effect_name(graph, variables), weights.front(), weights.back(), low, high, high - low,
                         weights.size() - std::ranges::count(weights, 0)});
    }
    page.section("Effects over time");
    page.figure(time_figure(series, excerpt));
    if (!triples.effects.empty()) page.table(triples);
    page.table(pairs);
}

/// Moderation is told of the model in which it is strongest.
void add_series_findings(page::Findings& findings, const std::vector<Model>& series, plot::ModelResults results,
                         const ResultFiles& files) {
    findings.paragraphs = {page::overview_of(results.model, " at one time or more")};
    if (const std::vector<EffectOverTime> effects = effects_over_time(series); !effects.empty()) {
        const auto [low, high] = std::ranges::minmax(effects.front().weights);
        findings.paragraphs.push_back(
            fmt::format("Over time, {} varies most, between {} and {}. Estimates move by chance too, so that does not "
                        "show that the "
                        "effect changes.",
                        effect_name(plot::graph_of(results.model), effects.front().variables),
                        plot::decimal_text(low, 2), plot::decimal_text(high, 2)));
    }
    const auto moderation = [](const Model& model) {
        double largest = 0;
        for (const Effect& effect : model.effects) {
            if (effect.variables.size() == 3 && !effect.doubtful) largest = std::max(largest, std::abs(effect.weight));
        }
        return largest;
    };
    if (const Model& peak = *std::ranges::max_element(series, {}, moderation); moderation(peak) > 0) {
        results.model = peak;
        findings.paragraphs.push_back(fmt::format(
            "Moderation is strongest at time {:.2g}, where 0 is the start and 1 the end. What follows holds "
            "at that time.",
            peak.options.at_time));
    }
    page::add_moderation(findings, results, files);
}

void add_bandwidths(page::Page& page, const std::vector<BandwidthError>& errors) {
    page::PageTable table{"Errors of prediction", {{{"Bandwidth", 2}, {"Error", 4}}}};
    for (const auto& [bandwidth, error] : errors) table.table.add({bandwidth, error});
    page.section("Bandwidth");
    page.paragraph(
        "The bandwidth with the lowest error was used. If that is the widest, the data give no sign that the model "
        "changes.");
    page.table(table);
}

}  // namespace

void add_series_report(page::Page& page, const ResultFiles& files, const Arguments& arguments) {
    ModelFile content = read_models_file(files.front());
    plot::ModelResults results{.model = content.model,
                               .weighted = content.data && !content.data->weights.empty(),
                               .rows_dropped = content.rows_dropped};
    if (content.data) results.data = plot::fitted_rows(content.model, std::move(*content.data));
    const page::Prose methods = page::model_methods(results, page.source_version());

    Model& any_time = results.model;
    any_time.options.bandwidth = 0;
    any_time.effects = series_graph(content.series).effects;
    std::ranges::sort(any_time.effects, {}, [](const Effect& effect) { return effect_key(effect.variables); });
    plot::NetworkOptions options =
        read_network_options(arguments, plot::whole_graph(files.front()), read_excerpt(arguments, any_time));
    options.live = true;

    const std::string title = network_title(any_time);
    page.title = "Time-varying " + (title.empty() ? "network" : lower_case(title));
    add_series_findings(page.findings, content.series, results, files);
    page.section("Network");
    page::add_facts(page, any_time);
    page.paragraph("These numbers count the effects that were selected at any time.");
    page::add_reading(page, any_time);
    page::add_explorer(page, results, options, content.series);
    add_courses(page, content.series, options.excerpt);
    page.subheading("The network at the start, in the middle and at the end");
    page.figure(panels_picture(time_panels(content.series), options).figure);
    if (!content.bandwidths.empty()) add_bandwidths(page, content.bandwidths);
    methods.write_to(page);
}

}  // namespace mnm
