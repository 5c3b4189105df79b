#include <fmt/format.h>

#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/parts.hpp"
#include "report/view.hpp"
#include "results/list.hpp"
#include "results/shared/node_groups.hpp"

namespace mnm {
namespace {

void run_show(const Arguments& arguments, Context& context) {
    arguments.refuse_both("top", "variables");
    const ResultFile file = open_part(arguments.path("file"), arguments, context);
    const std::unique_ptr<View> view = open_view(file, arguments);
    if (arguments.has("variables")) {
        context.print(view->explain(arguments.list("variables")));
        return;
    }
    const Provenance& provenance = file.provenance();
    std::string text = view->summary(arguments.integer("top")) + "\n";
    for (const std::string& warning : provenance.warnings) text += wrapped("Warning: " + warning);
    context.print(
        text + printable(fmt::format("Made by version {}: {}", provenance.program_version, provenance.command)) + "\n");
}

}  // namespace

Command show_command() {
    return {.name = "show",
            .summary = "Print a result, or explain one effect",
            .description =
                "Prints the summary of any result file, with the warnings given when it was made. With two "
                "or three variables it explains their pairwise or moderation effect. In a lagged model the last one is "
                "the response.",
            .examples = {"mnm show model.h5", "mnm show model.h5 V1 V12 V13"},
            .options = Options{{.name = "file",
                                .kind = OptionKind::input,
                                .help = "A result file",
                                .positional = true,
                                .required = true},
                               {.name = "variables",
                                .help = "Two or three variables, by name or number",
                                .placeholder = "VARIABLE",
                                .positional = true,
                                .repeated = true},
                               {.name = "top",
                                .kind = OptionKind::integer,
                                .help = "Show at most this many rows of each list",
                                .fallback = std::to_string(usual_top),
                                .min = 1}} +
                       bridge_options() + part_options(),
            .run = run_show};
}

}  // namespace mnm
