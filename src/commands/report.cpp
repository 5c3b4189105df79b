#include <fmt/core.h>

#include "base/error.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/picture_options.hpp"
#include "page/reports.hpp"
#include "results/compare/file.hpp"
#include "results/study/file.hpp"

namespace mnm {
namespace {

void add_result(page::Page& page, const std::vector<ResultFile>& files, const Arguments& arguments) {
    const ResultFile& file = files.front();
    if (file.kind() == "compare") {
        const Comparison comparison = read_comparison_file(file);
        add_comparison(page, file, comparison, read_network_options(arguments, comparison.variables));
    } else if (file.kind() == "study" || file.kind() == "power") {
        for (const Option& option : network_options())
            arguments.refuse(option.name, "applies only to a report with a network");
        file.kind() == "study" ? add_study(page, file, read_study(file)) : add_power(page, file, read_power(file));
    } else {
        const plot::ModelResults results = plot::read_model_results(files);
        add_model(page, results, read_network_options(arguments, results.model));
    }
}

void run_report(const Arguments& arguments, Context& context) {
    const OutputFile output = context.output();
    for (const char* ending : {".h5", ".pdf", ".svg", ".png", ".docx"}) {
        if (output.path().extension() != ending) continue;
        throw InputError(
            fmt::format("-o: a report is a web page, so '{}' would mislead. End the name in .html; a browser "
                        "can print it as PDF.",
                        output.path().string()));
    }
    const std::vector<ResultFile> files = open_results(arguments);
    page::Page page;
    for (const ResultFile& file : files) page.add_source(file);
    add_result(page, files, arguments);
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
            .options = picture_file_options("The page, such as report.html") + grouped("Networks", network_options()),
            .run = run_report};
}

}  // namespace mnm
