#include "options/usage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "base/text.hpp"

namespace mnm {
namespace {

bool choices_fit_synopsis(const Option& option) {
    constexpr std::size_t room = 24;
    return !option.choices.empty() && option.placeholder.empty() && option.kind != OptionKind::list &&
           option.name.size() + join(option.choices, "|").size() < room;
}

}  // namespace

std::string placeholder_of(const Option& option) {
    if (!option.placeholder.empty()) return option.placeholder;
    if (option.positional) {
        std::string name = option.name;
        for (char& letter : name) letter = static_cast<char>(std::toupper(letter));
        return name;
    }
    if (choices_fit_synopsis(option)) return join(option.choices, "|");
    switch (option.kind) {
        case OptionKind::flag:
            return "";
        case OptionKind::integer:
            return "N";
        case OptionKind::number:
            return "X";
        case OptionKind::list:
            return "LIST";
        case OptionKind::text:
            return option.choices.empty() ? "TEXT" : "CHOICE";
        default:
            return "FILE";
    }
}

std::string option_label(const Option& option) {
    if (option.positional) return placeholder_of(option);
    return option.name == "output" ? "-o" : "--" + option.name;
}

std::string option_synopsis(const Option& option) {
    if (option.positional) return placeholder_of(option) + (option.repeated ? "..." : "");
    const std::string names = (option.name == "output" ? "-o, --" : "--") + option.name;
    return option.kind == OptionKind::flag ? names : names + " " + placeholder_of(option);
}

std::string option_description(const Option& option) {
    std::string text = option.help;
    if (!option.choices.empty() && !choices_fit_synopsis(option)) text += ". Choices: " + join(option.choices, ", ");
    if (!option.fallback.empty()) text += fmt::format(" (default: {})", option.fallback);
    if (option.repeated && !option.positional) text += " (repeatable)";
    return text;
}

std::string usage_of(const Command& command) {
    std::string positionals;
    std::string required;
    for (const Option& option : command.options) {
        if (option.positional) {
            positionals += option.required ? " " + option_synopsis(option) : " [" + option_synopsis(option) + "]";
        } else if (option.required && option.unless.empty()) {
            required += fmt::format(" {} {}", option_label(option), placeholder_of(option));
        }
    }
    return fmt::format("mnm {}{}{} [options]", command.name, positionals, required);
}

InputError unknown_option(const Command& command, std::string_view name) {
    std::vector<std::string> names;
    for (const Option& known : command.options) {
        if (!known.positional) names.push_back("--" + known.name);
    }
    const std::string typed = fmt::format("--{}", name);
    return InputError{
        fmt::format("{0} has no option {1}.{2} See 'mnm {0} --help'.", command.name, typed, suggestion(typed, names))};
}

}  // namespace mnm
