#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace mnm {

/// One value of a table. `Cell{}` and NaN are missing: blank in text and CSV, null in JSON.
struct Cell {
    Cell() = default;
    Cell(bool flag) : value(flag) {}
    Cell(std::integral auto number) : value(static_cast<std::int64_t>(number)) {}
    Cell(double number) : value(number) {}
    Cell(std::string text) : value(std::move(text)) {}
    Cell(const char* text) : value(std::string(text)) {}

    /// NaN unless it holds a number.
    [[nodiscard]] double number() const;

    std::variant<std::monostate, bool, std::int64_t, double, std::string> value;
};

/// How a real number is written for readers. CSV and JSON have full precision.
enum class NumberStyle {
    fixed,        ///< With a fixed number of decimals.
    bounded,      ///< Likewise, but it cannot exceed 1, as a share or correlation: a manuscript has no leading zero.
    p_value,      ///< Likewise, or "< 0.001".
    significant,  ///< With three significant digits, or as the whole number that it is.
};

struct Heading {
    Heading(std::string heading, int text_decimals = 3, NumberStyle how = NumberStyle::fixed)
        : name(std::move(heading)), decimals(text_decimals), style(how) {}
    Heading(const char* heading, int text_decimals = 3, NumberStyle how = NumberStyle::fixed)
        : Heading(std::string(heading), text_decimals, how) {}
    Heading(std::string heading, NumberStyle how) : Heading(std::move(heading), 3, how) {}

    std::string name;  ///< In snake_case if the table is exported.
    int decimals;
    NumberStyle style;
};

/// `Table table{{"name", {"lambda", 5}}}; table.add({"age", 0.25});`
struct Table {
    std::vector<Heading> headings;
    std::vector<std::vector<Cell>> rows;

    /// Takes one cell for each heading.
    void add(std::vector<Cell> row);
    /// The place of the first heading with that name, or else the number of headings.
    [[nodiscard]] std::size_t column(std::string_view name) const;
};

/// For a terminal: indented by two spaces, text to the left and numbers to the right. Columns without any value are
/// left out. Where the lines would be wider than the terminal, long texts are cut short.
[[nodiscard]] std::string to_text(const Table& table);
/// RFC 4180 with "\n", and the shortest numbers that read back exactly.
[[nodiscard]] std::string to_csv(const Table& table);

/// A text as a CSV field, quoted where needed. One that a spreadsheet would run as a formula gets a leading apostrophe.
[[nodiscard]] std::string csv_field(std::string_view text);
/// A user's text for a terminal, with control characters replaced by spaces.
[[nodiscard]] std::string printable(std::string_view text);
/// A paragraph in indented lines of at most 100 columns.
[[nodiscard]] std::string wrapped(std::string_view text, std::size_t indent = 0);
/// A line at the head of a summary, as "  Rows        858 used"; nothing if the text is empty.
[[nodiscard]] std::string fact(std::string_view name, std::string_view text);
/// A real number with that many decimals, and no sign if they are all zero.
[[nodiscard]] std::string decimal(double number, int decimals = 3);
/// A real number as it stands under that heading, on a terminal, in a report, a picture or a manuscript.
[[nodiscard]] std::string number_text(double number, const Heading& heading);
/// "Expected influence" for "expected_influence".
[[nodiscard]] std::string heading_text(std::string_view key);

}  // namespace mnm
