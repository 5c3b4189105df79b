#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "base/error.hpp"
#include "options/command.hpp"
#include "options/usage.hpp"

namespace mnm {
namespace {

/// CLI11 only sorts the words; `Arguments` checks the values, as it does for job files.
const CLI::Option* declare(CLI::App& app, const Option& option) {
    if (option.kind == OptionKind::flag) return app.add_flag("--" + option.name)->disable_flag_override();
    if (option.positional) {
        CLI::Option* positional = app.add_option(option.name);
        return option.repeated ? positional->expected(0, -1)->allow_extra_args() : positional;
    }
    const std::string names = (option.name == "output" ? "-o,--" : "--") + option.name;
    return app.add_option(names)->take_all();
}

InputError misuse(const Command& command, std::string_view cause) {
    return InputError{fmt::format("{}. Usage:\n  {}", cause, usage_of(command))};
}

/// The name of the option that a word stands for, if it does.
std::string option_name_in(const std::string& word) {
    if (word == "-o") return "output";
    return word.starts_with("--") ? word.substr(2, word.find('=') - 2) : "";
}

/// CLI11 would take the value of a mistyped option for a positional argument, and the next option for a missing value.
void check_option_words(const Command& command, const std::vector<std::string>& words) {
    for (std::size_t i = 0; i < words.size() && words[i] != "--"; ++i) {
        const std::string name = option_name_in(words[i]);
        if (name.empty()) continue;
        const Option* option = command.find(name);
        if (option == nullptr || option->positional) throw unknown_option(command, name);
        if (option->kind == OptionKind::flag) continue;
        const std::size_t equals = words[i].find('=');
        const bool lacks_value = equals != std::string::npos
                                     ? equals + 1 == words[i].size()
                                     : i + 1 == words.size() || !option_name_in(words[i + 1]).empty();
        if (lacks_value) throw misuse(command, option_label(*option) + " lacks its value");
    }
}

}  // namespace

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
    check_option_words(command, words);

    CLI::App app;
    app.set_help_flag();
    app.allow_extras();
    std::vector<const CLI::Option*> declared;
    declared.reserve(command.options.size());
    for (const Option& option : command.options) declared.push_back(declare(app, option));
    try {
        app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
    } catch (const CLI::ParseError& error) {
        throw misuse(command, error.what());
    }
    for (const std::string& extra : app.remaining()) {
        if (extra == "--") continue;
        const char* hint = extra.starts_with('-') ? "options start with two dashes" : "lists take commas, not spaces";
        throw misuse(command, fmt::format("{} has no use for '{}' ({})", command.name, extra, hint));
    }

    Arguments arguments(command);
    for (std::size_t i = 0; i < declared.size(); ++i) {
        const Option& option = command.options[i];
        for (const std::string& value : declared[i]->results()) {
            arguments.add(option.name, option.kind == OptionKind::flag ? "" : value);
        }
    }
    arguments.check_complete();
    return arguments;
}

}  // namespace mnm
