#include "input/table/raw_table.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace mnm::input {

bool RawColumn::is_doubtful() const {
    return !doubt.empty() &&
           std::count_if(cells.begin(), cells.end(), is_number) > std::count_if(cells.begin(), cells.end(), is_text);
}

bool RawColumn::is_constant() const {
    const auto first = std::ranges::find_if_not(cells, is_missing);
    return std::all_of(first, cells.end(), [&](double cell) {
        return is_missing(cell) || cell == *first || (is_text(cell) && text_index(cell) == text_index(*first));
    });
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

RawColumn* RawTable::find(const std::string& name) {
    const auto found = std::ranges::find(columns, name, &RawColumn::name);
    return found == columns.end() ? nullptr : &*found;
}

void RawTable::keep_rows(const std::vector<std::size_t>& rows) {
    rows_left_out += this->rows() - rows.size();
    std::vector<std::size_t> places;
    places.reserve(rows.size());
    for (const std::size_t row : rows) places.push_back(file_row(row));
    origins = std::move(places);
    for (RawColumn& column : columns) {
        for (std::size_t i = 0; i < rows.size(); ++i) column.cells[i] = column.cells[rows[i]];
        column.cells.resize(rows.size());
    }
}

std::string RawTable::place(std::size_t row) const {
    row = file_row(row);
    const auto after = lines.upper_bound(row);
    if (after == lines.begin()) return fmt::format("row {}", row + 1);
    const auto& [from, line] = *std::prev(after);
    return fmt::format("row {} ({} {})", row + 1, line_word, line + (row - from));
}

void RawTable::note_declared_missing(std::size_t count) {
    if (count > 0) notes.push_back(fmt::format("Values that the file declares missing: {}.", count));
}

}  // namespace mnm::input
