#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "input/prepare/prepare.hpp"
#include "model/options.hpp"
#include "options/command.hpp"

namespace mnm {

/// How to read a file: --separator, --sheet, --missing and so on. The file itself is the command's own positional
/// option "data", of kind `input`.
[[nodiscard]] Options reading_options();
/// `reading_options` and the roles of columns: --columns, --exclude, --categorical, --count, --reference,
/// --covariates, --weights and --transform. `without` leaves some out.
[[nodiscard]] Options data_options();

/// The file of option "data", ready to be fitted: `.data` has no defect. Prints the notes and warnings, the dropped
/// rows among them, and throws an InputError for bad data. If the option called `group_option` ("group") was given,
/// the column it names is no variable and comes back as `.group`.
[[nodiscard]] input::Prepared read_data(const Arguments& arguments, Context& context,
                                        std::string_view group_option = {});

/// The file of option "data" as new rows for a model, for a command with `reading_options`.
[[nodiscard]] input::Prepared read_rows_like(const Arguments& arguments, Context& context,
                                             const std::vector<Variable>& variables,
                                             const std::vector<Variable>& covariates);

/// The steps of `read_data`, for commands that show or keep what lies between.
[[nodiscard]] input::RawTable read_raw_table(const Arguments& arguments);
[[nodiscard]] input::Roles read_roles(const Arguments& arguments);
void print_remarks(const std::vector<std::string>& notes, const std::vector<std::string>& warnings, Context& context);

}  // namespace mnm
