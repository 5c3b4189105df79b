#include "commands/shared/compare_input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "commands/shared/data_options.hpp"
#include "data/names.hpp"
#include "input/prepare/roles.hpp"
#include "report/effects.hpp"

namespace mnm {
namespace {

/// If --split names a column that --columns or --exclude keep out of the network, has it read all the same.
bool admit_outside_split(const std::string& split, const std::vector<std::string>& names, input::Roles& roles) {
    const auto position = std::find(names.begin(), names.end(), split) - names.begin();
    if (position == std::ssize(names)) return false;
    const std::vector<input::Assignment> plan = input::assign_roles(names, roles);
    if (plan[position].role != input::Role::unused) return false;
    std::vector<std::string> unused;
    for (std::size_t j = 0; j < names.size(); ++j) {
        if (plan[j].role == input::Role::unused && names[j] != split) unused.push_back(names[j]);
    }
    if (!roles.columns.empty()) roles.columns += "," + split;
    roles.exclude = join(unused, ",");
    return true;
}

void check_node_types(const std::vector<Column>& nodes, Context& context) {
    if (nodes.size() < 2) {
        throw InputError("a network needs at least 2 variables besides the split. Check --columns and --exclude.");
    }
    std::vector<std::string> binary;
    for (const Column& node : nodes) {
        const auto& [name, type, categories, transform] = node.variable;
        if (categories.size() == 2) binary.push_back(name);
        if (categories.size() <= 2) continue;
        throw InputError(fmt::format(
            "'{}' has {} categories, but both methods compare networks of numbers. Leave it out with --exclude {}, or "
            "use 'mnm fit', which takes categorical variables.",
            name, categories.size(), shell_word(name)));
    }
    if (binary.empty()) return;
    context.warn(fmt::format("both methods assume Gaussian variables; {} counted as 0 and 1.", some_of(binary)));
}

/// The r-th row of each group in the file is one unit. Keeps the units both of whose rows are complete, since
/// dropping a single row would shift all later pairs.
void keep_whole_pairs(const std::vector<double>& group_cells, input::Prepared& prepared, Context& context) {
    const Groups groups = groups_of(prepared.group);
    const auto members = groups.members();
    const std::vector<std::size_t>& kept = prepared.kept_rows;
    std::array<std::vector<std::size_t>, 2> units;
    for (std::size_t k = 0; k < 2; ++k) {
        const auto mark = std::bit_cast<std::uint64_t>(group_cells[kept[members[k].front()]]);
        for (std::size_t row = 0; row < group_cells.size(); ++row) {
            if (std::bit_cast<std::uint64_t>(group_cells[row]) == mark) units[k].push_back(row);
        }
    }
    if (units[0].size() != units[1].size()) {
        throw InputError(fmt::format(
            "--paired needs one row in each group for every unit, in the same order, but '{}' has {} and '{}' has {}. "
            "Remove the rows without a partner, or leave out --paired.",
            groups.division.labels[0], counted(units[0].size(), "row"), groups.division.labels[1], units[1].size()));
    }
    std::vector<std::size_t> rows;
    for (std::size_t unit = 0; unit < units[0].size(); ++unit) {
        const auto first = std::equal_range(kept.begin(), kept.end(), units[0][unit]);
        const auto second = std::equal_range(kept.begin(), kept.end(), units[1][unit]);
        if (first.first == first.second || second.first == second.second) continue;
        rows.push_back(first.first - kept.begin());
        rows.push_back(second.first - kept.begin());
    }
    if (rows.size() == kept.size()) return;
    if (rows.empty())
        throw InputError("--paired: no unit has two complete rows. Leave out the columns with many gaps.");
    context.note(fmt::format("{} dropped with the incomplete row of the same unit.",
                             counted(kept.size() - rows.size(), "more row")));
    prepared.group = take_rows({.columns = {prepared.group}}, rows).columns.front();
    prepared.data = take_rows(prepared.data, rows);
}

/// The remedy for the only division that was asked for.
[[noreturn]] void refuse_division(const Groups& groups, const std::vector<Column>& nodes, const std::string& obstacle) {
    const std::string by = shell_word(groups.division.by);
    if (!groups.division.median) {
        throw InputError(fmt::format("--group {}: {}. Supply more rows, or leave out any such variable with --exclude.",
                                     by, obstacle));
    }
    std::vector<Column> others = nodes;
    std::erase_if(others, [&](const Column& node) { return node.variable.name == groups.division.by; });
    const std::string remedy =
        groups.division.rows[0] == 0 ? "Make a column that marks two groups, and name it with --group"
        : find_obstacle(others, groups)
            ? "Supply more rows, leave out any such variable with --exclude, or divide the rows another way"
            : fmt::format("Add --exclude {} to divide the rows by it without making it a node", by);
    throw InputError(fmt::format("--split {}: {}. {}.", by, obstacle, remedy));
}

Groups split_of(const Column& column) {
    if (column.variable.type != VariableType::categorical) return median_split(column);
    throw InputError(fmt::format("--split: '{}' is categorical, so it has no median. Use --group {}.",
                                 column.variable.name, shell_word(column.variable.name)));
}

std::vector<Groups> splits_of_nodes(const std::string& list, const std::vector<Column>& nodes) {
    const std::vector<std::string> names = names_of(nodes);
    std::vector<Groups> splits;
    if (list == "all") {
        for (const Column& node : nodes) splits.push_back(median_split(node));
    } else {
        for (const int node : find_variables(names, list, "--split")) splits.push_back(split_of(nodes[node]));
    }
    return splits;
}

void keep_usable(std::vector<Groups> wanted, CompareInput& input, Context& context) {
    for (Groups& groups : wanted) {
        if (const auto obstacle = find_obstacle(input.nodes, groups)) {
            if (wanted.size() == 1) refuse_division(groups, input.nodes, *obstacle);
            input.skipped.push_back({groups.division.by, *obstacle});
            context.warn(fmt::format("no split by '{}': {}.", groups.division.by, *obstacle));
        } else {
            input.splits.push_back(std::move(groups));
        }
    }
    if (!input.splits.empty()) return;
    throw InputError(
        "--split: none of these variables can be split at its median. Try one alone for its remedy, or make a column "
        "that marks two groups and name it with --group.");
}

}  // namespace

CompareInput read_compare_input(const Arguments& arguments, Context& context) {
    input::RawTable table = read_raw_table(arguments);
    const std::string source = table.file;
    input::Roles roles = read_roles(arguments);
    roles.group = arguments.text("group");
    const std::string split = arguments.text("split");
    const bool outside = admit_outside_split(split, table.names(), roles);
    std::vector<double> group_cells;
    if (arguments.has("paired"))
        group_cells = table.columns[find_variable(table.names(), roles.group, "--group")].cells;

    input::Prepared prepared = input::prepare(std::move(table), roles);
    print_remarks(prepared.notes, prepared.warnings, context);
    if (!prepared.problem.empty()) throw InputError(prepared.problem);
    if (arguments.has("paired")) keep_whole_pairs(group_cells, prepared, context);

    CompareInput input{.source = source, .rows_dropped = prepared.file_rows - prepared.data.rows()};
    input.nodes = std::move(prepared.data.columns);
    std::vector<Groups> wanted =
        roles.group.empty() ? splits_of_nodes(split, input.nodes) : std::vector{groups_of(prepared.group)};
    if (outside) std::erase_if(input.nodes, [&](const Column& node) { return node.variable.name == split; });
    check_node_types(input.nodes, context);
    keep_usable(std::move(wanted), input, context);
    return input;
}

}  // namespace mnm
