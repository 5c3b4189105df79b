#include "methods/compare/groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mnm {
namespace {

/// With two rows every correlation is 1 or -1.
constexpr std::size_t fewest_group_rows = 3;

double median_of_column(std::vector<double> values) {
    const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    if (values.size() % 2 == 1) return *middle;
    return *std::max_element(values.begin(), middle) / 2 + *middle / 2;
}

Groups divide_at(const Column& column, double boundary) {
    Groups groups{.division = {.by = column.variable.name}};
    for (const double value : column.values) {
        groups.second.push_back(value < boundary ? 0 : 1);
        ++groups.division.rows[groups.second.back()];
    }
    return groups;
}

std::string value_label(const Column& column, double value) {
    if (column.variable.type != VariableType::categorical) return fmt::format("{:g}", value);
    return column.variable.categories[static_cast<std::size_t>(value)];
}

}  // namespace

std::array<std::vector<std::uint32_t>, 2> Groups::members() const {
    std::array<std::vector<std::uint32_t>, 2> rows;
    for (std::uint32_t row = 0; row < second.size(); ++row) rows[second[row]].push_back(row);
    return rows;
}

Groups median_split(const Column& column) {
    const double median = median_of_column(column.values);
    Groups groups = divide_at(column, median);
    groups.division.median = median;
    groups.division.labels = {fmt::format("{} < {:.4g}", column.variable.name, median),
                              fmt::format("{} >= {:.4g}", column.variable.name, median)};
    return groups;
}

Groups groups_of(const Column& column) {
    const std::string& name = column.variable.name;
    const std::set<double> values(column.values.begin(), column.values.end());
    if (values.size() != 2) {
        const bool numbers = column.variable.type != VariableType::categorical && values.size() > 2;
        throw InputError(fmt::format(
            "the group column '{}' has {} in the complete rows, but a comparison needs exactly two. Keep the rows of "
            "two groups{}.",
            name, counted(values.size(), "distinct value"),
            numbers ? ", or divide at its median with --split" : ", or name another column"));
    }
    Groups groups = divide_at(column, *values.rbegin());
    groups.division.labels = {name + " = " + value_label(column, *values.begin()),
                              name + " = " + value_label(column, *values.rbegin())};
    return groups;
}

std::optional<std::string> find_obstacle(std::span<const Column> columns, const Groups& groups) {
    const Division& division = groups.division;
    if (division.median && division.rows[0] == 0) {
        return fmt::format("the median of '{}' ({:.4g}) is also its smallest value, so no row lies below it",
                           division.by, *division.median);
    }
    const auto members = groups.members();
    for (std::size_t group = 0; group < 2; ++group) {
        const std::vector<std::uint32_t>& rows = members[group];
        if (rows.size() < fewest_group_rows) {
            return fmt::format("the group '{}' has only {}, and a network needs at least {}", division.labels[group],
                               counted(rows.size(), "row"), fewest_group_rows);
        }
        for (const Column& column : columns) {
            const double first = column.values[rows.front()];
            if (std::any_of(rows.begin(), rows.end(), [&](auto row) { return column.values[row] != first; })) continue;
            return fmt::format("'{}' is {} in all {} rows of the group '{}', so it has no correlations there",
                               column.variable.name, value_label(column, first), rows.size(), division.labels[group]);
        }
    }
    return std::nullopt;
}

}  // namespace mnm
