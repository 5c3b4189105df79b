#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/parts.hpp"
#include "commands/shared/shown_results.hpp"
#include "results/list.hpp"
#include "results/shared/picture_options.hpp"

namespace mnm {
namespace {

void run_report(const Arguments& arguments, Context& context) {
    const OutputFile output = context.output();
    const std::vector<ResultFile> files = open_results(arguments, context);
    page::Page page;
    for (const ResultFile& file : files) page.add_source(file);
    kind_of(files.front()).report(page, files, arguments);
    if (arguments.has("title")) page.title = arguments.text("title");
    output.write(page.html());
}

}  // namespace

Command report_command() {
    return {.name = "report",
            .summary = "Write a result as one web page to explore and share",
            .description =
                "The page works offline and holds no rows of the data. For a model it has the network with a slider "
                "for each moderator, sortable tables, predictability, the commands that made it and a methods "
                "paragraph. Give the model's bootstraps too, and it shows their intervals, bands and stability.",
            .examples = {"mnm report model.h5 -o report.html",
                         "mnm report model.h5 bootstrap.h5 stability.h5 -o report.html"},
            .options = picture_file_options("The page, such as report.html") + grouped("Networks", network_options()) +
                       part_options(),
            .run = run_report};
}

}  // namespace mnm
