#include "commands/shared/ready_command.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"

namespace mnm {
namespace {

using input::Finding;
using input::Remedy;

std::vector<std::string> names_in(const input::Prepared& prepared, bool only_variables) {
    std::vector<std::string> names;
    for (const input::ColumnUse& use : prepared.uses) {
        if (!only_variables || use.role == input::Role::variable) names.push_back(use.name);
    }
    return names;
}

/// Numbers in these options count the variables, so they would shift when one is left out.
std::string with_names_for_numbers(const std::string& list, const std::vector<std::string>& variables) {
    const auto numbered = [&](const std::string& item) {
        return item.find_first_not_of("0123456789:- ") == std::string::npos;
    };
    if (std::ranges::none_of(split(list, ','), numbered)) return list;
    std::vector<std::string> names;
    for (const int v : find_variables(variables, list, "")) names.push_back(variables[v]);
    return join(names, ",");
}

Arguments with_remedies(const Arguments& given, const input::Prepared& first, const std::vector<Remedy>& remedies) {
    const Command& command = given.command();
    std::map<std::string, std::vector<std::string>> values;
    for (const Option& option : command.options) {
        if (!given.has(option.name)) continue;
        values[option.name] =
            option.kind == OptionKind::list ? std::vector{given.text(option.name)} : given.list(option.name);
        if (option.name != "moderators" && option.name != "triple" && option.name != "edge") continue;
        for (std::string& list : values[option.name]) list = with_names_for_numbers(list, names_in(first, true));
    }
    if (given.has("model")) values.erase("data");  // bootstrap has noted that its one file is data.
    const std::vector<std::string> names = names_in(first, false);
    std::vector<Remedy> all = input::merged(remedies);
    std::stable_partition(all.begin(), all.end(), [](const Remedy& remedy) { return remedy.remove; });
    for (const Remedy& remedy : all) {
        if (remedy.remove && !given.has(remedy.option)) continue;
        std::vector<std::string>& list = values[remedy.option];
        if (remedy.remove) {
            std::vector<int> columns = find_variables(names, list.front(), "");
            const auto goes = [&](int j) { return std::ranges::count(remedy.columns, j) > 0; };
            if (std::erase_if(columns, goes) > 0)
                list.assign(columns.empty() ? 0 : 1, input::column_list(names, columns));
        } else if (const Option* option = command.find(remedy.option);
                   option != nullptr && option->kind == OptionKind::list && !list.empty()) {
            list.front() += "," + input::remedy_value(names, remedy);
        } else {
            list.push_back(input::remedy_value(names, remedy));
        }
    }
    Arguments arguments(command);
    for (const auto& [name, list] : values) {
        for (const std::string& value : list) arguments.add(name, value);
    }
    return arguments;
}

/// The findings of the earliest stage that have a remedy which was not `tried` yet.
std::vector<Finding> next_findings(const input::Prepared& prepared, const std::vector<Remedy>& tried, bool all) {
    std::vector<Finding> open;
    for (const Finding& finding : prepared.findings) {
        const auto fresh = [&](const Remedy& remedy) { return std::ranges::count(tried, remedy) == 0; };
        const bool needed = finding.level == Finding::Level::obstacle ||
                            (finding.stage == Finding::Stage::gaps && !prepared.problem.empty());
        if ((all || needed) && std::ranges::any_of(finding.remedies, fresh)) open.push_back(finding);
    }
    if (open.empty()) return open;
    const Finding::Stage stage = std::ranges::min(open, {}, &Finding::stage).stage;
    std::erase_if(open, [&](const Finding& finding) { return finding.stage != stage; });
    return open;
}

/// Too few rows are no news if the `first` run said so, whatever their number.
std::vector<std::string> new_obstacles(const input::Prepared& prepared, const input::Prepared& first) {
    std::vector<std::string> texts;
    for (const Finding& finding : prepared.findings) {
        const std::string gist = finding.text.substr(0, finding.text.find(':'));
        if (finding.level == Finding::Level::obstacle && first.problem.find(gist) == std::string::npos) {
            texts.push_back(finding.text);
        }
    }
    return texts;
}

/// With the remedies of `all` findings, or only those that a fit needs.
ReadyCommand try_remedies(const Arguments& given, const input::Prepared& first,
                          const std::function<input::Prepared(const Arguments&)>& attempt, bool all) {
    constexpr int most_rounds = 20;
    std::set<std::string> said{""};
    for (const Finding& finding : first.findings) said.insert(finding.text);
    ReadyCommand ready;
    std::vector<Remedy> remedies;
    std::vector<Finding> open = next_findings(first, remedies, all);
    for (int round = 0; round < most_rounds && !open.empty(); ++round) {
        for (const Finding& finding : open) {
            for (const Remedy& remedy : finding.remedies) {
                if (std::ranges::count(remedies, remedy) == 0) remedies.push_back(remedy);
            }
            if (said.insert(finding.text).second) ready.further.push_back(finding.text);
        }
        try {
            const Arguments arguments = with_remedies(given, first, remedies);
            const input::Prepared prepared = attempt(arguments);
            open = next_findings(prepared, remedies, all);
            if (!open.empty()) continue;
            if (!prepared.problem.empty()) return {.further = new_obstacles(prepared, first)};
            ready.line = command_to_run(arguments);
            return ready;
        } catch (const InputError& error) {
            return {.further = {error.what()}};
        }
    }
    return {};
}

}  // namespace

ReadyCommand find_ready_command(const Arguments& given, const input::Prepared& first,
                                const std::function<input::Prepared(const Arguments&)>& attempt) {
    ReadyCommand ready = try_remedies(given, first, attempt, true);
    if (!ready.line.empty()) return ready;
    if (first.problem.empty()) return {};
    return try_remedies(given, first, attempt, false);
}

std::string command_to_run(const Arguments& arguments) {
    std::string line = arguments.command_line();
    if (const std::string check = "mnm check"; line.starts_with(check)) line.replace(0, check.size(), "mnm fit");
    return arguments.has("output") ? line + " -o " + shell_word(arguments.text("output")) : line;
}

}  // namespace mnm
