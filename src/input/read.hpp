#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

#include "input/table/raw_table.hpp"

namespace mnm::input {

/// What is left empty is found out from the file.
struct ReadOptions {
    std::optional<char> separator;  ///< A space stands for any run of spaces and tabs.
    std::optional<char> decimal;
    std::string encoding;                    ///< A name that iconv knows.
    std::optional<std::size_t> skip;         ///< Lines above the header.
    std::optional<std::size_t> header_rows;  ///< The first of them holds the names.
    std::optional<bool> row_names;           ///< Whether the first column only names the rows.
    std::string sheet;                       ///< Of a workbook, by name or number.
    std::string dataset;                     ///< Of an HDF5 file or an R workspace.
    bool transpose = false;                  ///< Of an HDF5 matrix.
    bool plain = false;                      ///< Whether the first row, and no other, is known to be the header.
};

/// Reads a file of any format, which its first bytes tell; "-" is standard input. Names come out distinct and not
/// empty. Throws an InputError that names the file.
[[nodiscard]] RawTable read_table(const std::filesystem::path& path, const ReadOptions& options = {});

}  // namespace mnm::input
