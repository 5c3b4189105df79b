#include "input/table/column_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "data/names.hpp"
#include "input/table/limits.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

const char* mark_word(char mark) {
    return mark == ',' ? "comma" : "point";
}

/// Whether every number with a decimal comma could be two ticked boxes, as 1,3 is, of which others ticked only one.
/// Halves alone are taken for halves.
bool could_be_ticks(const RawColumn& column) {
    double last_box = 0;
    double last_second = 0;
    bool only_halves = true;
    for (const double cell : column.cells) {
        if (!is_number(cell)) continue;
        const double first = std::floor(cell);
        if (first < 1 || first > 30) return false;
        if (cell == first) {
            last_box = std::max(last_box, cell);
            continue;
        }
        const double hundredths = std::round(100 * (cell - first));
        const bool one_digit = std::fmod(hundredths, 10) == 0 && hundredths > 10 * first;
        const double second = one_digit ? hundredths / 10 : hundredths;
        if (second <= first || std::abs(first + hundredths / 100 - cell) > 1e-9) return false;
        last_second = std::max(last_second, second);
        only_halves = only_halves && second == 5;
    }
    return last_box > 0 && last_second > 0 && last_second <= last_box + 3 && !only_halves;
}

}  // namespace

void ColumnBuilder::add_text(std::string_view text) {
    text = trimmed(text);
    if (spells_missing(text)) {
        column.cells.push_back(missing_cell);
    } else if (const auto number = spelt_number(text)) {
        if (number->mark != 0) {
            MarkUse& use = use_of(number->mark);
            if (use.count++ == 0) use = {1, false, column.cells.size(), std::string(text)};
            if (!number->grouped) {
                use.proven = true;
                proven_mark_ = number->mark;
            }
        }
        column.cells.push_back(number->value);
    } else {
        auto known = indices_.find(text);
        if (known == indices_.end()) {
            check_cell_size(text.size());
            known = indices_.emplace(text, indices_.size()).first;
        }
        column.cells.push_back(text_cell(known->second));
    }
}

std::string ColumnBuilder::doubt(std::optional<char> decimal, const DecimalRule& rule, const RawTable& table) {
    for (const char mark : {',', '.'}) {
        const MarkUse& use = use_of(mark);
        if (use.count == 0 || decimal == mark) continue;
        const std::string found = fmt::format("holds {} in {}", excerpt(use.first_text), table.place(use.first_row));
        if (column.ticks) {
            return fmt::format("{}, which looks like several ticked boxes. Export a column for each box{}", found,
                               decimal ? "" : ", or give --decimal comma if it is a number");
        }
        if (decimal) {
            return fmt::format(
                "{}, but the decimal mark is a {}{}. Save the numbers with one decimal mark and "
                "without thousands separators",
                found, mark_word(*decimal), rule.given ? " (--decimal)" : " elsewhere in the file");
        }
        // If every number is like 1,234, the two readings differ only in their unit.
        const std::size_t numbers = std::count_if(column.cells.begin(), column.cells.end(), is_number);
        if (use.count == numbers || (mark == '.' && rule.points_certain)) continue;
        return fmt::format(
            "{0}, where the {1} may be a decimal mark or a thousands separator. Give --decimal {1} "
            "if it is decimal, or else save the file without thousands separators",
            found, mark_word(mark));
    }
    return "";
}

char ColumnBuilder::finish(std::vector<ColumnBuilder>& builders, const DecimalRule& rule, RawTable& table) {
    for (ColumnBuilder& each : builders) {
        each.column.ticks =
            rule.given != ',' && each.use_of(',').proven && each.use_of('.').count == 0 && could_be_ticks(each.column);
    }
    const auto proofs = [&](char mark) {
        return std::ranges::count_if(builders,
                                     [&](auto& each) { return each.use_of(mark).proven && !each.column.ticks; });
    };
    const auto points = proofs('.');
    const auto commas = proofs(',');
    std::optional<char> decimal = rule.given;
    if (!decimal && points + commas > 0) decimal = points == commas ? rule.usual : points > commas ? '.' : ',';

    char taken = decimal.value_or('.');
    std::vector<std::string> unsure;
    for (ColumnBuilder& builder : builders) {
        RawColumn& column = builder.column;
        if (column.doubt.empty()) column.doubt = builder.doubt(decimal, rule, table);
        if (!decimal && column.doubt.empty()) {
            const bool comma = builder.use_of(',').count > 0;
            if (comma) taken = ',';
            if (comma || (builder.use_of('.').count > 0 && !rule.points_certain))
                unsure.push_back(excerpt(column.name));
        }
        column.texts.resize(builder.indices_.size());
        while (!builder.indices_.empty()) {
            auto entry = builder.indices_.extract(builder.indices_.begin());
            column.texts[entry.mapped()] = std::move(entry.key());
        }
        table.columns.push_back(std::move(column));
    }
    if (!unsure.empty()) {
        table.warnings.push_back(fmt::format(
            "every number in {0} has three digits after a {1}, which was read as a decimal mark. If it separates "
            "thousands, values are 1000 times too small. --decimal {1} confirms the reading.",
            first_few(unsure), mark_word(taken)));
    }
    return taken;
}

}  // namespace mnm::input
