#include "commands/context.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "base/text.hpp"
#include "commands/shared/describe_run.hpp"
#include "commands/shared/endings.hpp"
#include "methods/fit/fit.hpp"
#include "parallel/duration.hpp"
#include "report/table.hpp"

namespace mnm {

void Console::message(std::string_view text) const {
    std::string lines;
    for (const std::string& line : split(text, '\n')) lines += printable(line) + "\n";
    err(lines);
}

bool Context::outputs_to_stdout() const {
    return arguments_.has("output") && (arguments_.text("output") == "-" || arguments_.text("output") == "/dev/stdout");
}

void Context::print(std::string_view text) const {
    (outputs_to_stdout() ? console_.err : console_.out)(text);
}

void Context::note(std::string_view text) const {
    if (!arguments_.has("quiet")) console_.message(text);
}

void Context::warn(std::string text) {
    console_.message("warning: " + text);
    warnings_.push_back(std::move(text));
}

Provenance Context::provenance(std::string kind) const {
    Provenance provenance{.kind = std::move(kind), .command = arguments_.command_line(), .warnings = warnings_};
    if (arguments_.command().find("seed") != nullptr) provenance.seed = arguments_.integer("seed");
    return provenance;
}

OutputFile Context::output(const std::filesystem::path& fallback) const {
    const std::filesystem::path path = arguments_.has("output") ? arguments_.path("output") : fallback;
    OutputFile file(outputs_to_stdout() ? "/dev/stdout" : path, arguments_.inputs());
    check_endings(arguments_);
    return file;
}

void Context::deliver(std::string_view text) const {
    if (arguments_.has("output") && !outputs_to_stdout()) {
        output().write(text);
    } else {
        console_.out(text);
    }
}

Run& Context::start(const std::string& output) {
    if (run_) return *run_;
    RunOptions options{.progress = !arguments_.has("quiet"), .output = output, .restart = arguments_.has("restart")};
    if (arguments_.has("threads")) options.threads = static_cast<int>(arguments_.integer("threads"));
    if (arguments_.has("time-limit")) options.time_limit = parse_duration(arguments_.text("time-limit"));
    if (!output.empty()) options.description = describe_run(arguments_);
    run_ = runtime_.start(options);
    return *run_;
}

Run& Context::executor() {
    return start("");
}

Run& Context::executor(const OutputFile& output) {
    return start(output.is_regular() ? output.path().string() : "");
}

void Context::announce(std::string_view work) const {
    // The kernels matter in the log of a cluster, whose nodes may differ, and to one who chooses them.
    const bool wanted = runtime_.ranks() > 1 || std::getenv("MNM_KERNELS") != nullptr;
    note(fmt::format("{} on {}{}.", work, run_->layout(),
                     wanted ? fmt::format(", with {} kernels", kernel_name()) : ""));
}

void run_command(const Arguments& arguments, Runtime& runtime, const Console& console) {
    arguments.check_complete();
    Context context(arguments, runtime, console);
    arguments.command().run(arguments, context);
    if (context.run_) context.run_->finish();
}

}  // namespace mnm
