#include "input/table/tidy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "base/error.hpp"
#include "data/names.hpp"
#include "input/stream/encoding.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// Makes texts printable UTF-8 on one line, and remembers the first that was not UTF-8.
struct TextCleaner {
    std::string first_recoded;

    /// Whether the text changed.
    bool operator()(std::string& text) {
        const auto plain = [](char letter) { return letter >= ' ' && letter <= '~'; };
        if (!text.starts_with('\'') && trimmed(text) == text && std::all_of(text.begin(), text.end(), plain))
            return false;
        const bool foreign = !is_utf8(text);
        std::string clean = foreign ? to_utf8(text, "WINDOWS-1252") : text;
        std::replace_if(
            clean.begin(), clean.end(), [](unsigned char byte) { return std::iscntrl(byte) != 0; }, ' ');
        clean = std::string(trimmed(clean));
        // The apostrophe with which spreadsheets, and our own CSV, keep a text from becoming a formula.
        if (clean.starts_with('\'') && clean.find_first_of("=+-@") == 1 && !clean.ends_with('\'')) clean.erase(0, 1);
        if (foreign && first_recoded.empty()) first_recoded = clean;
        return std::exchange(text, clean) != clean;
    }
};

/// Cleaning can make two texts equal.
void merge_equal_texts(RawColumn& column) {
    std::unordered_map<std::string_view, double> cells;
    std::vector<double> replacements;
    replacements.reserve(column.texts.size());
    for (const std::string& text : column.texts) {
        const double own = spells_missing(text) ? missing_cell : text_cell(replacements.size());
        replacements.push_back(cells.emplace(text, own).first->second);
    }
    for (double& cell : column.cells) {
        if (is_text(cell)) cell = replacements[text_index(cell)];
    }
}

void clean_texts(RawTable& table) {
    TextCleaner clean;
    for (RawColumn& column : table.columns) {
        clean(column.name);
        clean(column.text);
        for (auto& [value, label] : column.labels) clean(label);
        bool changed = false;
        for (std::string& text : column.texts) changed = clean(text) || changed;
        if (changed) merge_equal_texts(column);
    }
    if (clean.first_recoded.empty()) return;
    for (auto& [aspect, value] : table.reading) {
        if (aspect == "encoding") value = "Windows-1252";
    }
    table.notes.push_back(
        fmt::format("The text is not UTF-8 and was read as Windows-1252. If {} looks wrong, name "
                    "the encoding with --encoding.",
                    excerpt(clean.first_recoded)));
}

/// Unnamed (or named as readr and pandas name such a column), with a different word or whole number in every row.
bool holds_row_names(const RawColumn& column) {
    if (!column.name.empty() && column.name != "...1" && column.name != "Unnamed: 0") return false;
    std::vector<std::uint64_t> cells;
    cells.reserve(column.cells.size());
    for (const double cell : column.cells) {
        if (is_missing(cell) || (is_number(cell) && cell != std::floor(cell))) return false;
        cells.push_back(std::bit_cast<std::uint64_t>(cell));
    }
    std::sort(cells.begin(), cells.end());
    return std::adjacent_find(cells.begin(), cells.end()) == cells.end();
}

void name_uniquely(RawTable& table) {
    const std::vector<std::string> given = table.names();
    std::unordered_set<std::string> taken(given.begin(), given.end());
    std::unordered_map<std::string, std::size_t> uses;
    std::vector<std::string> unnamed;
    std::vector<std::string> renamed;
    for (std::size_t j = 0; j < given.size(); ++j) {
        const std::string stem = given[j].empty() ? fmt::format("V{}", j + 1) : given[j];
        std::size_t& count = uses[given[j].empty() ? "\n" + stem : stem];
        if (++count == 1 && !given[j].empty()) continue;
        std::string& name = table.columns[j].name;
        name = count == 1 ? stem : fmt::format("{}_{}", stem, count);
        while (!taken.insert(name).second) name = fmt::format("{}_{}", stem, ++count);
        if (given[j].empty()) {
            unnamed.push_back(name);
        } else {
            renamed.push_back(fmt::format("{} (column {}) is now {}", excerpt(stem), j + 1, excerpt(name)));
        }
    }
    if (!unnamed.empty()) {
        table.warnings.push_back(fmt::format("columns without a name are called {}.", first_few(unnamed)));
    }
    if (!renamed.empty()) {
        table.warnings.push_back(fmt::format("duplicated column names were made distinct: {}.", first_few(renamed)));
    }
}

}  // namespace

void tidy_table(RawTable& table, const ReadOptions& options) {
    if (table.rows() == 0) throw InputError("it has no rows of data. It needs a row for each person or occasion.");
    clean_texts(table);
    std::erase_if(table.columns, [](const RawColumn& column) {
        return column.name.empty() && std::all_of(column.cells.begin(), column.cells.end(), is_missing);
    });
    if (!table.columns.empty() && (options.row_names ? *options.row_names : holds_row_names(table.columns.front()))) {
        table.columns.erase(table.columns.begin());
        table.reading.emplace_back("row names", "in the first column, which is left out");
        if (!options.row_names) {
            table.notes.emplace_back("Left out the unnamed first column as row names (--row-names no keeps it).");
        }
    }
    if (table.columns.empty()) throw InputError("it has no columns of data.");
    name_uniquely(table);
}

}  // namespace mnm::input
