#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/read.hpp"

/// Where the table lies in a text or a sheet, judged from its first rows.
namespace mnm::input {

struct Field {
    enum class Kind { blank, missing, number, word };

    Field() = default;
    explicit Field(std::string_view content);

    std::string text;
    Kind kind = Kind::blank;
    double number = 0;
    bool quoted = false;
    bool typed = false;  ///< Whether the file stores it as a number, which leaves no doubt about its decimal mark.
};

struct Record {
    std::size_t line = 0;  ///< From 1.
    std::vector<Field> fields;

    [[nodiscard]] std::size_t count(Field::Kind kind) const;
    [[nodiscard]] std::size_t filled() const { return fields.size() - count(Field::Kind::blank); }
    /// The number of fields, less the blank ones at the end.
    [[nodiscard]] std::size_t extent() const;
    /// Blank beyond the end.
    [[nodiscard]] const Field& at(std::size_t column) const;
};

/// The first records of a file that are not blank.
struct Sample {
    std::vector<Record> records;
    std::vector<std::size_t> empty_lines;  ///< Of the records without any value, which are not kept.
    std::size_t fields = 0;

    void add(Record record);
    /// 60 records, or about 10 rows of a wide table.
    [[nodiscard]] bool full() const;
    /// The commonest number of fields in the later half, where titles and headers are over.
    [[nodiscard]] std::size_t usual_width() const;
};

struct Layout {
    std::size_t titles = 0;       ///< Records above the header.
    std::size_t header_rows = 0;  ///< The first holds the names; data follow the last.
};

/// Whether it is what SurveyMonkey writes below a question that has no parts.
[[nodiscard]] bool is_filler(std::string_view text);

/// The header is the fullest row of words above the first row that looks like those below it. What lies above the
/// header is a title; rows of words between it and the data are further header rows, as Qualtrics and
/// SurveyMonkey write them.
[[nodiscard]] Layout find_layout(const Sample& sample, const ReadOptions& options);

}  // namespace mnm::input
