#include "results/shared/picture_options.hpp"

#include <fmt/format.h>

#include <map>

#include "base/error.hpp"
#include "data/names.hpp"
#include "model/fixed_value.hpp"
#include "model/regression_rows.hpp"

namespace mnm {

std::vector<plot::NodeGroup> read_node_groups(const Arguments& arguments, const std::vector<std::string>& names) {
    std::vector<plot::NodeGroup> groups;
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
    if (groups.size() > plot::group_colours) {
        throw InputError(
            fmt::format("--node-group: readers cannot tell the colours of {} groups apart. Give at most {}.",
                        groups.size(), plot::group_colours));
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
    return {{.name = "top", .kind = OptionKind::integer, .help = "Draw only this many of the strongest", .min = 1},
            {.name = "around", .help = "Draw only the effects of this variable", .placeholder = "NAME"},
            {.name = "node-group",
             .help = "Give these nodes a colour and a line in the legend",
             .placeholder = "LABEL=NAMES",
             .repeated = true},
            {.name = "layout", .kind = OptionKind::input, .help = "Place the nodes as this saved layout says"}};
}

void refuse_network_options(const Arguments& arguments) {
    for (const Option& option : network_options())
        arguments.refuse(option.name, "applies only to a report with a network");
}

Picture panels_picture(plot::Panels panels, const plot::NetworkOptions& options) {
    panels.graph = dressed(std::move(panels.graph), options);
    auto [figure, arrangement] = panels_figure(panels, options);
    return {std::move(figure), std::move(panels.graph), std::move(arrangement)};
}

plot::NetworkOptions read_network_options(const Arguments& arguments, const std::vector<std::string>& names) {
    plot::NetworkOptions options{.edge_labels = arguments.has("edge-labels"),
                                 .groups = read_node_groups(arguments, names),
                                 .layout = arguments.path("layout")};
    if (arguments.has("top")) options.excerpt.top = arguments.integer("top");
    if (arguments.has("around")) options.excerpt.around = find_variable(names, arguments.text("around"), "--around");
    return options;
}

plot::NetworkOptions read_network_options(const Arguments& arguments, const Model& model) {
    plot::NetworkOptions options = read_network_options(arguments, names_of(measured_variables(model.variables)));
    require_free(model, options.excerpt.around, "--around");
    if (options.excerpt.around >= 0) options.excerpt.copies = predictors_of(model.variables, options.excerpt.around);
    return options;
}

void require_free(const Model& model, int variable, std::string_view option) {
    if (const FixedValue* fixed = find_fixed(model, variable)) {
        throw InputError(fmt::format("{}: this network is conditioned on {}. Use the fitted model instead.", option,
                                     describe(model, *fixed)));
    }
}

}  // namespace mnm
