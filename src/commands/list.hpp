#pragma once

#include "options/command.hpp"

namespace mnm {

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

}  // namespace mnm
