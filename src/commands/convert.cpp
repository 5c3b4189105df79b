#include <fmt/format.h>

#include "base/text.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/data_options.hpp"
#include "input/formats/converted.hpp"
#include "report/table.hpp"

namespace mnm {
namespace {

void run_convert(const Arguments& arguments, Context& context) {
    const OutputFile output = context.output();
    const input::Roles roles = read_roles(arguments);
    const input::RawTable table = input::select_columns(read_raw_table(arguments), roles);
    print_remarks(table.notes, table.warnings, context);
    input::write_converted(table, output);
    context.note(fmt::format("Wrote {} of {} to {}.", counted(table.rows(), "row"),
                             counted(table.columns.size(), "column"), printable(output.path().string())));
}

}  // namespace

Command convert_command() {
    const Options own{{.name = "data",
                       .kind = OptionKind::input,
                       .help = "A table in any format; - reads standard input",
                       .positional = true,
                       .required = true},
                      {.name = "output", .kind = OptionKind::output, .help = "The HDF5 file", .required = true}};
    return {.name = "convert",
            .summary = "Write a data file as HDF5",
            .description =
                "Writes a table of any format that mnm reads as HDF5, which every build reads, and quickly. "
                "Incomplete rows, texts and value labels are kept, so a fit gives the same model from either file.",
            .examples = {"mnm convert data.csv -o data.h5",
                         "mnm convert survey.sav --exclude name --missing 99 -o survey.h5"},
            .options = own + without(data_options(),
                                     {"categorical", "count", "reference", "covariates", "weights", "transform"}),
            .run = run_convert};
}

}  // namespace mnm
