#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "report/table.hpp"

namespace mnm::plot {

/// Text that stays text in XML and HTML, in content and in quoted attributes. What XML cannot hold (control
/// characters, bytes that are not UTF-8) becomes the replacement character.
[[nodiscard]] std::string escaped(std::string_view text);

/// The room that text needs. The viewer chooses the font, so this takes the widths of DejaVu Sans, the widest of the
/// usual sans-serif fonts, and a full square for East Asian characters.
[[nodiscard]] double text_width(std::string_view text, double size);

/// Lines no wider than `width`, broken at spaces. A word may stick out, and is broken only if it is also longer than
/// about 25 letters.
[[nodiscard]] std::vector<std::string> wrapped(std::string_view text, double size, double width);

/// A number with a true minus sign, which zero never has.
[[nodiscard]] std::string with_true_minus(std::string number);
[[nodiscard]] std::string decimal_text(double value, int decimals);

/// The same with three significant digits, and no exponent for large numbers.
[[nodiscard]] std::string short_text(double value);

/// "0.012" or "< 0.001".
[[nodiscard]] std::string p_value_text(double p_value);
/// "p = 0.012" or "adjusted p < 0.001", with this name in front.
[[nodiscard]] std::string p_phrase(std::string_view name, double p_value);

}  // namespace mnm::plot
