#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "base/words.hpp"

namespace mnm {

class Arguments;
class Context;

enum class OptionKind {
    flag,
    text,
    integer,
    number,
    list,    ///< Items separated by commas. Given several times, the lists are joined.
    input,   ///< A file that is read. No output may replace it.
    output,  ///< A file that is written. The option called "output" is also `-o`.
};

/// One option or positional argument. This one description serves the parser, job files, help, the man page and
/// completion.
struct Option {
    std::string name;  ///< Without dashes; also its key in a job file.
    OptionKind kind = OptionKind::text;
    std::string help;                  ///< One line without a full stop. Choices and the default are added to it.
    std::string placeholder;           ///< Stands for the value in help, such as "NAMES"; each kind has a usual one.
    std::vector<std::string> choices;  ///< If any, the values allowed (of each item, for a list).
    std::string fallback;              ///< The default, as a user would type it.
    double min = -std::numeric_limits<double>::infinity();  ///< Bounds of numbers, inclusive; also of a list's numbers.
    double max = std::numeric_limits<double>::infinity();
    bool positional = false;
    bool required = false;
    bool repeated = false;  ///< Takes several values, each as it stands; read them with `Arguments::list`.
    std::string group;      ///< Heading in help.
    std::string unless;     ///< Another option, with which a required one is not needed.
};

using Options = std::vector<Option>;

/// Joins lists of options: `Options{...} + fit_options() + run_options()`.
[[nodiscard]] Options operator+(Options first, const Options& second);
/// The same options under a heading.
[[nodiscard]] Options grouped(std::string_view heading, Options options);
/// The same options, less those named.
[[nodiscard]] Options without(Options options, const std::vector<std::string>& names);

/// --threads, --time-limit, --restart and --quiet, for a command that uses `Context::executor`.
[[nodiscard]] Options run_options();
/// --seed, for a command that draws random numbers. `fit_options()` includes it.
[[nodiscard]] Options seed_option();

struct Command {
    std::string name;
    std::string summary;                ///< One line without a full stop.
    std::string description;            ///< A short paragraph for --help and the man page.
    std::vector<std::string> examples;  ///< Whole command lines.
    Options options;
    void (*run)(const Arguments&, Context&) = nullptr;

    /// The option of that name, or null.
    [[nodiscard]] const Option* find(std::string_view option) const;
};

/// The values given to one command, from the command line or a job file. Each is checked as it is added. Reading an
/// option that was not given yields its default, or else an empty text or list.
class Arguments {
public:
    explicit Arguments(const Command& command) : command_(&command) {}

    /// Adds a value as a user would type it; a flag takes none. Throws an InputError for an unknown option, a value
    /// that does not suit it, or a second value where it takes one.
    void add(std::string_view name, std::string_view value = {});
    /// Whether the option is required and was not given.
    [[nodiscard]] bool lacks(const Option& option) const;
    /// Throws an InputError if a required option is missing.
    void check_complete() const;

    [[nodiscard]] const Command& command() const { return *command_; }
    /// Whether the user gave it; false for an option that the command does not have.
    [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
    /// A list comes with its commas, as `find_variables` takes it.
    [[nodiscard]] std::string text(std::string_view name) const;
    [[nodiscard]] std::filesystem::path path(std::string_view name) const { return text(name); }
    [[nodiscard]] std::int64_t integer(std::string_view name) const;
    [[nodiscard]] double number(std::string_view name) const;
    /// The items of a list, or the values of a repeated option.
    [[nodiscard]] std::vector<std::string> list(std::string_view name) const;
    [[nodiscard]] std::vector<std::int64_t> integers(std::string_view name) const;
    [[nodiscard]] std::vector<double> numbers(std::string_view name) const;

    /// The enumerator whose word was given; the option's choices are `words.all()`.
    template <class Enum, std::size_t N>
    [[nodiscard]] Enum choice(std::string_view name, const Words<Enum, N>& words) const {
        return words.value(text(name));
    }

    /// Whether a result depends on the option: all do but outputs and `run_options`.
    [[nodiscard]] static bool decides_result(const Option& option);
    /// The files named by options of kind `input`.
    [[nodiscard]] std::vector<std::filesystem::path> inputs() const;
    /// "mnm fit data.csv --gamma 0.25", quoted for a shell. It has only the options that decide the result.
    [[nodiscard]] std::string command_line() const;

    /// Throws "--NAME reason." if the option was given: `refuse("folds", "applies only with --select cv")`.
    void refuse(std::string_view name, std::string_view reason) const;
    /// Throws an InputError if both were given.
    void refuse_both(std::string_view first, std::string_view second) const;

private:
    [[nodiscard]] const Option& option(std::string_view name) const;
    [[nodiscard]] std::vector<std::string> values(std::string_view name) const;

    const Command* command_;
    std::map<std::string, std::vector<std::string>, std::less<>> values_;
};

/// The arguments that follow the command's name on a command line: {"data.csv", "--gamma", "0.25"}. Throws an
/// InputError for bad usage.
[[nodiscard]] Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);

}  // namespace mnm
