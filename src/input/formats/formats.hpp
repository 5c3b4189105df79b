#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "input/read.hpp"
#include "input/stream/source.hpp"

/// One reader for each format. It fills the table's columns, reading, notes and warnings; its InputErrors call the
/// file "it", since `read_table` puts the name in front.
namespace mnm::input {

enum class Format { text, hdf5, xlsx, r, spss, spss_portable, stata, sas, sas_transport };

[[noreturn]] void refuse_format(std::string_view what,
                                std::string_view remedy = "Save the data as CSV, .xlsx, .sav, .dta, .rds or HDF5");

void read_text(std::unique_ptr<Source> source, const ReadOptions& options, RawTable& table);
void read_xlsx(std::string_view content, const ReadOptions& options, RawTable& table);
void read_r(std::string_view content, const ReadOptions& options, RawTable& table);
/// SPSS, Stata and SAS. The path serves to find SAS's catalogue of value labels.
void read_statistics(std::string_view content, Format format, const std::filesystem::path& path,
                     const ReadOptions& options, RawTable& table);
/// From the file itself, or from its `content` if that is not empty.
void read_hdf5(const std::filesystem::path& path, std::string_view content, const ReadOptions& options,
               RawTable& table);

}  // namespace mnm::input
