#pragma once

#include <string>
#include <vector>

#include "input/advice/finding.hpp"
#include "input/prepare/prepare.hpp"
#include "input/prepare/roles.hpp"
#include "input/prepare/typing.hpp"

/// Looks for what stops a fit or may mislead it, and for the remedy. All takes linear time, and next to none for a
/// column of plain measurements.
namespace mnm::input {

/// A table with the roles of its columns, and what was found so far.
struct Inspection {
    const RawTable& table;
    const Roles& roles;
    const std::vector<Assignment>& plan;
    std::vector<std::string> names;
    std::vector<int> numeric;      ///< The usable variables, covariates and items of means...
    std::vector<int> categorical;  ///< ...by their type.
    std::vector<int> unusable;
    std::vector<Finding> findings;

    void warn(std::string text, std::vector<Remedy> remedies = {});
    /// "--missing q1=8,9 --exclude id", for a message.
    [[nodiscard]] std::string spelt(const std::vector<Remedy>& remedies) const;
    /// "'q1', 'q2' and 7 more".
    [[nodiscard]] std::string quoted(const std::vector<int>& columns) const;
    /// How to leave a column out; nothing if the command needs it, as it does a named moderator.
    [[nodiscard]] std::vector<Remedy> leaving_out(int column) const;
    /// The remedies found so far that give the column another type or role, and so end its other troubles.
    [[nodiscard]] std::vector<Remedy> cure_of(int column) const;
};

/// Remedies that declare these values of a column missing.
[[nodiscard]] std::vector<Remedy> declaring_missing(int column, const std::vector<std::string>& labels);

/// Runs the `suspect_` functions below, and looks for a correlation matrix, a row of totals and doubtful labels.
void find_suspicions(Inspection& look);

/// Columns that record the study's design, such as an ID or the day, and rows that belong to one person.
void suspect_design(Inspection& look);
/// Ordered answers that would be unordered categories, and groups that would be a linear moderator.
void suspect_types(Inspection& look);
/// Numbers that probably stand for missing values: by their size, as 99 in an item from 1 to 5, or by their label.
void suspect_codes(Inspection& look);

/// A column that cannot be used, whatever the rows.
void add_obstacle(Inspection& look, int column, const Typing& typing);
/// How to keep more rows. It needs the cells of the table.
void advise_on_gaps(Inspection& look, const std::vector<ColumnUse>& uses);
/// What is wrong with the rows that remain: every defect, and rare categories.
void inspect_rows(Inspection& look, const Prepared& prepared);

}  // namespace mnm::input
