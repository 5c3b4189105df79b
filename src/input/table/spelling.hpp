#pragma once

#include <optional>
#include <string>
#include <string_view>
#include "base/text.hpp"

/// What the text of a single cell means.
namespace mnm::input {

struct SpeltNumber {
    double value = 0;
    char mark = 0;         ///< Its decimal mark, if it has one.
    bool grouped = false;  ///< Whether the mark could also separate thousands, as in 1,234.
};

/// A finite number with either decimal mark, perhaps with a plus or a typographic minus.
[[nodiscard]] std::optional<SpeltNumber> spelt_number(std::string_view text);

/// Without spaces at its ends, no-break and zero-width ones included.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// Blank, NA, NaN, a full stop, #NULL! or #N/A.
[[nodiscard]] bool spells_missing(std::string_view text);
/// Such as 2024-01-31, 1/31/24 9:00, 31 Jan 2024 or 09:00.
[[nodiscard]] bool spells_date(std::string_view text);
/// A number with something added: 1,234.5, 12%, $5.
[[nodiscard]] bool spells_quantity(std::string_view text);

/// Small whole numbers in a list, as the boxes that someone ticked: 7,4,3 or 1;3.
[[nodiscard]] bool spells_ticks(std::string_view text);

/// An answer as it is compared with others: in lower case, with single spaces and plain apostrophes.
[[nodiscard]] std::string answer_key(std::string_view text);
/// The number of "4", "4 - Agree", "(4) Agree" or "Agree (4)"...
[[nodiscard]] std::optional<double> answer_number(std::string_view text);
/// ...and the words beside it; the whole text if it has no such number.
[[nodiscard]] std::string_view answer_wording(std::string_view text);
/// A sign that programs and typists put in an empty cell: N/A, null, ?, #DIV/0!.
[[nodiscard]] bool marks_gap(std::string_view text);
/// That, or an answer such as "Don't know" or "Refused", in several languages.
[[nodiscard]] bool means_no_answer(std::string_view text);

/// For a message: in quotes, shortened, and valid UTF-8 without control characters.
[[nodiscard]] std::string excerpt(std::string_view text);

}  // namespace mnm::input
