#pragma once

#include "options/command.hpp"

namespace mnm {

/// Every command, in the order of help.
[[nodiscard]] const std::vector<Command>& commands();
/// Throws an InputError with a suggestion if there is no such command.
[[nodiscard]] const Command& command_named(std::string_view name);

/// Each is described in the file of its name.
[[nodiscard]] Command bootstrap_command();
[[nodiscard]] Command check_command();
[[nodiscard]] Command compare_command();
[[nodiscard]] Command convert_command();
[[nodiscard]] Command condition_command();
[[nodiscard]] Command export_command();
[[nodiscard]] Command fit_command();
[[nodiscard]] Command predict_command();
[[nodiscard]] Command run_job_command();
[[nodiscard]] Command plot_command();
[[nodiscard]] Command report_command();
[[nodiscard]] Command show_command();
[[nodiscard]] Command simulate_command();
[[nodiscard]] Command power_command();
[[nodiscard]] Command study_command();
[[nodiscard]] Command test_command();

}  // namespace mnm
