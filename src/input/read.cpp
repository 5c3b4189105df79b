#include "input/read.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "input/formats/formats.hpp"
#include "input/stream/optional_library.hpp"
#include "input/stream/unpack.hpp"
#include "input/table/tidy.hpp"

namespace mnm::input {
namespace {

Format format_of(std::string_view head) {
    using namespace std::string_view_literals;
    const auto has = [&](std::size_t at, std::string_view mark) {
        return head.size() > at && head.substr(at).starts_with(mark);
    };
    if (has(0, "\x89HDF\r\n") || has(512, "\x89HDF\r\n")) return Format::hdf5;
    if (has(0, "PK\3\4")) return Format::xlsx;
    if (has(0, "X\n\0"sv) || has(0, "RDX2\n") || has(0, "RDX3\n")) return Format::r;
    if (has(0, "$FL2") || has(0, "$FL3")) return Format::spss;
    if (head.substr(0, 200).find("ASCII SPSS PORT FILE") != std::string_view::npos) return Format::spss_portable;
    // Before version 13: the release, the byte order, and 1.
    const bool old_stata = has(2, "\1") && head[0] >= 104 && head[0] <= 115 && (head[1] == 1 || head[1] == 2);
    if (old_stata || has(0, "<stata_dta>")) return Format::stata;
    if (has(12, "\xc2\xea\x81\x60\xb3\x14\x11\xcf")) return Format::sas;
    if (has(0, "HEADER RECORD*******LIB")) return Format::sas_transport;
    if (has(0, "\xD0\xCF\x11\xE0")) {
        refuse_format("an old Excel workbook (.xls) or one with a password",
                      "In Excel, save it as .xlsx or CSV, without a password");
    }
    if (has(0, "RDA2\n") || has(0, "RDA3\n") || has(0, "A\n2\n") || has(0, "A\n3\n"))
        refuse_format("R data saved with ascii = TRUE", "In R, save it again without that");
    if (has(0, "PAR1") && head.find('\0') != std::string_view::npos) {
        refuse_format("a Parquet file",
                      "Export it as CSV, in Python with pandas.read_parquet(FILE).to_csv('data.csv', index=False) or "
                      "in R with write.csv(arrow::read_parquet(FILE), 'data.csv')");
    }
    if (has(0, "ARROW1\0"sv)) refuse_format("an Arrow or Feather file");
    if (has(0, "\x28\xB5\x2F\xFD")) refuse_format("compressed with zstd");
    if (has(0, "%PDF-")) refuse_format("a PDF document");
    if (has(0, "{\"") || has(0, "[{") || has(0, "{\n") || has(0, "[\n")) refuse_format("JSON");
    if (has(0, "<?xml") || has(0, "<!DOCTYPE") || has(0, "<html")) refuse_format("XML or a web page");
    return Format::text;
}

/// An option without effect would leave its user believing in a reading that did not happen.
void refuse_idle_options(Format format, const ReadOptions& options) {
    const auto only = [](bool given, bool applies, const char* option, const char* formats) {
        if (given && !applies) throw InputError(fmt::format("{} applies only to {}. Leave it out.", option, formats));
    };
    const bool text = format == Format::text;
    const bool sheet = format == Format::xlsx;
    const bool hdf5 = format == Format::hdf5;
    only(options.separator.has_value(), text, "--separator", "text files");
    only(options.skip.has_value(), text || sheet, "--skip", "text files and workbooks");
    only(options.header_rows.has_value(), text || sheet, "--header-rows", "text files and workbooks");
    only(!options.encoding.empty(), !sheet && !hdf5, "--encoding", "text, R, SPSS, Stata and SAS files");
    only(!options.sheet.empty(), sheet, "--sheet", ".xlsx workbooks");
    only(!options.dataset.empty(), hdf5 || format == Format::r, "--dataset", "HDF5 and R files");
    only(options.transpose, hdf5, "--transpose", "a matrix in an HDF5 file");
}

void read_any(const std::filesystem::path& path, const ReadOptions& options, RawTable& table) {
    std::unique_ptr<Source> source = open_source(path);
    const std::string packing = unpack_source(source);
    const Format format = format_of(source->peek(520));
    refuse_idle_options(format, options);
    if (format == Format::text) {
        read_text(std::move(source), options, table);
    } else if (format == Format::hdf5) {
        read_hdf5(path, source->expected_size() > 0 && path != "-" ? "" : source->read_all(), options, table);
    } else if (format == Format::xlsx) {
#if defined(MNM_ZIP) && defined(MNM_EXPAT)
        read_xlsx(source->read_all(), options, table);
#else
        refuse_unbuilt(".xlsx workbooks", "libzip-dev and libexpat1-dev");
#endif
    } else if (format == Format::r) {
        read_r(source->read_all(), options, table);
    } else {
#ifdef MNM_READSTAT
        read_statistics(source->read_all(), format, path, options, table);
#else
        refuse_unbuilt("SPSS, Stata and SAS files", "libreadstat-dev");
#endif
    }
    if (!packing.empty()) table.reading.emplace_back("compression", packing);
}

}  // namespace

void refuse_format(std::string_view what, std::string_view remedy) {
    throw InputError(fmt::format("it is {}, which mnm does not read. {}.", what, remedy));
}

RawTable read_table(const std::filesystem::path& path, const ReadOptions& options) {
    const std::string file = path == "-" ? "standard input" : path.string();
    try {
        RawTable table{.file = file};
        read_any(path, options, table);
        tidy_table(table, options);
        return table;
    } catch (const InputError& error) {
        if (std::string_view(error.what()).starts_with(file + " is ")) throw;
        throw InputError(fmt::format("{}: {}", file, error.what()));
    } catch (const std::bad_alloc&) {
        throw InputError(
            fmt::format("{}: it is too large for the memory that this run may use. Allow more memory, or "
                        "save only the rows and columns that you need.",
                        file));
    }
}

}  // namespace mnm::input
