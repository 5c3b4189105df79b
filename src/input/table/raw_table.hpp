#pragma once

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <string>
#include <utility>
#include <vector>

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

struct RawColumn {
    std::string name;
    std::vector<double> cells;
    std::vector<std::string> texts;        ///< The distinct texts, in UTF-8.
    std::map<double, std::string> labels;  ///< Value labels of numbers; a factor's levels.
    Declared declared = Declared::nothing;
    std::string doubt;  ///< Why its numbers may be misread, with the remedy: an error if the column is used.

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

    [[nodiscard]] std::size_t rows() const { return columns.empty() ? 0 : columns.front().cells.size(); }
    [[nodiscard]] std::vector<std::string> names() const;
    /// "row 17 (line 18)", for a row counted from 0.
    [[nodiscard]] std::string place(std::size_t row) const;
    /// Says how many values were read as missing because the file declares them so, if any.
    void note_declared_missing(std::size_t count);
};

}  // namespace mnm::input
