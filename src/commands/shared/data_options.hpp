#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "input/prepare/prepare.hpp"
#include "model/options.hpp"
#include "options/command.hpp"

namespace mnm {

struct Model;

/// How to read a file: --separator, --sheet, --missing and so on. The file itself is the command's own positional
/// option "data", of kind `input`.
[[nodiscard]] Options reading_options();
/// `reading_options`, the preparation (--where, --answers and so on) and the roles of columns (--columns, --exclude and
/// so on). `without` leaves some out.
[[nodiscard]] Options data_options();

/// The file of option "data", ready to be fitted: `.data` has no defect. Prints the notes and warnings, the dropped
/// rows among them, and throws an InputError for bad data. If the option called `group_option` ("group") was given,
/// the column it names is no variable and comes back as `.group`.
[[nodiscard]] input::Prepared read_data(const Arguments& arguments, Context& context,
                                        std::string_view group_option = {});

/// Gives the columns their roles. It is also called for commands that are only tried, so it prints nothing.
using Preparer = std::function<input::Prepared(const Arguments&, input::RawTable)>;

struct ExaminedData {
    input::Prepared prepared;  ///< Its `problem` ends with the ready command.
    std::string ready;         ///< The command that follows all advice; empty if there is none.
};

/// Reads the file of option "data", and prepares it. If anything has a remedy, it is read once more to try that.
/// `show` sees the table as it was read.
[[nodiscard]] ExaminedData examine_data(const Arguments& arguments, const Preparer& preparer,
                                        const std::function<void(const input::RawTable&)>& show = {});
/// Prints the notes, the warnings and the ready command, and throws an InputError if there are obstacles.
[[nodiscard]] input::Prepared reported(ExaminedData examined, Context& context);
/// The `Preparer` of a fit.
[[nodiscard]] input::Prepared prepare_for_fit(const Arguments& arguments, input::RawTable table,
                                              std::string_view group_option = {});

/// The file of option "data" as new rows for a model, for a command with `reading_options` and --where.
[[nodiscard]] input::Prepared read_rows_like(const Arguments& arguments, Context& context, const Model& model);

/// The steps of `read_data`, for commands that show or keep what lies between. The table has had its preparation.
[[nodiscard]] input::RawTable read_raw_table(const Arguments& arguments);
[[nodiscard]] input::Roles read_roles(const Arguments& arguments);
void print_remarks(const std::vector<std::string>& notes, const std::vector<std::string>& warnings, Context& context);

}  // namespace mnm
