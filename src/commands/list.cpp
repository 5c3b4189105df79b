#include "commands/list.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mnm {

const std::vector<Command>& commands() {
    static const std::vector<Command> all{
        fit_command(),      check_command(),     convert_command(), show_command(),
        export_command(),   plot_command(),      report_command(),  condition_command(),
        predict_command(),  bootstrap_command(), test_command(),    compare_command(),
        simulate_command(), study_command(),     power_command(),   run_job_command(),
    };
    return all;
}

const Command& command_named(std::string_view name) {
    std::vector<std::string> names;
    for (const Command& command : commands()) {
        if (command.name == name) return command;
        names.push_back(command.name);
    }
    throw InputError(fmt::format("there is no command '{}'.{} The commands are {}.", name, suggestion(name, names),
                                 join(names, ", ")));
}

}  // namespace mnm
