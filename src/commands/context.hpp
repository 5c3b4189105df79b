#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/output_file.hpp"
#include "options/command.hpp"
#include "parallel/runtime.hpp"
#include "store/result_file.hpp"

namespace mnm {

/// Where a command's text goes: to the terminal, or to the caller of the library.
struct Console {
    std::function<void(std::string_view)> out;  ///< Results.
    std::function<void(std::string_view)> err;  ///< Notes, warnings and errors.

    /// Whole lines on `err`, with control characters made harmless.
    void message(std::string_view text) const;
};

/// A running command's way to the terminal, its output and the processors. A long command goes like this:
///
///     const OutputFile output = context.output();                  // Fails before the work.
///     const Result result = method(input, context.executor(output));
///     write_result(output, context.provenance("kind"), ...);
///     context.print(summary);
class Context {
public:
    Context(const Arguments& arguments, Runtime& runtime, const Console& console)
        : arguments_(arguments), runtime_(runtime), console_(console) {}

    /// Results, to standard output as they are; to standard error if `-o -` has taken its place.
    void print(std::string_view text) const;
    /// A line on standard error, unless --quiet.
    void note(std::string_view text) const;
    /// A line on standard error after "warning: ". It is also kept for the result file.
    void warn(std::string text);
    /// With the command line, --seed if the command has it, and the warnings so far.
    [[nodiscard]] Provenance provenance(std::string kind) const;

    /// The file named by -o, or else `fallback`. Throws an InputError if it cannot be written or is an input.
    [[nodiscard]] OutputFile output(const std::filesystem::path& fallback = {}) const;
    /// Writes to the file named by -o, or else to standard output.
    void deliver(std::string_view text) const;

    /// Threads and ranks as --threads asks, for work that is not worth resuming. Later calls give the same executor.
    [[nodiscard]] Run& executor();
    /// Likewise, with checkpoints beside the output. They are removed when the command returns.
    [[nodiscard]] Run& executor(const OutputFile& output);
    /// Notes that the work starts, and on what: "Fitting 13 regressions on 2 threads."
    void announce(std::string_view work) const;

    [[nodiscard]] Runtime& runtime() const { return runtime_; }
    [[nodiscard]] const Console& console() const { return console_; }

private:
    friend void run_command(const Arguments& arguments, Runtime& runtime, const Console& console);
    [[nodiscard]] bool outputs_to_stdout() const;
    Run& start(const std::string& output);

    const Arguments& arguments_;
    Runtime& runtime_;
    const Console& console_;
    std::vector<std::string> warnings_;
    std::unique_ptr<Run> run_;
};

/// Runs a command with its own context.
void run_command(const Arguments& arguments, Runtime& runtime, const Console& console);

}  // namespace mnm
