#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "input/table/column_builder.hpp"
#include "input/table/header.hpp"

namespace mnm::input {

/// Turns the rows of a text or a sheet into the columns of a table.
class TableBuilder {
public:
    enum class Rows { equal, ragged };

    /// Takes the names from the sample's header, and adds its data rows. In a sheet rows are `ragged`; in a text a
    /// row of another length is an error, as its values may lie in the wrong columns.
    TableBuilder(RawTable& table, const Sample& sample, const ReadOptions& options, Rows rows);

    void reserve(std::size_t rows);
    void add(const Record& record);

    /// A row can also be given cell by cell, with `add_number` of these columns or with `add_text`.
    [[nodiscard]] std::vector<ColumnBuilder>& columns() { return columns_; }
    void add_text(std::size_t column, std::string_view text);
    void end_row(std::size_t fields, std::size_t line);

    /// Returns the decimal mark.
    char finish(const DecimalRule& rule);

private:
    void name_columns(const Record& header, std::span<const Record> data, std::size_t width, bool row_names);
    void describe_columns(const Record& second);
    [[noreturn]] void refuse_row(std::size_t fields, std::size_t line) const;

    RawTable& table_;
    Rows shape_;
    std::vector<ColumnBuilder> columns_;
    std::size_t required_ = 0;  ///< Fields that a row must have.
    std::size_t rows_ = 0;
    std::size_t empty_rows_ = 0;
    std::size_t next_line_ = 0;
    std::size_t blanks_ = 0;  ///< In the current row.
    bool overlong_ = false;   ///< Likewise.
};

}  // namespace mnm::input
