#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/error.hpp"
#include "commands/context.hpp"
#include "commands/job/job_file.hpp"
#include "commands/list.hpp"
#include "commands/shared/endings.hpp"
#include "data/names.hpp"
#include "parallel/duration.hpp"
#include "parallel/stop.hpp"
#include "report/table.hpp"

namespace mnm {
namespace {

std::string step_heading(const std::vector<Step>& steps, std::size_t index) {
    const Arguments& arguments = steps[index].arguments;
    return fmt::format("Step {} of {}: {}{}", index + 1, steps.size(), arguments.command_line(),
                       arguments.has("output") ? " -o " + shell_word(arguments.text("output")) : "");
}

void list_steps(const std::vector<Step>& steps, const Context& context) {
    std::set<std::filesystem::path> changing;
    for (std::size_t index = 0; index < steps.size(); ++index) {
        const auto inputs = steps[index].arguments.inputs();
        const auto changes = [&](const auto& input) { return changing.contains(file_identity(input)); };
        const bool finished =
            std::none_of(inputs.begin(), inputs.end(), changes) && StepRecord(steps[index]).finished();
        context.print(printable(step_heading(steps, index)) + (finished ? " (finished)\n" : " (to do)\n"));
        if (finished) continue;
        for (const auto& output : steps[index].outputs()) changing.insert(file_identity(output));
    }
}

/// Makes the outputs' folders, and finds an output that cannot be written before any step has run.
void prepare_outputs(const Step& step) {
    check_endings(step.arguments);
    for (const std::filesystem::path& output : step.outputs()) {
        std::error_code ignored;
        if (std::filesystem::is_regular_file(output, ignored)) continue;  // It may be finished and write-protected.
        if (output.has_parent_path()) std::filesystem::create_directories(output.parent_path(), ignored);
        (void)OutputFile(output);
    }
}

void naming_step(const Step& step, const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        throw InputError(step.place + ": " + error.what());
    }
}

void run_steps(const std::vector<Step>& steps, double time_limit, const Context& context) {
    for (const Step& step : steps) naming_step(step, [&] { prepare_outputs(step); });
    bool advanced = false;
    for (std::size_t index = 0; index < steps.size(); ++index) {
        const Step& step = steps[index];
        const StepRecord record(step);
        if (record.finished()) {
            context.note(step_heading(steps, index) + " (finished earlier)");
            continue;
        }
        if (stop_signal() != 0 || (advanced && time_limit > 0 && seconds_since_start() >= time_limit)) {
            throw Interrupted(fmt::format("stopped before step {} of {}. Run the same command again to resume.",
                                          index + 1, steps.size()));
        }
        context.note(step_heading(steps, index));
        naming_step(step, [&] { run_command(step.arguments, context.runtime(), context.console()); });
        record.mark_finished();
        advanced |= !step.outputs().empty();
    }
}

void run_job_file(const Arguments& arguments, Context& context) {
    const double time_limit = arguments.has("time-limit") ? parse_duration(arguments.text("time-limit")) : 0;
    const std::filesystem::path file = arguments.path("job");
    const std::vector<Step> steps = read_job_file(file, arguments);
    if (file.has_parent_path() && std::filesystem::is_regular_file(file)) {
        std::filesystem::current_path(file.parent_path());
    }
    check_files_of_steps(steps, file.filename());
    if (arguments.has("dry-run")) {
        list_steps(steps, context);
    } else {
        run_steps(steps, time_limit, context);
    }
}

}  // namespace

Command run_job_command() {
    return {
        .name = "run",
        .summary = "Run the steps of a job file, skipping those that are finished",
        .description =
            "A job file is TOML. Each [[step]] names a command and gives its options as keys, without the dashes; "
            "paths are relative to the file. A step is skipped if its output is in place and its options and "
            "inputs are unchanged, and a step that was interrupted resumes. The options for running go to every step.",
        .examples = {"mnm run jobs/tutorial.toml", "mnm run jobs/bootstrap.toml --time-limit 2h"},
        .options = Options{{.name = "job",
                            .kind = OptionKind::input,
                            .help = "The job file",
                            .placeholder = "JOB.toml",
                            .positional = true,
                            .required = true},
                           {.name = "data",
                            .kind = OptionKind::input,
                            .help = "The file for which {data} stands in the job's paths; {name} is its name "
                                    "without folder and ending"},
                           {.name = "dry-run",
                            .kind = OptionKind::flag,
                            .help = "Check the job file and list its steps without running them"}} +
                   run_options(),
        .run = run_job_file};
}

}  // namespace mnm
