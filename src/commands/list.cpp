#include "commands/list.hpp"

namespace mnm {

const std::vector<Command>& commands() {
    static const std::vector<Command> all{
        fit_command(),     check_command(),    convert_command(),   show_command(),    export_command(),
        plot_command(),    report_command(),   condition_command(), predict_command(), bootstrap_command(),
        compare_command(), simulate_command(), study_command(),     power_command(),   run_job_command(),
    };
    return all;
}

}  // namespace mnm
