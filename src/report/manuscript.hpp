#pragma once

#include <string>
#include <vector>

#include "report/table.hpp"

namespace mnm {

/// In a heading or meaning, stars enclose italics, as in "Adjusted *p*". So neither may hold a user's text.
struct ManuscriptColumn {
    /// The column of the table, and how to write its numbers. "lower" stands for the interval up to "upper". "effect"
    /// is the name of a row's effect, with a mark for its "conflict", "doubtful" or lack of "sign"; "other_effect" is
    /// that of a second one.
    Heading source = "";
    std::string heading;
    std::string meaning;  ///< For the note.
};

/// What an author wants of an exported table. Columns that the table lacks, or that are empty, are left out.
struct Manuscript {
    Table table;
    std::string title;
    std::vector<ManuscriptColumn> columns;  ///< If there are none, it has all, and zeros are blank, as suits a matrix.
    std::string method;                     ///< Opens the note; stars enclose italics.
    std::string remarks;                    ///< Ends the note; it stays as it is, and so can name variables.
    /// Its values head groups of rows, after its heading. "effect" stands for the kind of effect.
    ManuscriptColumn sections;
    Heading across = "";        ///< Each of its values gets a copy of the last column.
    std::string largest_first;  ///< The column whose sizes order the rows of a section.
};

/// A table without a manuscript of its own: every column, with three significant digits.
[[nodiscard]] Manuscript plain_manuscript(const std::string& name, Table table);

/// A cell that is ready for print.
struct PrintedCell {
    std::string text;
    std::string marks;  ///< Raised letters that refer to `PrintedTable::footnotes`, from "a".
};

struct PrintedColumn {
    std::string heading;
    bool own_heading = true;  ///< Whether stars in it enclose italics.
    bool numeric = false;
    std::string spanner;  ///< A heading above this and its neighbours that have the same.
};

struct PrintedRow {
    std::string section;
    std::vector<PrintedCell> cells;
};

struct PrintedTable {
    std::vector<PrintedColumn> columns;
    std::vector<PrintedRow> rows;
    std::string meanings;
    std::vector<std::string> footnotes;
};

/// The texts of the table, with numbers in APA style: a true minus sign, and no leading zero if they cannot exceed 1.
[[nodiscard]] PrintedTable printed(const Manuscript& manuscript);

}  // namespace mnm
