#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

/// Making a table fit a terminal.
namespace mnm {

/// The columns that a text takes on a terminal.
[[nodiscard]] std::size_t display_width(std::string_view text);

/// The variable COLUMNS, or else the width of the terminal at standard output, or else 120.
[[nodiscard]] std::size_t terminal_width();

/// Narrows the widest columns, but none below about 30, until all fit with two spaces before each. A text loses its
/// middle, as questions often differ only at their ends. The names in "a - b" and "a x b" are cut one by one.
/// A column without a heading holds remarks on the rows, which stay whole.
void fit_to_width(std::vector<std::vector<std::string>>& columns, std::size_t width);

}  // namespace mnm
