#include "report/manuscript.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/text.hpp"

namespace mnm {
namespace {

std::string apa_number(double number, const Heading& format) {
    std::string text = format.style == NumberStyle::p_value && number > 0.999 ? "> 0.999" : number_text(number, format);
    const bool bounded = format.style == NumberStyle::p_value || format.style == NumberStyle::bounded;
    if (const std::size_t zero = text.find("0."); bounded && zero != std::string::npos) text.erase(zero, 1);
    return text.starts_with('-') ? "−" + text.substr(1) : text;
}

std::string apa_text(const Cell& cell, const Heading& format) {
    if (const auto* real = std::get_if<double>(&cell.value)) return std::isnan(*real) ? "" : apa_number(*real, format);
    if (const auto* whole = std::get_if<std::int64_t>(&cell.value))
        return apa_number(static_cast<double>(*whole), {"", 0});
    if (const auto* flag = std::get_if<bool>(&cell.value)) return *flag ? "Yes" : "No";
    const auto* text = std::get_if<std::string>(&cell.value);
    return text == nullptr ? "" : printable(*text);
}

/// A row of a table, read by the names of its columns.
class NamedRow {
public:
    NamedRow(const Table& table, const std::vector<Cell>& cells) : table_(&table), cells_(&cells) {}

    [[nodiscard]] const Cell& operator[](std::string_view name) const {
        static const Cell absent;
        const std::size_t column = table_->column(name);
        return column < cells_->size() ? (*cells_)[column] : absent;
    }

    [[nodiscard]] std::string text(const Heading& source) const {
        if (source.name == "effect") return effect("variable_", "");
        if (source.name == "other_effect") return effect("other_", "other_");
        std::string own = apa_text((*this)[source.name], source);
        if (source.name != "lower" || own.empty()) return own;
        return fmt::format("[{}, {}]", own, apa_text((*this)["upper"], source));
    }

    [[nodiscard]] bool is_moderation() const { return !text(is_arrow() ? "variable_2" : "variable_3").empty(); }
    [[nodiscard]] std::string kind() const {
        return is_moderation() ? "Moderation effects" : is_arrow() ? "Lagged effects" : "Pairwise effects";
    }

    /// What a reader must know about this row's effect.
    [[nodiscard]] std::vector<std::string> cautions() const {
        std::vector<std::string> found;
        if (text("doubtful") == "Yes") found.emplace_back("Doubtful: a curved relation can explain the moderation.");
        if (text("conflict") == "Yes") found.emplace_back("The regressions disagree on the sign.");
        if (text("sign") == "0") found.emplace_back("The effect has no sign, and its weight is a size.");
        return found;
    }

private:
    [[nodiscard]] bool is_arrow() const { return !text("response").empty(); }

    /// See `effect_headings`. A test's lagged edge has no response, but leads to its second variable.
    [[nodiscard]] std::string effect(const std::string& variable, const std::string& prefix) const {
        std::vector<std::string> names{text(variable + "1"), text(variable + "2"), text(variable + "3")};
        std::erase(names, "");
        const double lag = (*this)[prefix + "lag"].number();
        return (is_arrow() ? join(names, " × ") + " → " + text(prefix + "response")
                           : join(names, lag > 0 ? " → " : " – ")) +
               (lag > 1 ? fmt::format(" (lag {})", lag) : "");
    }

