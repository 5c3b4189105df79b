#include "results/shared/picture_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "model/fixed_value.hpp"
#include "model/regression_rows.hpp"

namespace mnm {
namespace {

/// Enters each NAME=WORDS of an option. Both parts may hold an equals sign.
void read_node_words(const Arguments& arguments, const std::string& option, const std::vector<std::string>& names,
                     std::string plot::Node::*field, plot::Graph& graph) {
    for (const std::string& text : arguments.list(option)) {
        std::size_t equals = text.find('=');
        while (equals != std::string::npos && !lookup_name(names, text.substr(0, equals)))
            equals = text.find('=', equals + 1);
        if (equals == std::string::npos) equals = text.find('=');
        if (equals == std::string::npos || equals + 1 == text.size()) {
            throw InputError(fmt::format("--{}: '{}' is not of the form {}, such as q1=sad.", option, text,
                                         arguments.command().find(option)->placeholder));
        }
        graph.nodes[find_variable(names, text.substr(0, equals), "--" + option)].*field = text.substr(equals + 1);
    }
}

}  // namespace

std::vector<NodeGroup> read_node_groups(const Arguments& arguments, const std::vector<std::string>& names) {
    std::vector<NodeGroup> groups;
    std::map<int, std::string> labels;
    for (const std::string& text : arguments.list("node-group")) {
        const std::size_t equals = text.find('=');
        if (equals == 0 || equals == std::string::npos || equals + 1 == text.size()) {
            throw InputError(
                fmt::format("--node-group: '{}' is not of the form LABEL=NAMES, such as mood=sad,tense.", text));
        }
        groups.push_back({text.substr(0, equals), find_variables(names, text.substr(equals + 1), "--node-group")});
        for (const int variable : groups.back().variables) {
            if (const auto [known, fresh] = labels.emplace(variable, groups.back().label); !fresh) {
                throw InputError(fmt::format("--node-group: '{}' is in both '{}' and '{}'. Keep it in one.",
                                             names[variable], known->second, groups.back().label));
            }
        }
    }
    return groups;
}

Options picture_file_options(const std::string& output_help) {
    return {{.name = "file",
             .kind = OptionKind::input,
             .help = "A result file; a model can come with its bootstraps",
             .positional = true,
             .required = true,
             .repeated = true},
            {.name = "output", .kind = OptionKind::output, .help = output_help, .required = true},
            {.name = "title", .help = "A heading", .placeholder = "TEXT"}};
}

Options network_options() {
    return {{.name = "top",
             .kind = OptionKind::integer,
             .help = "Draw only this many of the strongest, of each kind of effect",
             .min = 1},
            {.name = "min-weight",
             .kind = OptionKind::number,
             .help = "Leave out weaker edges; moderation effects and edges that change stay",
             .min = 0},
            {.name = "around", .help = "Draw only the effects of this variable", .placeholder = "NAME"},
            {.name = "node-group",
             .help = "Give these nodes a colour and a line in the legend",
             .placeholder = "LABEL=NAMES",
             .repeated = true},
            {.name = "node-label", .help = "Write this in the node", .placeholder = "NAME=LABEL", .repeated = true},
            {.name = "node-text",
             .help = "Explain the node in the legend; by default with the text of the codebook",
             .placeholder = "NAME=TEXT",
             .repeated = true},
            {.name = "layout",
             .kind = OptionKind::input,
             .help = "Place the nodes as this saved layout says, or on a circle",
             .placeholder = "FILE|circle"}};
}

void refuse_network_options(const Arguments& arguments) {
    for (const Option& option : network_options())
        arguments.refuse(option.name, "applies only to a report with a network");
}

bool asks_for_network(const Arguments& arguments) {
    return std::ranges::any_of(split(network_takes, ' '), [&](const std::string& option) {
        return option != "top" && option != "around" && arguments.has(option);
    });
}

Picture panels_picture(plot::Panels panels, const plot::NetworkOptions& options) {
    panels.graph = dressed(std::move(panels.graph), options);
    auto [figure, arrangement] = panels_figure(panels, options);
    return {std::move(figure), std::move(panels.graph), std::move(arrangement)};
}

plot::Excerpt read_excerpt(const Arguments& arguments, const std::vector<std::string>& names) {
    plot::Excerpt excerpt;
    if (arguments.has("top")) excerpt.top = arguments.integer("top");
    if (arguments.has("min-weight")) excerpt.least = arguments.number("min-weight");
    if (arguments.has("around")) excerpt.around = find_variable(names, arguments.text("around"), "--around");
    return excerpt;
}

plot::Excerpt read_excerpt(const Arguments& arguments, const Model& model) {
    plot::Excerpt excerpt = read_excerpt(arguments, names_of(measured_variables(model.variables)));
    require_free(model, excerpt.around, "--around");
    if (excerpt.around >= 0) excerpt.copies = predictors_of(model.variables, excerpt.around);
    return excerpt;
}

plot::NetworkOptions read_network_options(const Arguments& arguments, plot::Graph whole, plot::Excerpt excerpt) {
    std::vector<std::string> names;
    for (int v = 0; v < std::ssize(whole.nodes) && whole.node_of(v) == v; ++v) names.push_back(whole.nodes[v].name);
    if (arguments.has("node-group")) {
        whole.groups.clear();
        for (plot::Node& node : whole.nodes) node.group = -1;
    }
    for (const auto& [label, variables] : read_node_groups(arguments, names)) {
        for (const int v : variables) whole.nodes[v].group = whole.group_called(label);
    }
    read_node_words(arguments, "node-label", names, &plot::Node::label, whole);
    read_node_words(arguments, "node-text", names, &plot::Node::text, whole);
    whole.grey = arguments.has("greyscale");
    const bool circle =
        arguments.has("layout") && std::ranges::count(arguments.inputs(), arguments.path("layout")) == 0;
    return {.edge_labels = arguments.has("edge-labels"),
            .excerpt = std::move(excerpt),
            .whole = std::move(whole),
            .circle = circle,
            .layout = circle ? "" : arguments.path("layout")};
}

void require_free(const Model& model, int variable, std::string_view option) {
    if (const FixedValue* fixed = find_fixed(model, variable)) {
        throw InputError(fmt::format("{}: this network is conditioned on {}. Use the fitted model instead.", option,
                                     describe(model, *fixed)));
    }
}

}  // namespace mnm
