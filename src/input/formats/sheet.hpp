#pragma once

#include <string>
#include <vector>

#include "input/read.hpp"
#include "input/stream/source.hpp"

/// The cells of an .xlsx workbook, from the XML of its parts.
namespace mnm::input {

/// What cells refer to by number.
struct SheetLookups {
    std::vector<std::string> strings;
    std::vector<bool> date_styles;
    bool dates_from_1904 = false;
};

[[nodiscard]] std::vector<std::string> read_shared_strings(Source& xml);
/// For each cell style whether it shows a date or time, which is all that tells one from a number.
[[nodiscard]] std::vector<bool> read_date_styles(Source& xml);
/// False, with the table untouched, if the sheet is empty.
[[nodiscard]] bool read_sheet(Source& xml, const SheetLookups& lookups, const ReadOptions& options, RawTable& table);

}  // namespace mnm::input
