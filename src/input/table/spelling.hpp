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

/// For a message: in quotes, shortened, and valid UTF-8 without control characters.
[[nodiscard]] std::string excerpt(std::string_view text);

}  // namespace mnm::input
