#include "input/table/table_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "input/table/limits.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// R's write.table gives the column of row names no field in the header. As a lost name or an unquoted separator looks
/// much the same, the names must be as R writes them: in quotes and all different, or counting from 1.
bool lacks_row_names_field(const Record& header, std::span<const Record> data) {
    std::set<std::string_view> seen;
    bool last_filled = false;
    for (const Record& record : data) {
        const Field& first = record.fields.front();
        if (record.fields.size() != header.fields.size() + 1 || !seen.insert(first.text).second) return false;
        if (first.quoted ? first.number != std::floor(first.number) : first.text != std::to_string(seen.size()))
            return false;
        last_filled = last_filled || record.extent() == record.fields.size();
    }
    return last_filled;
}

}  // namespace

TableBuilder::TableBuilder(RawTable& table, const Sample& sample, const ReadOptions& options, Rows rows)
    : table_(table), shape_(rows) {
    if (sample.records.empty()) {
        throw InputError(options.skip ? "it is empty below the lines that --skip leaves out." : "it is empty.");
    }
    const Layout layout = find_layout(sample, options);
    const std::span<const Record> records = sample.records;
    const auto data = records.subspan(std::min(layout.titles + layout.header_rows, records.size()));
    const Record& first = records[layout.titles];
    empty_rows_ = std::ranges::count_if(sample.empty_lines, [&](std::size_t line) { return line > first.line; });
    if (layout.titles > 0) {
        table.notes.push_back(fmt::format("Skipped {} above the table, which starts in {} {} (--skip overrides this).",
                                          counted(layout.titles, "title row"), table.line_word, first.line));
    }
    if (layout.header_rows > 1 && !options.header_rows) {
        table.notes.push_back(fmt::format("Skipped {} below the names (--header-rows overrides this).",
                                          counted(layout.header_rows - 1, "extra header row")));
    }
    if (layout.header_rows > 0) {
        table.reading.emplace_back("names", fmt::format("in {} {}", table.line_word, first.line));
        if (!options.header_rows && 2 * first.count(Field::Kind::number) >= first.filled()) {
            table.warnings.push_back(
                fmt::format("{} {} was read as the header, though it holds numbers. If it is data, "
                            "give --header-rows 0; --header-rows 1 confirms the reading.",
                            table.line_word, first.line));
        }
        name_columns(first, data, sample.usual_width(), options.row_names == true);
        if (layout.header_rows > 1 && layout.titles + 1 < records.size()) describe_columns(records[layout.titles + 1]);
    } else {
        table.reading.emplace_back("names", "no header");
        required_ = sample.usual_width();
        columns_.resize(required_);
        for (std::size_t j = 0; j < columns_.size(); ++j) columns_[j].column.name = fmt::format("V{}", j + 1);
        if (!options.header_rows) {
            table.warnings.emplace_back(
                "the first row looks like data, not like a header, so the columns are named "
                "V1, V2 and so on. If it does hold names, give --header-rows 1; "
                "--header-rows 0 confirms the reading.");
        }
    }
    for (const Record& record : data) add(record);
}

void TableBuilder::name_columns(const Record& header, std::span<const Record> data, std::size_t width, bool row_names) {
    std::vector<std::string> names;
    names.reserve(header.fields.size() + 1);
    for (const Field& field : header.fields) names.push_back(field.text);
    // NumPy writes its header as a comment.
    if (names.front() == "#" && names.size() == width + 1) {
        names.erase(names.begin());
    } else if (names.front().starts_with("# ")) {
        names.front().erase(0, 2);
    } else if (shape_ == Rows::equal && (row_names ? names.size() + 1 == width : lacks_row_names_field(header, data))) {
        if (!row_names) {
            table_.warnings.push_back(
                fmt::format("the header has one field fewer than the rows, as when R writes row "
                            "names, so {} names the second column. --row-names yes confirms this.",
                            excerpt(names.front())));
        }
        names.emplace(names.begin());
    }
    columns_.resize(names.size());
    for (std::size_t j = 0; j < names.size(); ++j) {
        if (!names[j].empty()) required_ = j + 1;
        columns_[j].column.name = std::move(names[j]);
    }
}

