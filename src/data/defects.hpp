#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "data/dataset.hpp"

namespace mnm {

inline constexpr std::size_t fewest_rows = 5;

/// A reason why a set of rows cannot be fitted.
struct Defect {
    std::string cause;    ///< Short and the same for every draw that has it: "'age' is constant".
    std::string message;  ///< For the user, with the remedy.
    std::string column;   ///< The one to blame, if any.
};

/// The first of: too few rows, a constant or duplicated column, a category seen fewer than twice, a negative or
/// fractional count, a value outside its transform's domain, unusable weights. A column with gaps is judged by
/// its observed values. Linear in the size of the data.
[[nodiscard]] std::optional<Defect> find_defect(const Dataset& data);
/// All of them, with at most one for each column.
[[nodiscard]] std::vector<Defect> find_defects(const Dataset& data);

}  // namespace mnm
