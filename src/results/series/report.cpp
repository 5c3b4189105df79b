#include "results/series/report.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "model/effect_key.hpp"
#include "results/model/page/explorer.hpp"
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
    page::PageTable table{"Effects at any time",
                          {{"Effect", "At the start", "At the end", "Lowest", "Highest", "Range", "Times selected"}}};
    for (const auto& [variables, weights] : effects_over_time(series)) {
        const auto [low, high] = std::ranges::minmax(weights);
        table.effects.push_back(variables);
        table.table.add({effect_name(graph, variables), weights.front(), weights.back(), low, high, high - low,
                         weights.size() - std::ranges::count(weights, 0)});
    }
    page.section("Effects over time");
    page.figure(time_figure(series, excerpt));
    page.table(table);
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
    plot::NetworkOptions options = read_network_options(arguments, any_time);
    options.live = true;

    const std::string title = network_title(any_time);
    page.title = "Time-varying " + (title.empty() ? "network" : lower_case(title));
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
