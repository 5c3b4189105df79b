#pragma once

#include <string>
#include <utility>
#include <vector>

#include "data/dataset.hpp"
#include "input/table/raw_table.hpp"

namespace mnm::input {

/// The columns that say whose each row is and when it was measured, as the user named them. Any may be empty.
struct OccasionColumns {
    std::string person;
    std::string day;
    std::string beep;
    std::string time;
    bool lagged = false;  ///< Whether rows need a place, even if no column is named...
    bool timed = false;   ///< ...or a time.

    /// Each option that was given, such as "--person", with its column.
    [[nodiscard]] std::vector<std::pair<const char*, std::string>> given() const;
};

/// Reads them for all rows of the table, so that a row which is dropped later leaves a gap. People and days may be any
/// labels; beeps are whole numbers or dates; times are numbers, or ISO dates and times, which count in days. Without
/// beeps a row's place is its position among its person's rows, and without times its time is its rank by day and
/// place. Throws an InputError for a value that is none of these.
[[nodiscard]] Occasions read_occasions(const RawTable& table, const OccasionColumns& columns);

}  // namespace mnm::input
