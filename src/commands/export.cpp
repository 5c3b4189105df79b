#include <fmt/format.h>

#include <set>
#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/parts.hpp"
#include "page/word/document.hpp"
#include "report/view.hpp"
#include "results/list.hpp"
#include "results/shared/node_groups.hpp"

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
    const std::string ending = lower_case(arguments.path("output").extension().string());
    return ending == ".json" || ending == ".docx" ? ending.substr(1) : "csv";
}

std::string word_table(const View& view, const std::string& name, Table table) {
    const Manuscript manuscript = view.manuscript(name, std::move(table));
    constexpr std::size_t most_cells = 250'000;
    if (manuscript.table.rows.size() * manuscript.table.headings.size() > most_cells) {
        throw InputError(fmt::format("the table '{}' has {}, which is far too large for a manuscript. End -o in .csv.",
                                     name, counted(manuscript.table.rows.size(), "row")));
    }
    return page::word_document(manuscript);
}

void run_export(const Arguments& arguments, Context& context) {
    const ResultFile file = open_part(arguments.path("file"), arguments, context);
    const std::unique_ptr<View> view = open_view(file, arguments);
    const std::string format = export_format(arguments);
    if (format == "json" && !arguments.has("table")) {
        context.deliver(json_text(file, *view));
        return;
    }
    const NamedTable chosen = table_to_export(arguments, file, *view);
    if (!std::set<std::string>{"centrality", "centrality_differences", "stability", "cs", "variables"}.contains(
            chosen.name))
        arguments.refuse("node-group",
                         fmt::format("changes nothing in the table '{}'. Add --table centrality", chosen.name));
    context.deliver(format == "docx"   ? word_table(*view, chosen.name, chosen.make())
                    : format == "json" ? json_text(chosen.make())
                                       : to_csv(chosen.make()));
    if (!chosen.caveat.empty()) context.warn(chosen.caveat);
}

}  // namespace

Command export_command() {
    return {.name = "export",
            .summary = "Write a result's tables as CSV or JSON, or for Word",
            .description =
                "A model has the tables effects, nodes, coefficients, intercepts, variables, adjacency and "
                "centrality. For other results, an unknown --table lists theirs. JSON without --table holds "
                "the whole result. CSV and JSON have full precision, and a name that ends in .docx gets a table in APA "
                "style. "
                "Groups of variables add bridge_strength and bridge_expected_influence to the centralities.",
            .examples = {"mnm export model.h5 -o effects.csv", "mnm export model.h5 --table adjacency",
                         "mnm export model.h5 --format json", "mnm export model.h5 -o table.docx",
                         "mnm export model.h5 --table centrality --node-group first=V1:V6 --node-group second=V7:V12"},
            .options =
                Options{{.name = "file",
                         .kind = OptionKind::input,
                         .help = "A result file",
                         .positional = true,
                         .required = true},
                        {.name = "table", .help = "The table; by default the main one", .placeholder = "NAME"},
                        {.name = "format",
                         .help = "By default, as the name of the output ends, or else csv",
                         .choices = {"csv", "json", "docx"}},
                        {.name = "output", .kind = OptionKind::output, .help = "Write here, not to standard output"}} +
                bridge_options() + part_options(),
            .run = run_export};
}

}  // namespace mnm
