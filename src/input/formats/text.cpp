#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "input/formats/formats.hpp"
#include "input/formats/scanner.hpp"
#include "input/stream/encoding.hpp"
#include "input/table/spelling.hpp"
#include "input/table/table_builder.hpp"

namespace mnm::input {
namespace {

/// Whole lines from the start of the text: enough to judge the separator by, also in a very wide file.
std::string_view first_lines(Source& source, std::size_t skipped) {
    for (std::size_t size = 1 << 14;; size *= 4) {
        const std::string_view head = source.peek(size);
        if (head.size() < size) return head;
        const std::size_t lines =
            std::max(std::count(head.begin(), head.end(), '\n'), std::count(head.begin(), head.end(), '\r'));
        if (lines >= skipped + 12) return head.substr(0, head.find_last_of("\r\n"));
        if (size >= 1 << 24) return head;
    }
}

/// The share of rows that have the usual number of fields, plus the share of their fields that are numbers.
double separator_merit(std::string_view head, char separator, std::size_t skipped) {
    if (head.find(separator) == std::string_view::npos) return 0;
    MemorySource source(head);
    Scanner scanner(source, separator);
    Sample sample;
    try {
        scanner.skip_lines(skipped);
        scanner.fill(sample);
    } catch (const InputError&) {
        // The records so far decide. If this separator wins, reading meets the same fault and reports it.
        if (sample.records.empty()) return 1e-3;
    }
    const std::size_t width = sample.usual_width();
    if (width < 2) return 0;
    double rows = 0;
    double numbers = 0;
    double filled = 0;
    for (const Record& record : sample.records) {
        if (record.fields.size() != width) continue;
        ++rows;
        numbers += static_cast<double>(record.count(Field::Kind::number) + record.count(Field::Kind::missing));
        filled += static_cast<double>(record.filled());
    }
    return rows / static_cast<double>(sample.records.size()) + numbers / filled;
}

char guess_separator(std::string_view head, std::size_t skipped) {
    char best = ',';
    double best_merit = 0;
    for (const char separator : {'\t', ';', '|', ',', ' '}) {
        // Spaces also part the words of a label, and tabs count as spaces, so they must not outbid a regular table.
        if (separator == ' ' && best != ',' && best_merit > 0.8) break;
        if (const double merit = separator_merit(head, separator, skipped); merit > best_merit) {
            best = separator;
            best_merit = merit;
        }
    }
    return best;
}

/// Excel's first line "sep=;".
std::optional<char> declared_separator(std::string_view head) {
    std::string_view line = head.substr(0, head.find_first_of("\r\n"));
    if (line.starts_with('"')) line.remove_prefix(1);
    if (line.size() < 5 || lower_case(line.substr(0, 4)) != "sep=") return std::nullopt;
    const char separator = line[4];
    const bool alone = line.find_first_not_of(std::string{separator, '"', ' '}, 5) == std::string_view::npos;
    return alone && separator != '"' && separator > 0 ? std::optional(separator) : std::nullopt;
}

std::string separator_word(char separator) {
    switch (separator) {
        case ',':
            return "comma";
        case ';':
            return "semicolon";
        case '\t':
            return "tab";
        case ' ':
            return "space";
        default:
            return excerpt({&separator, 1});
    }
}

/// Two stray quotes in one column make a valid cell of the rows between them. It has the separators of whole rows.
void suspect_swallowed_rows(RawTable& table, char separator) {
    const std::size_t per_row = table.columns.size() - 1;
    for (const RawColumn& column : table.columns) {
        const auto swallows = [&](double cell) {
            if (!is_text(cell)) return false;
            const std::string& text = column.texts[text_index(cell)];
            const std::size_t breaks = std::count(text.begin(), text.end(), '\n');
            return breaks > 0 && std::cmp_equal(std::count(text.begin(), text.end(), separator), breaks * per_row);
        };
        if (column.texts.empty()) continue;
        const auto found = std::find_if(column.cells.begin(), column.cells.end(), swallows);
        if (found == column.cells.end()) continue;
        table.warnings.push_back(
            fmt::format("the quoted text of {} in {} seems to hold whole rows, which were not read as data. If its "
                        "quotes are stray ones, remove them.",
                        excerpt(column.name), table.place(found - column.cells.begin())));
    }
}

}  // namespace

void read_text(std::unique_ptr<Source> source, const ReadOptions& options, RawTable& table) {
    table.reading.emplace_back("format", "text");
    table.reading.emplace_back("encoding", decode_source(source, options.encoding));
    const std::string_view head = first_lines(*source, options.skip.value_or(0));
    const std::optional<char> declared = declared_separator(head);
    const std::size_t skipped = std::max<std::size_t>(options.skip.value_or(0), declared ? 1 : 0);
    const char separator = options.separator ? *options.separator
                           : declared        ? *declared
                                             : guess_separator(head, skipped);
    table.reading.emplace_back("separator", separator_word(separator));

    Scanner scanner(*source, separator);
    scanner.skip_lines(skipped);
    Sample sample;
    scanner.fill(sample);
    TableBuilder builder(table, sample, options, TableBuilder::Rows::equal);
    // A little more than the sample suggests: pages that stay unused cost nothing, whereas growing copies them all.
    builder.reserve(source->expected_size() * 5 / 4 * sample.records.size() / scanner.bytes_scanned());
    scanner.fill(builder);
    const char mark = builder.finish(
        {.given = options.decimal, .usual = separator == ';' ? ',' : '.', .points_certain = separator == ','});
    table.reading.emplace_back("decimal mark", mark == ',' ? "comma" : "point");
    suspect_swallowed_rows(table, separator);
}

}  // namespace mnm::input
