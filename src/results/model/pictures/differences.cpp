#include "results/model/pictures/differences.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "methods/bootstrap/summary.hpp"
#include "model/candidates.hpp"
#include "model/fixed_value.hpp"
#include "plot/canvas/lettering.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"

namespace mnm::plot {
namespace {

constexpr std::size_t most_compared = 50;
constexpr Pen differs_pen = {.fill = colour::ink};
constexpr Pen alike_pen = {.fill = "#d9dde1"};
constexpr Pen own_pen = {.stroke = colour::muted, .width = 0.8, .fill = colour::paper};

struct Compared {
    std::string label;
    Resampled statistic;
};

/// The highest value is at the top left. Values stand to the right of their rows.
Drawing difference_panel(const std::string& title, std::vector<Compared> items, const Heading& format) {
    std::ranges::stable_sort(items, std::greater{}, [](const Compared& one) { return one.statistic.estimate; });
    const std::size_t count = items.size();
    const double step = count <= 12 ? 24 : count <= 30 ? 17 : 13;
    const double side = step * count;
    const double size = count <= 30 ? 11 : 10;
    std::vector<std::vector<bool>> differs(count, std::vector<bool>(count + 1));
    for (std::size_t a = 0; a < count; ++a) {
        for (std::size_t b = 0; b < a; ++b)
            differs[a][b] = differs[b][a] =
                summarise_difference(items[a].statistic, items[b].statistic).excludes_zero();
    }

    Drawing drawing;
    drawing.text({0, -14}, title, {.size = 14, .bold = true});
    drawing.rectangle({0, 0, side, side}, alike_pen);
    for (std::size_t a = 0; a < count; ++a) {
        const auto& [label, statistic] = items[a];
        const double middle = step * (a + 0.5);
        // Neighbouring black squares are one rectangle, which keeps a report small.
        for (std::size_t first = 0, b = 0; b <= count; ++b) {
            if (differs[a][b]) continue;
            if (b > first) drawing.rectangle({step * first, step * a, step * b, step * (a + 1)}, differs_pen);
            first = b + 1;
        }
        drawing.text({-6, middle}, label, {.size = size, .align = Align::right});
        // An upright text is centred, so its length must be guessed: usual fonts are narrower than the one measured.
        drawing.text({middle, side + 6 + 0.47 * text_width(label, size)}, label, {.size = size, .upright = true});
        drawing.text({side + 6, middle}, with_true_minus(number_text(statistic.estimate, format)),
                     {.size = size, .fill = colour::muted});
    }
    for (std::size_t k = 1; k < count; ++k) {
        drawing.line({{0, step * k}, {side, step * k}}, {colour::paper, 1});
        drawing.line({{step * k, 0}, {step * k, side}}, {colour::paper, 1});
    }
    for (std::size_t k = 0; k < count; ++k)
        drawing.rectangle(Box{step * k, step * k, step * (k + 1), step * (k + 1)}.grown(-1), own_pen);
    return drawing;
}

Figure differences_figure(const Bootstrap& bootstrap, const std::vector<Drawing>& panels, std::size_t columns,
                          std::vector<std::string> notes) {
    notes.insert(notes.begin(),
                 panels.empty() ? "There are no two to compare."
                                : fmt::format("Two values differ if the middle 95% of their differences in {} exclude "
                                              "zero. The tests are not adjusted for their number. The numbers are the "
                                              "values in the full sample.",
                                              counted(bootstrap.replicates.size(), "bootstrap replicate")));
    std::erase(notes, "");
    return {.body = grid(panels, columns, 24),
            .legend = {{mark_key(Shape::square, differs_pen, "the two differ"),
                        mark_key(Shape::square, alike_pen, "no evidence that they differ")}},
            .notes = std::move(notes)};
}

}  // namespace

Figure effect_differences_figure(const Bootstrap& bootstrap, const Excerpt& excerpt) {
    const Model& model = bootstrap.model;
    const Graph graph = graph_of(model);
    std::vector<std::string> notes = graph.notes;
    std::vector<Drawing> panels;
    for (const std::size_t order : {3, 2}) {
        std::vector<Effect> effects = strongest_first(model.effects);
        std::erase_if(effects, [&](const Effect& one) {
            return one.variables.size() != order || !excerpt.admits(one.variables);
        });
        const std::string kind = std::string(effect_kind(model.variables, order)) + " effects";
        if (const std::size_t most = excerpt.top_or(most_compared); effects.size() > most) {
            notes.push_back(fmt::format("Showing the {} strongest of {} {}.", most, effects.size(), lower_case(kind)));
            effects.resize(most);
        }
        if (effects.size() == 1) notes.push_back(kind + ": there is only one, and so nothing to compare.");
        if (effects.size() < 2) continue;
        std::vector<Compared> items;
        items.reserve(effects.size());
        for (const Effect& effect : effects) {
            items.push_back({effect_name(graph, effect.variables) + (effect.sign == 0 ? " *" : ""),
                             resampled_weight(bootstrap, effect_key(effect.variables))});
        }
        panels.push_back(difference_panel(kind, std::move(items), ""));
        if (std::ranges::count(effects, 0, &Effect::sign) > 0)
            notes.push_back("* " + kind + " without a sign, whose weight is a size.");
        for (std::string& note : doubt_notes(graph, effects)) notes.push_back(std::move(note));
    }
    Figure figure = differences_figure(bootstrap, panels, 1, std::move(notes));
    figure.description = "Differences between effects";
    return figure;
}

Figure centrality_differences_figure(const Bootstrap& bootstrap, const std::vector<Measure>& measures,
                                     const Excerpt& excerpt) {
    const Model& model = bootstrap.model;
    std::vector<std::string> notes = centrality_notes(model);
    std::vector<Drawing> panels;
    for (const Measure measure : measures) {
        const std::vector<double>& values = bootstrap.centrality[measure];
        const std::string title = statistic_title(measure_name(measure));
        std::vector<int> nodes = responses(model.options, values.size());
        std::erase_if(nodes, [&](int v) { return std::isnan(values[v]) || find_fixed(model, v) != nullptr; });
        std::ranges::stable_sort(nodes, std::greater{}, [&](int v) { return values[v]; });
        if (const std::size_t most = excerpt.top_or(most_compared); nodes.size() > most) {
            notes.push_back(fmt::format("{}: showing the {} highest of {} variables.", title, most, nodes.size()));
            nodes.resize(most);
        }
        std::vector<Compared> items;
        items.reserve(nodes.size());
        for (const int v : nodes)
            items.push_back({model.variables[v].name, resampled_centrality(bootstrap, measure, v)});
        if (items.size() > 1) panels.push_back(difference_panel(title, std::move(items), measure_heading(measure, 2)));
    }
    Figure figure = differences_figure(bootstrap, panels, 2, std::move(notes));
    figure.description = "Differences in centrality";
    return figure;
}

std::vector<Measure> usual_compared_measures(const Model& model) {
    std::vector<Measure> measures = measures_of(model);
    std::erase_if(measures, [](Measure one) {
        return one == Measure::expected_influence || one == Measure::closeness || one == Measure::betweenness ||
               one == Measure::moderator;
    });
    return measures;
}

}  // namespace mnm::plot
