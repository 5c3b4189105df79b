#include "input/table/raw_table.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace mnm::input {

bool RawColumn::is_doubtful() const {
    return !doubt.empty() &&
           std::count_if(cells.begin(), cells.end(), is_number) > std::count_if(cells.begin(), cells.end(), is_text);
}

std::string RawColumn::label(double cell) const {
    if (is_missing(cell)) return "";
    if (is_text(cell)) return texts.at(text_index(cell));
    const auto found = labels.find(cell);
    return found != labels.end() ? found->second : fmt::format("{}", cell + 0.0);
}

std::vector<std::string> RawTable::names() const {
    std::vector<std::string> all;
    all.reserve(columns.size());
    for (const RawColumn& column : columns) all.push_back(column.name);
    return all;
}

std::string RawTable::place(std::size_t row) const {
    const auto after = lines.upper_bound(row);
    if (after == lines.begin()) return fmt::format("row {}", row + 1);
    const auto& [from, line] = *std::prev(after);
    return fmt::format("row {} ({} {})", row + 1, line_word, line + (row - from));
}

void RawTable::note_declared_missing(std::size_t count) {
    if (count > 0) notes.push_back(fmt::format("Values that the file declares missing: {}.", count));
}

}  // namespace mnm::input