/// The second row of a header holds the questions, or the parts of a question whose name stands only above the first.
void TableBuilder::describe_columns(const Record& second) {
    const auto part = [&](std::size_t j) {
        const std::string& text = second.at(j).text;
        return is_filler(text) || marks_gap(text) || text.starts_with("{\"ImportId\"") ? std::string() : text;
    };
    std::string question;
    for (std::size_t j = 0; j < columns_.size(); ++j) {
        RawColumn& column = columns_[j].column;
        const bool continued = j + 1 < columns_.size() && columns_[j + 1].column.name.empty() && !part(j + 1).empty();
        if (!column.name.empty()) question = column.name;
        if (part(j).empty() || part(j) == column.name) continue;
        column.text = part(j);
        if (!question.empty() && (column.name.empty() || continued)) {
            column.name = part(j);
            column.text = fmt::format("{} - {}", question, part(j));
        }
    }
}

void TableBuilder::reserve(std::size_t rows) {
    if (rows * columns_.size() > most_cells) return;
    for (ColumnBuilder& builder : columns_) builder.column.cells.reserve(rows);
}

void TableBuilder::add(const Record& record) {
    if (shape_ == Rows::ragged && record.fields.size() > columns_.size()) {
        check_table_size(rows_, record.fields.size());
        while (columns_.size() < record.fields.size()) columns_.emplace_back().column.cells.assign(rows_, missing_cell);
    }
    for (std::size_t j = 0; j < record.fields.size(); ++j) {
        if (record.fields[j].typed) {
            columns_[j].add_number(record.fields[j].number);
        } else {
            add_text(j, record.fields[j].text);
        }
    }
    end_row(record.fields.size(), record.line);
}

void TableBuilder::add_text(std::size_t column, std::string_view text) {
    text = trimmed(text);
    blanks_ += text.empty() ? 1 : 0;
    if (column < columns_.size()) {
        columns_[column].add_text(text);
    } else {
        check_table_size(0, column + 1);
        overlong_ = overlong_ || !text.empty();
    }
}

void TableBuilder::end_row(std::size_t fields, std::size_t line) {
    if (std::exchange(blanks_, 0) == fields) {
        for (std::size_t j = 0; j < std::min(fields, columns_.size()); ++j) columns_[j].column.cells.pop_back();
        ++empty_rows_;
    } else {
        if (overlong_ || (shape_ == Rows::equal && fields < required_)) refuse_row(fields, line);
        for (std::size_t j = fields; j < columns_.size(); ++j) columns_[j].column.cells.push_back(missing_cell);
        if (line != next_line_) table_.lines.emplace_hint(table_.lines.end(), rows_, line);
        next_line_ = line + 1;
        ++rows_;
    }
    check_table_size(rows_ + empty_rows_, 0);
    check_table_size(rows_, columns_.size());
}

void TableBuilder::refuse_row(std::size_t fields, std::size_t line) const {
    throw InputError(fmt::format(
        "line {} has {}, but the table has {}. {} If the file was misread, give --separator, --skip or --header-rows.",
        line, counted(fields, "field"), counted(overlong_ ? columns_.size() : required_, "column"),
        overlong_
            ? "A text or a decimal comma that contains the separator must be in quotes; row names need --row-names yes."
            : "Complete the line, or delete it if it is a note or was cut short."));
}

char TableBuilder::finish(const DecimalRule& rule) {
    if (empty_rows_ > 0) table_.reading.emplace_back("skipped", counted(empty_rows_, "empty row"));
    return ColumnBuilder::finish(columns_, rule, table_);
}

}  // namespace mnm::input