    const Table* table_;
    const std::vector<Cell>* cells_;
};

/// The place of an item in a list, to which it is added if it is new.
template <class T>
std::size_t place_in(std::vector<T>& list, const T& item) {
    const auto place = static_cast<std::size_t>(std::ranges::find(list, item) - list.begin());
    if (place == list.size()) list.push_back(item);
    return place;
}

std::string section_of(const Manuscript& manuscript, const NamedRow& row) {
    const auto& [source, heading, meaning] = manuscript.sections;
    return source.name.empty() ? "" : source.name == "effect" ? row.kind() : heading + row.text(source);
}

/// Sections come in the table's order, but moderation comes first.
std::vector<NamedRow> rows_in_order(const Manuscript& manuscript) {
    std::vector<std::string> sections{"Moderation effects"};
    std::multimap<std::pair<std::size_t, double>, NamedRow> ranked;
    for (const std::vector<Cell>& cells : manuscript.table.rows) {
        const NamedRow row(manuscript.table, cells);
        const double size = manuscript.largest_first.empty() ? 0 : std::abs(row[manuscript.largest_first].number());
        ranked.emplace(std::pair(place_in(sections, section_of(manuscript, row)), std::fmin(-size, 0)), row);
    }
    std::vector<NamedRow> rows;
    rows.reserve(ranked.size());
    for (const auto& [rank, row] : ranked) rows.push_back(row);
    return rows;
}

/// The columns of a matrix. Those that hold weights bear the names of variables.
std::vector<ManuscriptColumn> matrix_columns(const Manuscript& manuscript) {
    std::vector<ManuscriptColumn> columns;
    for (const Heading& heading : manuscript.table.headings) {
        if (manuscript.sections.source.name.empty() || heading.name != manuscript.sections.source.name)
            columns.push_back({heading, columns.empty() ? "Variable" : printable(heading.name)});
    }
    return columns;
}

}  // namespace

Manuscript plain_manuscript(const std::string& name, Table table) {
    Manuscript manuscript{.table = std::move(table),
                          .title = heading_text(name),
                          .method = "The columns are those of the exported table, to three significant digits."};
    for (const Heading& heading : manuscript.table.headings)
        manuscript.columns.push_back({{heading.name, NumberStyle::significant}, heading_text(heading.name)});
    return manuscript;
}

PrintedTable printed(const Manuscript& manuscript) {
    const std::vector<NamedRow> rows = rows_in_order(manuscript);
    const bool matrix = manuscript.columns.empty();
    const bool spread = !manuscript.across.name.empty() && !rows.empty();
    std::vector<ManuscriptColumn> columns = matrix ? matrix_columns(manuscript) : manuscript.columns;
    const auto is_empty = [&](const ManuscriptColumn& column) {
        return std::ranges::all_of(rows, [&](const NamedRow& row) { return row.text(column.source).empty(); });
    };
    if (rows.empty()) {
        columns.resize(std::min<std::size_t>(columns.size(), 2));
    } else if (!matrix) {
        std::erase_if(columns, is_empty);
    }
    const bool of_effects = !matrix && columns.front().source.name == "effect";

    PrintedTable table;
    std::vector<std::string> meanings;
    for (const auto& [source, heading, meaning] : columns) {
        const auto has_number = [&name = source.name](const NamedRow& row) { return !std::isnan(row[name].number()); };
        table.columns.push_back(
            {heading, !matrix, (matrix || source.name != "lower") && std::ranges::any_of(rows, has_number)});
        if (!meaning.empty()) place_in(meanings, meaning);
    }
    table.meanings = join(meanings, " ");

    const std::size_t fixed = columns.size() - (spread ? 1 : 0);
    table.columns.resize(fixed);
    std::vector<decltype(Cell::value)> levels;
    for (const std::vector<Cell>& cells : manuscript.table.rows) {
        const NamedRow row(manuscript.table, cells);
        if (spread && fixed + place_in(levels, row[manuscript.across.name].value) == table.columns.size())
            table.columns.push_back({row.text(manuscript.across), false, true, columns.back().heading});
    }
    std::map<std::vector<std::string>, std::size_t> lines;
    for (const NamedRow& row : rows) {
        std::vector<std::string> texts{section_of(manuscript, row)};
        for (std::size_t j = 0; j < fixed; ++j) {
            const Heading& source = columns[j].source;
            const bool zero = matrix && row[source.name].number() == 0;
            texts.push_back(zero ? "" : matrix ? apa_text(row[source.name], source) : row.text(source));
        }
        const std::size_t line = spread ? lines.emplace(texts, lines.size()).first->second : table.rows.size();
        if (line == table.rows.size()) {
            table.rows.push_back({texts.front()});
            for (std::size_t j = 0; j < fixed; ++j) table.rows.back().cells.push_back({texts[j + 1]});
        }
        std::vector<PrintedCell>& cells = table.rows[line].cells;
        for (const std::string& caution : of_effects ? row.cautions() : std::vector<std::string>{}) {
            const auto mark = static_cast<char>('a' + place_in(table.footnotes, caution));
            if (cells[0].marks.find(mark) == std::string::npos) cells[0].marks += mark;
        }
        cells.resize(table.columns.size());
        if (spread)
            cells[fixed + place_in(levels, row[manuscript.across.name].value)].text = row.text(columns.back().source);
    }
    return table;
}

}  // namespace mnm
