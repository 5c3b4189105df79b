#include "commands/shared/compare_input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "commands/shared/data_options.hpp"
#include "data/names.hpp"
#include "input/prepare/roles.hpp"
#include "input/prepare/typing.hpp"
#include "report/effects.hpp"

namespace mnm {
namespace {

/// If --split names a column that --columns or --exclude keep out of the network, has it read all the same.
bool admit_outside_split(const std::string& split, const input::RawTable& table, input::Roles& roles) {
    const std::vector<std::string> names = table.names();
    const auto position = std::find(names.begin(), names.end(), split) - names.begin();
    if (position == std::ssize(names)) return false;
    const std::vector<input::Assignment> plan = input::assign_roles(table, roles);
    if (plan[position].role != input::Role::unused) return false;
    std::vector<std::string> unused;
    for (std::size_t j = 0; j < names.size(); ++j) {
        if (plan[j].role == input::Role::unused && names[j] != split) unused.push_back(names[j]);
    }
    roles.columns = (roles.columns.empty() ? "*" : roles.columns) + "," + split;
    roles.exclude = join(unused, ",");
    return true;
}

void check_node_types(const std::vector<Column>& nodes, Context& context) {
    if (nodes.size() < 2) {
        throw InputError("a network needs at least 2 variables besides the split. Choose more columns.");
    }
    std::vector<std::string> binary;
    for (const Column& node : nodes) {
        const std::string& name = node.variable.name;
        const std::vector<std::string>& categories = node.variable.categories;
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

/// What the rows are, as far as pairing them needs it.
struct RowMarks {
    std::vector<int> groups;
    input::RawColumn units;  ///< The column of --pair-by; without cells if rows pair by their order.
};

using Pairs = std::vector<std::array<std::size_t, 2>>;

/// The r-th rows of the two groups.
Pairs pairs_by_order(const std::array<std::vector<std::size_t>, 2>& rows, const Division& division) {
    if (rows[0].size() != rows[1].size()) {
        throw InputError(fmt::format(
            "--paired needs one row in each group for every unit, in the same order, but '{}' has {} and '{}' has {}. "
            "Name the units with --pair-by, or leave out --paired.",
            division.labels[0], counted(rows[0].size(), "row"), division.labels[1], rows[1].size()));
    }
    Pairs pairs;
    for (std::size_t r = 0; r < rows[0].size(); ++r) pairs.push_back({rows[0][r], rows[1][r]});
    return pairs;
}

/// In the order of the units, so that the order of the rows does not matter.
Pairs pairs_by_unit(const std::array<std::vector<std::size_t>, 2>& rows, const Division& division,
                    const input::RawColumn& column) {
    const std::vector<int> units = input::cell_indices(column, input::distinct_cells(column));
    std::array<std::map<int, std::size_t>, 2> found;
    for (std::size_t k = 0; k < 2; ++k) {
        for (const std::size_t row : rows[k]) {
            if (units[row] < 0 || found[k].emplace(units[row], row).second) continue;
            throw InputError(fmt::format("--pair-by: '{}' is '{}' in two rows of group '{}'. Keep one with --where.",
                                         column.name, column.label(column.cells[row]), division.labels[k]));
        }
    }
    Pairs pairs;
    for (const auto& [unit, row] : found[0]) {
        if (found[1].contains(unit)) pairs.push_back({row, found[1].at(unit)});
    }
    return pairs;
}

/// Keeps the units both of whose rows are complete, since dropping a single row would shift all later pairs.
void keep_whole_pairs(const RowMarks& marks, input::Prepared& prepared, Context& context) {
    const Groups groups = groups_of(prepared.group);
    const auto members = groups.members();
    const std::vector<std::size_t>& kept = prepared.kept_rows;
    std::array<std::vector<std::size_t>, 2> all;
    for (std::size_t k = 0; k < 2; ++k) {
        for (std::size_t row = 0; row < marks.groups.size(); ++row) {
            if (marks.groups[row] == marks.groups[kept[members[k].front()]]) all[k].push_back(row);
        }
    }
    std::vector<std::size_t> rows;
    for (const auto& pair : marks.units.cells.empty() ? pairs_by_order(all, groups.division)
                                                      : pairs_by_unit(all, groups.division, marks.units)) {
        const auto first = std::equal_range(kept.begin(), kept.end(), pair[0]);
        const auto second = std::equal_range(kept.begin(), kept.end(), pair[1]);
        if (first.first == first.second || second.first == second.second) continue;
        rows.push_back(first.first - kept.begin());
        rows.push_back(second.first - kept.begin());
    }
    if (rows.size() == kept.size() && marks.units.cells.empty()) return;
    if (rows.empty())
        throw InputError("--paired: no unit has two complete rows. Leave out the columns with many gaps.");
    if (rows.size() < kept.size()) {
        context.note(fmt::format("{} dropped with the {} row of the same unit.",
                                 counted(kept.size() - rows.size(), "more row"),
                                 marks.units.cells.empty() ? "incomplete" : "absent or incomplete"));
    }
    prepared.group = take_rows({.columns = {prepared.group}}, rows).columns.front();
    prepared.data = take_rows(prepared.data, rows);
}

/// What preparing the rows showed besides.
struct CompareReading {
    std::string source;
    bool outside = false;  ///< Whether the column of --split is no node.
    RowMarks marks;
};

input::Prepared prepare_groups(const Arguments& arguments, input::RawTable table, CompareReading& reading) {
    input::Roles roles = read_roles(arguments);
    roles.group = arguments.text("group");
    reading.source = table.file;
    reading.outside = admit_outside_split(arguments.text("split"), table, roles);
    const std::vector<std::string> names = table.names();
    if (arguments.has("paired")) {
        const input::RawColumn& group = table.columns[find_variable(names, roles.group, "--group")];
        reading.marks.groups = input::cell_indices(group, input::distinct_cells(group));
    }
    if (arguments.has("pair-by")) {
        reading.marks.units = table.columns[find_variable(names, arguments.text("pair-by"), "--pair-by")];
        roles.exclude += (roles.exclude.empty() ? "" : ",") + reading.marks.units.name;
    }
    return input::prepare(std::move(table), roles);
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
    if (!arguments.has("paired")) arguments.refuse("pair-by", "applies only with --paired");
    CompareReading reading;
    const auto preparer = [&](const Arguments& tried, input::RawTable table) {
        CompareReading of_advice;
        return prepare_groups(tried, std::move(table), &tried == &arguments ? reading : of_advice);
    };
    input::Prepared prepared = reported(examine_data(arguments, preparer), context);
    if (arguments.has("paired")) keep_whole_pairs(reading.marks, prepared, context);

    const std::string split = arguments.text("split");
    CompareInput input{.source = reading.source, .rows_dropped = prepared.file_rows - prepared.data.rows()};
    input.nodes = std::move(prepared.data.columns);
    std::vector<Groups> wanted =
        !arguments.has("group") ? splits_of_nodes(split, input.nodes) : std::vector{groups_of(prepared.group)};
    if (reading.outside) std::erase_if(input.nodes, [&](const Column& node) { return node.variable.name == split; });
    check_node_types(input.nodes, context);
    keep_usable(std::move(wanted), input, context);
    return input;
}

}  // namespace mnm
