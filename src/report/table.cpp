#include "report/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <cctype>
#include "base/text.hpp"
#include "report/width.hpp"

namespace mnm {
namespace {

std::string cell_text(const Cell& cell, const Heading& heading) {
    if (const auto* text = std::get_if<std::string>(&cell.value)) return printable(*text);
    if (const auto* real = std::get_if<double>(&cell.value)) {
        std::string text = std::isnan(*real) ? "" : number_text(*real, heading);
        std::erase(text, ' ');  // On a terminal, spaces separate the columns.
        return text;
    }
    if (const auto* integer = std::get_if<std::int64_t>(&cell.value)) return std::to_string(*integer);
    if (const auto* flag = std::get_if<bool>(&cell.value)) return *flag ? "yes" : "no";
    return "";
}

/// Booleans and infinities are spelt so that both R and pandas read them as such.
std::string cell_csv(const Cell& cell) {
    if (const auto* text = std::get_if<std::string>(&cell.value)) return csv_field(*text);
    if (const auto* flag = std::get_if<bool>(&cell.value)) return *flag ? "TRUE" : "FALSE";
    if (const auto* real = std::get_if<double>(&cell.value); real != nullptr && !std::isnan(*real)) {
        if (std::isinf(*real)) return *real > 0 ? "Inf" : "-Inf";
        return *real == 0 ? "0" : fmt::format("{}", *real);
    }
    return cell_text(cell, "");
}

/// A label such as "-1", which a spreadsheet reads as the number that it is.
bool is_signed_number(std::string_view text) {
    return text.size() > 1 && (text[0] == '-' || text[0] == '+') &&
           text.find_first_not_of("0123456789.", 1) == std::string_view::npos;
}

}  // namespace

double Cell::number() const {
    if (const auto* integer = std::get_if<std::int64_t>(&value)) return static_cast<double>(*integer);
    const auto* real = std::get_if<double>(&value);
    return real == nullptr ? NAN : *real;
}

std::size_t Table::column(std::string_view name) const {
    return std::ranges::find(headings, name, &Heading::name) - headings.begin();
}

void Table::add(std::vector<Cell> row) {
    if (row.size() != headings.size()) throw std::logic_error("a row does not match the headings of its table");
    rows.push_back(std::move(row));
}

std::string to_text(const Table& table) {
    std::vector<std::vector<std::string>> columns;
    std::vector<bool> to_the_right;
    for (std::size_t column = 0; column < table.headings.size(); ++column) {
        std::vector<std::string> texts{printable(table.headings[column].name)};
        bool numeric = false;
        bool filled = table.rows.empty();
        for (const std::vector<Cell>& row : table.rows) {
            const auto& value = row[column].value;
            texts.push_back(cell_text(row[column], table.headings[column]));
            numeric = numeric || std::holds_alternative<double>(value) || std::holds_alternative<std::int64_t>(value);
            filled = filled || !texts.back().empty();
        }
        if (!filled) continue;
        columns.push_back(std::move(texts));
        to_the_right.push_back(numeric);
    }
    fit_to_width(columns, terminal_width());
    std::vector<std::string> lines(table.rows.size() + 1);
    for (std::size_t column = 0; column < columns.size(); ++column) {
        const std::vector<std::string>& texts = columns[column];
        std::size_t width = 0;
        for (const std::string& text : texts) width = std::max(width, display_width(text));
        for (std::size_t i = 0; i < texts.size(); ++i) {
            const std::string padding(width - display_width(texts[i]), ' ');
            lines[i] += "  " + (to_the_right[column] ? padding + texts[i] : texts[i] + padding);
        }
    }
    std::string text;
    for (std::string& line : lines) {
        line.erase(line.find_last_not_of(' ') + 1);
        if (!line.empty()) text += line + "\n";
    }
    return text;
}

std::string to_csv(const Table& table) {
    std::string text;
    const auto append_line = [&](const auto& items, const auto& field) {
        for (std::size_t i = 0; i < items.size(); ++i) (text += i > 0 ? "," : "") += field(items[i]);
        text += '\n';
    };
    append_line(table.headings, [](const Heading& heading) { return csv_field(heading.name); });
    for (const std::vector<Cell>& row : table.rows) append_line(row, cell_csv);
    return text;
}

std::string csv_field(std::string_view text) {
    const std::size_t start = text.find_first_not_of(' ');
    const bool formula = start != std::string_view::npos && text.find_first_of("=+-@\t\r", start) == start &&
                         !is_signed_number(text.substr(start));
    // Where the separator is a semicolon or a tab, an unquoted one would start a new cell.
    if (!formula && text.find_first_of(",;\t\"\r\n") == std::string_view::npos) return std::string(text);
    std::string field = formula ? "\"'" : "\"";
    for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
    return field + '"';
}

std::string printable(std::string_view text) {
    std::string shown;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const auto byte = static_cast<unsigned char>(text[i]);
        const bool high_control = byte == 0xC2 && i + 1 < text.size() && (text[i + 1] & 0xE0) == 0x80;
        shown += byte < 0x20 || byte == 0x7F || high_control ? ' ' : text[i];
        if (high_control) ++i;
    }
    return shown;
}

std::string wrapped(std::string_view text, std::size_t indent) {
    constexpr std::size_t line_width = 100;
    std::string lines;
    std::size_t used = 0;
    for (const std::string& word : split(printable(text), ' ')) {
        const std::size_t width = display_width(word);
        if (used > 0 && used + 1 + width > line_width) {
            lines += '\n';
            used = 0;
        }
        const std::size_t gap = used == 0 ? indent : 1;
        lines.append(gap, ' ').append(word);
        used += gap + width;
    }
    return lines + '\n';
}

std::string fact(std::string_view name, std::string_view text) {
    constexpr std::size_t indent = 14;
    return text.empty() ? "" : fmt::format("  {:<{}}{}", name, indent - 2, wrapped(text, indent).substr(indent));
}

std::string decimal(double number, int decimals) {
    std::string text = fmt::format("{:.{}f}", number, decimals);
    if (text.find_first_not_of("-0.") == std::string::npos && text.starts_with('-')) text.erase(0, 1);
    return text;
}

std::string number_text(double number, const Heading& heading) {
    if (heading.style == NumberStyle::p_value && number < 0.001) return "< 0.001";
    if (heading.style != NumberStyle::significant || !std::isfinite(number)) return decimal(number, heading.decimals);
    // A sum that should be whole, or zero, can be off by its rounding.
    if (std::abs(number - std::round(number)) < 1e-12) return decimal(number, 0);
    const double rounded_up = 1.0005 * std::abs(number);  // 0.9996 reads 1.00.
    return decimal(number, std::max(0, 2 - static_cast<int>(std::floor(std::log10(rounded_up)))));
}

std::string heading_text(std::string_view key) {
    std::string text(key);
    std::replace(text.begin(), text.end(), '_', ' ');
    if (!text.empty()) text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
    return text;
}

}  // namespace mnm
