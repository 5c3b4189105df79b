#pragma once

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "data/dataset.hpp"
#include "data/preparation.hpp"

namespace mnm::input {

/// A cell is one double: a finite number, a plain NaN if missing, or a NaN whose payload is the index of a text. So
/// reading makes no string per cell, and a numeric column becomes a variable without a copy.
inline constexpr double missing_cell = std::numeric_limits<double>::quiet_NaN();

[[nodiscard]] inline double text_cell(std::size_t index) {
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(missing_cell) + index + 1);
}
[[nodiscard]] inline bool is_number(double cell) {
    return !std::isnan(cell);
}
[[nodiscard]] inline bool is_missing(double cell) {
    return std::bit_cast<std::uint64_t>(cell) == std::bit_cast<std::uint64_t>(missing_cell);
}
[[nodiscard]] inline bool is_text(double cell) {
    return !is_number(cell) && !is_missing(cell);
}
[[nodiscard]] inline std::size_t text_index(double cell) {
    return std::bit_cast<std::uint64_t>(cell) - std::bit_cast<std::uint64_t>(text_cell(0));
}

/// What the file itself says about a column.
enum class Declared { nothing, factor, date };
/// Which option made scores of a column.
enum class Made { no, answers, ordered, mean };

struct RawColumn {
    std::string name;
    std::vector<double> cells;
    std::vector<std::string> texts;        ///< The distinct texts, in UTF-8.
    std::map<double, std::string> labels;  ///< Value labels of numbers; a factor's levels.
    Declared declared = Declared::nothing;
    std::string doubt;  ///< Why its numbers may be misread, with the remedy: an error if the column is used.
    std::string text;   ///< The question or variable label.
    std::string group;
    std::optional<VariableType> type;  ///< Of numbers, if the file states it.
    bool ordered = false;              ///< Of a factor, whose `labels` then include the levels that no row has.
    bool ticks = false;                ///< Whether its decimal commas may part the boxes that someone ticked.
    Made made = Made::no;
    bool item = false;    ///< Whether it is part of a mean.
    bool filter = false;  ///< Whether --where chose rows by it.

    /// Whether it has texts or labels.
    [[nodiscard]] bool has_words() const { return !texts.empty() || !labels.empty(); }
    /// Whether all its values are the same.
    [[nodiscard]] bool is_constant() const;
    /// Whether the `doubt` matters: not in a column that is mostly words.
    [[nodiscard]] bool is_doubtful() const;
    /// A cell as its owner knows it: the text, the value label or the number.
    [[nodiscard]] std::string label(double cell) const;
};

/// A file's content, before any column has a role.
struct RawTable {
    std::string file;  ///< As messages name it.
    std::vector<RawColumn> columns;
    std::vector<std::pair<std::string, std::string>> reading;  ///< How it was read: {"separator", "semicolon"}.
    std::vector<std::string> notes;
    std::vector<std::string> warnings;
    std::map<std::size_t, std::size_t> lines;  ///< Row -> line of the file, where that is not the next line.
    std::string line_word = "line";
    std::vector<PreparationStep> steps;  ///< What was done to it since it was read.
    std::vector<std::size_t> origins;    ///< After `keep_rows`: each row's place in the file.
    std::size_t rows_left_out = 0;       ///< By `keep_rows`.

    [[nodiscard]] std::size_t rows() const { return columns.empty() ? 0 : columns.front().cells.size(); }
    [[nodiscard]] std::vector<std::string> names() const;
    /// The column of that name, or null.
    [[nodiscard]] RawColumn* find(const std::string& name);
    /// A row's place among those of the file, from 0.
    [[nodiscard]] std::size_t file_row(std::size_t row) const { return origins.empty() ? row : origins[row]; }
    /// `rows` ascend, and are at least one.
    void keep_rows(const std::vector<std::size_t>& rows);
    /// "row 17 (line 18)", for a row counted from 0.
    [[nodiscard]] std::string place(std::size_t row) const;
    /// Says how many values were read as missing because the file declares them so, if any.
    void note_declared_missing(std::size_t count);
};

}  // namespace mnm::input
