#include "cli/help.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "commands/list.hpp"
#include "report/table.hpp"

namespace mnm {
namespace {

constexpr std::size_t help_indent = 30;

std::string help_entry(std::string_view term, std::string_view text, std::size_t indent) {
    std::string lead = fmt::format("  {}", term);
    if (lead.size() + 2 <= indent) return lead + wrapped(text, indent).substr(lead.size());
    return lead + "\n" + wrapped(text, indent);
}

}  // namespace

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

std::string program_help() {
    std::string text = fmt::format("{}.\n\nUsage: mnm COMMAND [options]\n\nCommands:\n", program_summary);
    for (const Command& command : commands()) text += help_entry(command.name, command.summary, 14);
    return text + fmt::format(
                      "\nExample:\n  {}\n\n"
                      "'mnm COMMAND --help' describes a command, and 'mnm --version' gives the version.\n"
                      "Start with 'mnm check DATA', which tells how your file is read and how to fit it.\n",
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
