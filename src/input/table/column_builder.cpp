#include "input/table/column_builder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "data/names.hpp"
#include "input/table/limits.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

const char* mark_word(char mark) {
    return mark == ',' ? "comma" : "point";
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
    const auto proofs = [&](char mark) {
        return std::count_if(builders.begin(), builders.end(), [&](auto& each) { return each.use_of(mark).proven; });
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
