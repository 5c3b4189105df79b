#pragma once

#include <cstddef>

namespace mnm {

/// Who is asked when. In a power analysis, `people` or `days` is 0, and the sizes of the samples count that one.
struct DiaryDesign {
    std::size_t people = 0;
    std::size_t days = 0;
    std::size_t beeps =
        0;              ///< Prompts a day; 0 if the rows are no diary. Lags cross nights only if there is one a day.
    double missed = 0;  ///< The chance that a prompt goes unanswered, and so has no row.

    void fields(auto& visit) { visit(people, days, beeps, missed); }
};

}  // namespace mnm
