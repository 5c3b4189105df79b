#pragma once

#include <optional>
#include <string>
#include <vector>

#include "data/dataset.hpp"
#include "input/table/raw_table.hpp"

namespace mnm::input {

struct Typing {
    VariableType type = VariableType::gaussian;
    std::string unusable;  ///< "dates", "free text" and the like; empty if the column can be used.
    std::string reason;    ///< Follows the column's name in a message, with the remedies other than --exclude.
    std::vector<std::string> codes;  ///< The words to declare missing, if that is the best way to make it usable.
};

/// Numbers are Gaussian, and a factor or a text with few distinct values is categorical, unless the user declared a
/// type. A mixture of numbers and words is never made categorical unasked.
[[nodiscard]] Typing find_type(const RawTable& table, const RawColumn& column, std::optional<VariableType> declared);

/// The distinct cells that are not missing: numbers ascending, then texts in alphabetical order.
[[nodiscard]] std::vector<double> distinct_cells(const RawColumn& column);
/// For each cell its place among the `distinct` ones, or -1.
[[nodiscard]] std::vector<int> cell_indices(const RawColumn& column, const std::vector<double>& distinct);
/// A different label for each of the `distinct` cells.
[[nodiscard]] std::vector<std::string> category_labels(const RawColumn& column, const std::vector<double>& distinct);

/// A complete column as categories, of which the `reference` (a label or a number) comes first.
[[nodiscard]] Column to_categories(const RawColumn& column, const std::optional<std::string>& reference);

}  // namespace mnm::input
