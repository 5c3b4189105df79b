#include "options/help.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "base/text.hpp"
#include "report/table.hpp"

namespace mnm {
namespace {

constexpr std::size_t help_indent = 30;

bool choices_fit_synopsis(const Option& option) {
    return !option.choices.empty() && option.placeholder.empty() && option.kind != OptionKind::list &&
           option.name.size() + join(option.choices, "|").size() < help_indent - 6;
}

std::string help_entry(std::string_view term, std::string_view text, std::size_t indent) {
    std::string lead = fmt::format("  {}", term);
    if (lead.size() + 2 <= indent) return lead + wrapped(text, indent).substr(lead.size());
    return lead + "\n" + wrapped(text, indent);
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
        } else if (option.required) {
            required += fmt::format(" {} {}", option_label(option), placeholder_of(option));
        }
    }
    return fmt::format("mnm {}{}{} [options]", command.name, positionals, required);
}

std::vector<std::pair<std::string, Options>> option_groups(const Command& command) {
    std::vector<std::pair<std::string, Options>> groups;
    for (const Option& option : command.options) {
        const std::string heading = option.positional ? "Arguments" : option.group.empty() ? "Options" : option.group;
        auto group = std::find_if(groups.begin(), groups.end(), [&](const auto& g) { return g.first == heading; });
        if (group == groups.end()) group = groups.insert(group, {heading, {}});
        group->second.push_back(option);
    }
    return groups;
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

std::string program_help() {
    std::string text = fmt::format("{}.\n\nUsage: mnm COMMAND [options]\n\nCommands:\n", program_summary);
    for (const Command& command : commands()) text += help_entry(command.name, command.summary, 14);
    return text + fmt::format(
                      "\nExample:\n  {}\n\n"
                      "'mnm COMMAND --help' describes a command, and 'mnm --version' gives the version.\n"
                      "Commands use the cores they may; start them with mpirun or srun to use several machines.\n",
                      command_named("fit").examples.at(0));
}

std::string command_help(const Command& command) {
    std::string text = fmt::format("{}.\n\nUsage: {}\n", command.summary, usage_of(command));
    if (!command.description.empty()) text += "\n" + wrapped(command.description);
    for (const auto& [heading, options] : option_groups(command)) {
        text += fmt::format("\n{}:\n", heading);
        for (const Option& option : options) {
            text += help_entry(option_synopsis(option), option_description(option), help_indent);
        }
    }
    return text + fmt::format("\nExamples:\n  {}\n", join(command.examples, "\n  "));
}

}  // namespace mnm
