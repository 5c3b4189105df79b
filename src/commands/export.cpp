#include <fmt/format.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/repeated.hpp"
#include "report/view.hpp"
#include "results/list.hpp"

namespace mnm {
namespace {

NamedTable table_to_export(const Arguments& arguments, const ResultFile& file, const View& view) {
    const std::string wanted = arguments.text("table");
    std::vector<std::string> names;
    for (const NamedTable& table : view.tables()) {
        if (wanted.empty() || table.name == wanted) return table;
        names.push_back(table.name);
    }
    throw InputError(fmt::format("--table: {} has no table '{}'.{} Its tables are {}.", file.name(), wanted,
                                 suggestion(wanted, names), join(names, ", ")));
}

std::string export_format(const Arguments& arguments) {
    if (arguments.has("format")) return arguments.text("format");
    const std::filesystem::path ending = arguments.path("output").extension();
    if (ending == ".xlsx" || ending == ".h5" || ending == ".sav" || ending == ".rds") {
        arguments.refuse("output", fmt::format("ends in {}, but export writes CSV or JSON. End it in .csv or .json",
                                               ending.string()));
    }
    return ending == ".json" ? "json" : "csv";
}

void run_export(const Arguments& arguments, Context& context) {
    const ResultFile file = open_part(arguments.path("file"), arguments, context);
    const std::unique_ptr<View> view = open_view(file);
    const std::string format = export_format(arguments);
    if (format == "json" && !arguments.has("table")) {
        context.deliver(json_text(file, *view));
        return;
    }
    const NamedTable chosen = table_to_export(arguments, file, *view);
    const Table table = chosen.make();
    context.deliver(format == "json" ? json_text(table) : to_csv(table));
    if (!chosen.caveat.empty()) context.warn(chosen.caveat);
}

}  // namespace

Command export_command() {
    return {.name = "export",
            .summary = "Write a result's tables as CSV or JSON, at full precision",
            .description =
                "A model has the tables effects, nodes, coefficients, intercepts, variables, adjacency and "
                "centrality. For other results, an unknown --table lists theirs. JSON without --table holds "
                "the whole result.",
            .examples = {"mnm export model.h5 -o effects.csv", "mnm export model.h5 --table adjacency",
                         "mnm export model.h5 --format json"},
            .options =
                Options{{.name = "file",
                         .kind = OptionKind::input,
                         .help = "A result file",
                         .positional = true,
                         .required = true},
                        {.name = "table", .help = "The table; by default the main one", .placeholder = "NAME"},
                        {.name = "format",
                         .help = "By default, as the name of the output ends, or else csv",
                         .choices = {"csv", "json"}},
                        {.name = "output", .kind = OptionKind::output, .help = "Write here, not to standard output"}} +
                part_options(),
            .run = run_export};
}

}  // namespace mnm
