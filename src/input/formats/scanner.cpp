#include "input/formats/scanner.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <cstring>

#include "base/error.hpp"
#include "input/table/limits.hpp"
#include "input/table/table_builder.hpp"

namespace mnm::input {

Scanner::Scanner(Source& source, char separator) : source_(source), separator_(separator), buffer_(1 << 15) {}

bool Scanner::refill() {
    const std::size_t count = source_.read(buffer_.data(), buffer_.size());
    if (std::memchr(buffer_.data(), '\0', count) != nullptr) {
        throw InputError(
            "it holds binary data: it is damaged, or in a format that mnm does not read. Save it as CSV, "
            ".xlsx, .sav, .dta, .rds or HDF5.");
    }
    at_ = buffer_.data();
    end_ = at_ + count;
    bytes_read_ += count;
    return count > 0;
}

void Scanner::skip_spaces() {
    while (peek() == ' ' || (peek() == '\t' && separator_ != '\t')) ++at_;
}

bool Scanner::end_line() {
    const int letter = peek();
    if (letter != '\n' && letter != '\r') return false;
    ++at_;
    ++line_;
    if (letter == '\r' && peek() == '\n') ++at_;
    return true;
}

bool Scanner::next_field() {
    if (separator_ == ' ') {
        skip_spaces();
        return !end_line() && peek() != end_of_text;
    }
    if (peek() == separator_) {
        ++at_;
        return true;
    }
    end_line();
    return false;
}

void Scanner::skip_lines(std::size_t count) {
    while (line_ <= count && peek() != end_of_text) {
        if (!end_line()) ++at_;
    }
}

[[gnu::flatten]] bool Scanner::plain_number(char mark, double& value) {
    const char* start = at_ < end_ && *at_ == ' ' ? at_ + 1 : at_;
    // A decimal comma between commas is in quotes, and so never plain.
    const fast_float::parse_options options(fast_float::chars_format::general, mark == separator_ ? '\x7f' : mark);
    const auto [stop, error] = fast_float::from_chars_advanced(start, end_, value, options);
    if (error != std::errc{} || stop == end_ || !(separates(*stop) || *stop == '\n' || *stop == '\r')) return false;
    if (!std::isfinite(value)) return false;
    at_ = stop;
    return true;
}

void Scanner::quoted_part() {
    const std::size_t opened = line_;
    const auto refuse = [&] {
        throw InputError(fmt::format("the quote that opens in line {} is not closed. Close it, or remove it.", opened));
    };
    for (++at_;;) {
        if (peek() == end_of_text) refuse();
        if (end_line()) {
            field_ += '\n';
        } else if (const char letter = *at_++; letter != '"') {
            field_ += letter;
        } else if (peek() == '"') {
            field_ += *at_++;
        } else {
            break;
        }
        check_cell_size(field_.size());
    }
    if (line_ == opened) return;
    // A stray quote would otherwise swallow the rows up to the next one.
    if (separator_ != ' ') skip_spaces();
    if (const int next = peek(); !separates(next) && next != '\n' && next != '\r' && next != end_of_text) refuse();
}

std::string_view Scanner::text_field() {
    field_.clear();
    skip_spaces();
    if (peek() == '"') quoted_part();
    while (peek() != end_of_text) {
        const char* start = at_;
        while (at_ < end_ && !separates(*at_) && *at_ != '\n' && *at_ != '\r') ++at_;
        field_.append(start, at_);
        check_cell_size(field_.size());
        if (at_ < end_) break;
    }
    return field_;
}

void Scanner::fill(Sample& sample) {
    while (!sample.full() && peek() != end_of_text) {
        Record record{.line = line_};
        check_table_size(line_, 0);
        if (end_line()) continue;
        do {
            skip_spaces();
            const bool quoted = peek() == '"';
            record.fields.emplace_back(text_field()).quoted = quoted;
            check_table_size(0, record.fields.size());
        } while (next_field());
        sample.add(std::move(record));
    }
}

void Scanner::fill(TableBuilder& table) {
    std::vector<ColumnBuilder>& columns = table.columns();
    const std::size_t width = columns.size();
    while (peek() != end_of_text) {
        const std::size_t line = line_;
        std::size_t j = 0;
        do {
            if (double value = 0; j < width && plain_number(columns[j].proven_mark(), value)) {
                columns[j].add_number(value);
            } else {
                table.add_text(j, text_field());
            }
            ++j;
        } while (next_field());
        table.end_row(j, line);
    }
}

}  // namespace mnm::input
