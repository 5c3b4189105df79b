#include <fmt/format.h>

#include <algorithm>
#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "methods/compare/words.hpp"
#include "page/prose.hpp"
#include "plot/canvas/lettering.hpp"
#include "report/effects.hpp"
#include "results/compare/figures.hpp"
#include "results/compare/file.hpp"
#include "results/compare/view.hpp"
#include "results/shared/picture_options.hpp"

namespace mnm {
namespace {

using page::Prose;
using page::Work;

/// The edges of either network, those that differ first. All other pairs would be rows of zeros.
Table compared_edges(const Comparison& comparison) {
    const plot::Graph graph = plot::graph_of(comparison.variables);
    Table table{{"Edge",
                 "Divided by",
                 "First group",
                 "Second group",
                 "Difference",
                 "Differs",
                 {"p", NumberStyle::p_value},
                 {"Adjusted p", NumberStyle::p_value}}};
    const bool adjusted = comparison.options.nct.adjustment != Adjustment::none;
    for (const bool differs : {true, false}) {
        for (const auto& [division, pair] : comparison.splits) {
            for (const EdgeComparison& edge : pair.edges) {
                if (edge.differs != differs || !is_in_either(pair, edge)) continue;
                table.add({effect_name(graph, {static_cast<int>(edge.a), static_cast<int>(edge.b)}), division.by,
                           pair.networks[0](edge.a, edge.b), pair.networks[1](edge.a, edge.b), edge.difference, differs,
                           edge.test ? Cell(edge.test->p_value) : Cell(),
                           edge.test && adjusted ? Cell(edge.p_adjusted) : Cell()});
            }
        }
    }
    return table;
}

/// The table of `export` has too many columns for a page.
Table compared_splits(const Comparison& comparison) {
    Table table{{"Divided by",
                 "Median",
                 "Rows in first",
                 "Rows in second",
                 "Edges that differ",
                 {"Structure p", NumberStyle::p_value},
                 {"Strength p", NumberStyle::p_value}}};
    for (const auto& [division, pair] : comparison.splits) {
        table.add({division.by, division.median ? Cell(*division.median) : Cell(), division.rows[0], division.rows[1],
                   plot::count_differences(pair), pair.global ? Cell(pair.global->structure.p_value) : Cell(),
                   pair.global ? Cell(pair.global->strength.p_value) : Cell()});
    }
    return table;
}

Prose comparison_methods(const Comparison& comparison, const std::string& version) {
    Prose prose;
    const Division& division = comparison.splits.front().division;
    const std::string groups = comparison.splits.size() > 1
                                   ? "the two halves of a median split on each variable in turn"
                                   : fmt::format("the cases with {} (n = {}) and with {} (n = {})", division.labels[0],
                                                 division.rows[0], division.labels[1], division.rows[1]);
    prose.add(fmt::format("We compared the networks of {} variables between {}, using mnm {}.",
                          comparison.variables.size(), groups, version));
    if (comparison.options.method == CompareMethod::fgl) {
        const FglOptions& fgl = comparison.options.fgl;
        const std::string criterion = fgl.criterion == FglCriterion::ebic
                                          ? fmt::format("EBIC (γ = {}; {})", fgl.gamma, prose.cite(Work::ebic))
                                      : fgl.criterion == FglCriterion::bic ? "BIC"
                                                                           : "AIC";
        const auto penalty = [&](const std::optional<double>& given) {
            return given ? fmt::format("set to {}", *given) : "chosen by the " + criterion;
        };
        prose.add(
            fmt::format("Both networks were estimated jointly with the fused graphical lasso ({}). The sparsity "
                        "penalty was {}, and the fusion penalty was {}. An edge differs if it was not fused.",
                        prose.cite(Work::fused_graphical_lasso), penalty(fgl.lambda1), penalty(fgl.lambda2)));
        return prose;
    }
    const NctOptions& nct = comparison.options.nct;
    prose.add(
        fmt::format("Each network was estimated with the graphical lasso ({}), its penalty chosen by the extended "
                    "Bayesian information criterion with γ = {} ({}).",
                    prose.cite(Work::graphical_lasso), nct.gamma, prose.cite(Work::ebic)));
    prose.add(
        fmt::format("We tested structure, global strength and single edges with the Network Comparison Test ({}), "
                    "using {} permutations{}.",
                    prose.cite(Work::comparison_test), nct.permutations, nct.paired ? " within pairs" : ""));
    prose.add(fmt::format("Edges were tested at level {}, {}.", nct.level,
                          nct.adjustment == Adjustment::none ? "without adjustment for their number"
                                                             : fmt::format("with p-values adjusted by the method '{}'",
                                                                           adjustment_words(nct.adjustment))));
    return prose;
}

plot::NetworkOptions compared_options(const Comparison& comparison, const Arguments& arguments) {
    return read_network_options(arguments, plot::whole_graph(comparison),
                                read_excerpt(arguments, comparison.variables));
}

/// Of the split in which most edges differ.
void add_comparison_findings(page::Findings& findings, const Comparison& comparison, const ComparedSplit& split) {
    const auto& [division, pair] = split;
    const NctOptions& nct = comparison.options.nct;
    std::string text = fmt::format("The networks of {} and {} were compared.", plot::group_title(division, 0),
                                   plot::group_title(division, 1));
    if (comparison.splits.size() > 1) {
        text += fmt::format(" Of {} splits, none has more edges that differ, and nothing is adjusted for that choice.",
                            comparison.splits.size());
    }
    const bool as_wholes =
        pair.global && std::min(pair.global->structure.p_value, pair.global->strength.p_value) < nct.level;
    if (pair.global) {
        text += fmt::format(
            " There is {}evidence that they differ as wholes: the test of structure gives {}, and that of "
            "global strength {}.",
            as_wholes ? "" : "no ", plot::p_phrase("p", pair.global->structure.p_value),
            plot::p_phrase("p", pair.global->strength.p_value));
    }
    findings.paragraphs.push_back(text);

    const std::vector<EdgeComparison> edges = plot::by_difference(pair);
    const std::ptrdiff_t count = plot::count_differences(pair);
    const bool unadjusted = pair.global && nct.adjustment == Adjustment::none;
    text = fmt::format("The number of {} is {}.", plot::difference_rule(comparison.options), count);
    if (count > 0 && !edges.empty()) {
        const EdgeComparison& edge = edges.front();
        text += fmt::format(
            " The largest difference among them is in the link between {} and {}: {} in the first group "
            "and {} in the second.",
            comparison.variables[edge.a], comparison.variables[edge.b],
            plot::decimal_text(pair.networks[0](edge.a, edge.b), 2),
            plot::decimal_text(pair.networks[1](edge.a, edge.b), 2));
        if (unadjusted) text += " Without adjustment, some edges differ by chance alone.";
        if (!pair.global) text += " That is an estimate, and no test.";
    }
    findings.paragraphs.push_back(text);
    if (as_wholes || (count > 0 && !unadjusted)) return;
    findings.paragraphs.emplace_back(
        "That does not show that the networks are equal. Each rests on only a part of the rows, so small differences "
        "are easily missed.");
    findings.advice = {page::test_advice("DATA --moderators " + shell_word(division.by)), page::power_advice()};
}

void add_comparison(page::Page& page, const ResultFiles& files, const Arguments& arguments) {
    const Comparison comparison = read_comparison_file(files.front());
    const plot::NetworkOptions options = compared_options(comparison, arguments);
    page.title = comparison.options.method == CompareMethod::nct ? "Network Comparison Test" : "Fused graphical lasso";
    page.section("Networks");
    constexpr std::size_t most_drawn = 5;
    std::vector<const ComparedSplit*> splits = plot::splits_by_differences(comparison);
    add_comparison_findings(page.findings, comparison, *splits.front());
    if (splits.size() > most_drawn) {
        page.paragraph(fmt::format("Drawn are the {} of {} splits in which most edges differ; the tables have all.",
                                   most_drawn, splits.size()));
        splits.resize(most_drawn);
    }
    for (const ComparedSplit* split : splits) {
        if (splits.size() > 1) page.subheading("Split by " + split->division.by);
        page.figure(panels_picture(plot::comparison_panels(comparison, *split), options).figure);
        page.figure(differences_figure(comparison, *split, options.excerpt));
        if (split->pair.global) page.figure(plot::permutations_figure(*split->pair.global));
    }
    page.view(*comparison_view(files.front()), {});
    page.table({"Splits", compared_splits(comparison)});
    page.table({"Edges of either network", compared_edges(comparison)});
    comparison_methods(comparison, page.source_version()).write_to(page);
}

/// The split that --by names; without it, the one with the most edges that differ.
const ComparedSplit& chosen_split(const Comparison& comparison, const Arguments& arguments) {
    if (!arguments.has("by")) return *plot::splits_by_differences(comparison).front();
    const std::string by = arguments.text("by");
    std::vector<std::string> names;
    for (const ComparedSplit& split : comparison.splits) {
        if (split.division.by == by) return split;
        names.push_back(split.division.by);
    }
    throw InputError(fmt::format("--by: the rows were not divided by '{}'. Choose from {}.", by, some_of(names)));
}

Picture comparison_picture(const std::string& kind, const Comparison& comparison, const Arguments& arguments) {
    const ComparedSplit& split = chosen_split(comparison, arguments);
    const plot::NetworkOptions options = compared_options(comparison, arguments);
    Picture picture;
    if (kind == "groups") {
        picture = panels_picture(plot::comparison_panels(comparison, split), options);
    } else if (kind == "differences") {
        picture.figure = differences_figure(comparison, split, options.excerpt);
    } else if (split.pair.global) {
        picture.figure = plot::permutations_figure(*split.pair.global);
    } else {
        throw InputError("--kind permutations needs a comparison by --method nct; this one made no permutations.");
    }
    if (comparison.splits.size() > 1) {
        picture.figure.notes.push_back(
            fmt::format("This is the split by {}, one of {}.", split.division.by, comparison.splits.size()));
    }
    return picture;
}

}  // namespace

ResultKind compare_kind() {
    const auto picture = [](const std::string& name, const std::string& takes) {
        return PictureKind{name, takes, [name](const ResultFiles& files, const Arguments& arguments) {
                               return comparison_picture(name, read_comparison_file(files.front()), arguments);
                           }};
    };
    return {.name = "compare",
            .view = comparison_view,
            .pictures = {picture("groups", network_takes + " by"), picture("differences", "top around by"),
                         picture("permutations", "by")},
            .report = add_comparison};
}

}  // namespace mnm
