#include <fmt/format.h>
#include <readstat.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/error.hpp"
#include "input/formats/formats.hpp"
#include "input/stream/optional_library.hpp"
#include "input/table/column_builder.hpp"
#include "input/table/limits.hpp"
#include "input/table/spelling.hpp"

#define MNM_STAT(function) MNM_IMPORT(readstat_library, readstat_##function)

namespace mnm::input {
namespace {

constexpr OptionalLibrary readstat_library{MNM_READSTAT, "libreadstat-dev", "SPSS, Stata and SAS files"};

using StatParse = readstat_error_t (*)(readstat_parser_t*, const char*, void*);

std::string_view text_or_empty(const char* text) {
    return text == nullptr ? "" : text;
}

/// Display formats are all that tells a date from a number in these files.
bool is_date_format(std::string_view display) {
    constexpr std::array families{"%t",       "%-t",      "%d",    "%-d",   "e8601", "b8601",   "is8601",
                                  "dateampm", "datetime", "eurdf", "nldat", "nltim", "weekdat", "worddat"};
    constexpr std::array names{"adate",  "date",     "dtdate", "dtime", "dtmonyy", "edate", "hhmm", "jdate",
                               "julian", "mdyampm",  "mmss",   "monyy", "moyr",    "mtime", "qyr",  "sdate",
                               "time",   "timeampm", "tod",    "wkyr",  "ymdhms",  "yymon"};
    // SAS adds a letter for the separator to these, as in MMDDYYS10.
    constexpr std::array separated{"ddmmyy", "mmddyy", "mmyy", "yymm", "yymmdd", "yyq", "yyqr"};
    const std::string lower = lower_case(display);
    // A user's own SAS format, such as TIMEPOINT, goes on with letters.
    const std::string name = lower.substr(0, lower.find_first_of("0123456789."));
    const bool letter = !name.empty() && std::string_view("bcdnps").find(name.back()) != std::string_view::npos;
    return std::ranges::any_of(families, [&](const char* start) { return lower.starts_with(start); }) ||
           std::ranges::count(names, name) > 0 || std::ranges::count(separated, name) > 0 ||
           (letter && std::ranges::count(separated, name.substr(0, name.size() - 1)) > 0);
}

/// A file in memory, with which ReadStat also reads pipes and compressed files.
struct MemoryIo {
    std::string_view content;
    std::size_t position = 0;

    void install(readstat_parser_t& parser) {
        MNM_STAT(set_io_ctx)(&parser, this);
        parser.io->open = [](const char*, void*) { return 0; };
        parser.io->close = [](void*) { return 0; };
        parser.io->update = [](long, readstat_progress_handler, void*, void*) { return READSTAT_OK; };
        parser.io->read = [](void* into, std::size_t size, void* self) -> ssize_t {
            auto& [bytes, at] = *static_cast<MemoryIo*>(self);
            const std::size_t count = at < bytes.size() ? bytes.copy(static_cast<char*>(into), size, at) : 0;
            at += count;
            return static_cast<ssize_t>(count);
        };
        parser.io->seek = [](readstat_off_t offset, readstat_io_flags_t whence, void* self) -> readstat_off_t {
            auto& [bytes, at] = *static_cast<MemoryIo*>(self);
            const std::size_t origin = whence == READSTAT_SEEK_SET   ? 0
                                       : whence == READSTAT_SEEK_CUR ? at
                                                                     : bytes.size();
            const auto target = static_cast<readstat_off_t>(origin + static_cast<std::size_t>(offset));
            if (target < 0) return -1;
            at = target;
            return target;
        };
    }
};

class StatReader {
public:
    explicit StatReader(const ReadOptions& options) : options_(options) {}

    void parse(std::string_view content, StatParse function) {
        const std::unique_ptr<readstat_parser_t, void (*)(readstat_parser_t*)> parser(MNM_STAT(parser_init)(),
                                                                                      MNM_STAT(parser_free));
        MemoryIo io{content};
        io.install(*parser);
        file_bytes_ = content.size();
        if (!options_.encoding.empty()) parser->input_encoding = options_.encoding.c_str();
        parser->handlers.variable = [](int, readstat_variable_t* variable, const char* labels, void* self) {
            return guarded(self, [&](StatReader& reader) { reader.add_variable(*variable, labels); });
        };
        parser->handlers.value = [](int, readstat_variable_t* variable, readstat_value_t value, void* self) {
            return guarded(self, [&](StatReader& reader) { reader.add_value(*variable, value); });
        };
        parser->handlers.value_label = [](const char* set, readstat_value_t value, const char* label, void* self) {
            return guarded(self, [&](StatReader& reader) { reader.add_label(set, value, label); });
        };
        parser->handlers.fweight = [](readstat_variable_t* variable, void* self) {
            return guarded(self, [&](StatReader& reader) { reader.weight_ = variable->name; });
        };
        const readstat_error_t error = function(parser.get(), "", this);
        guard_.rethrow();
        if (error == READSTAT_OK) return;
        const bool encoding = error == READSTAT_ERROR_CONVERT_BAD_STRING || error == READSTAT_ERROR_UNSUPPORTED_CHARSET;
        throw InputError(fmt::format("it cannot be read ({}). {}", MNM_STAT(error_message)(error),
                                     encoding ? "Name its encoding with --encoding."
                                              : "It may be damaged or cut short: copy it again, or save it as CSV."));
    }

    void finish(RawTable& table) {
        for (std::size_t j = 0; j < builders_.size(); ++j) {
            RawColumn& column = builders_[j].column;
            if (column.cells.size() != builders_.front().column.cells.size()) {
                throw InputError("it is cut short in the middle of a row. Copy or save it again.");
            }
            if (const auto set = labels_.find(label_sets_[j]); set != labels_.end()) {
                column.labels = set->second;
                column.declared = Declared::nothing;
            }
        }
        ColumnBuilder::finish(builders_, {.given = options_.decimal}, table);
        table.note_declared_missing(declared_missing_);
        if (!weight_.empty()) {
            table.warnings.push_back(
                fmt::format("the file weights its cases by {}; mnm does so only with --weights.", excerpt(weight_)));
        }
    }

private:
    static int guarded(void* self, const auto& step) {
        auto& reader = *static_cast<StatReader*>(self);
        return reader.guard_.run([&] { step(reader); }) ? READSTAT_HANDLER_OK : READSTAT_HANDLER_ABORT;
    }

    static bool is_string(const readstat_value_t& value) {
        return MNM_STAT(value_type_class)(value) == READSTAT_TYPE_CLASS_STRING;
    }

    void add_variable(const readstat_variable_t& variable, const char* labels) {
        check_table_size(0, builders_.size() + 1);
        RawColumn& column = builders_.emplace_back().column;
        column.name = variable.name;
        if (column.name != variable.label) column.text = variable.label;
        if (is_date_format(variable.format)) column.declared = Declared::date;
        label_sets_.push_back(std::string(text_or_empty(labels)));
    }

    void add_value(readstat_variable_t& variable, const readstat_value_t& value) {
        if (static_cast<std::size_t>(variable.index) >= builders_.size())
            throw InputError("it is damaged. Save it again.");
        ColumnBuilder& builder = builders_[variable.index];
        if (variable.index == 0) {
            const std::size_t rows = builder.column.cells.size() + 1;
            check_table_size(rows, builders_.size());
            check_unpacked_size(rows * builders_.size() * sizeof(double), file_bytes_);
        }
        if (MNM_STAT(value_is_missing)(value, &variable) != 0) {
            declared_missing_ += value.is_system_missing != 0 ? 0 : 1;
            builder.add_number(missing_cell);
        } else if (is_string(value)) {
            builder.add_text(text_or_empty(MNM_STAT(string_value)(value)));
        } else {
            builder.add_number(MNM_STAT(double_value)(value));
        }
    }

    void add_label(const char* set, const readstat_value_t& value, const char* label) {
        if (is_string(value) || text_or_empty(set).empty() || text_or_empty(label).empty()) return;
        const double number = MNM_STAT(double_value)(value);
        if (is_number(number)) labels_[set][number] = label;
    }

    const ReadOptions& options_;
    CallbackGuard guard_;
    std::vector<ColumnBuilder> builders_;
    std::vector<std::string> label_sets_;
    std::map<std::string, std::map<double, std::string>> labels_;
    std::string weight_;
    std::size_t declared_missing_ = 0;
    std::size_t file_bytes_ = 0;
};

/// SAS keeps value labels in a file of their own: NAME.sas7bcat or formats.sas7bcat.
void read_sas_catalogue(const std::filesystem::path& path, StatReader& reader, RawTable& table) {
    for (const auto& catalogue :
         {std::filesystem::path(path).replace_extension(".sas7bcat"), path.parent_path() / "formats.sas7bcat"}) {
        if (std::error_code ignored; !std::filesystem::is_regular_file(catalogue, ignored)) continue;
        try {
            reader.parse(open_source(catalogue)->read_all(), MNM_STAT(parse_sas7bcat));
            table.reading.emplace_back("value labels", catalogue.string());
        } catch (const InputError& error) {
            table.warnings.push_back(fmt::format("no value labels from {}: {}", catalogue.string(), error.what()));
        }
        return;
    }
}

}  // namespace

void read_statistics(std::string_view content, Format format, const std::filesystem::path& path,
                     const ReadOptions& options, RawTable& table) {
    // Such a file does not state its number of rows, but it consists of 80-byte records.
    if (format == Format::sas_transport && content.size() % 80 != 0)
        throw InputError("it is cut short. Copy it again.");
    StatReader reader(options);
    const bool spss = format == Format::spss || format == Format::spss_portable;
    table.reading.emplace_back("format", spss ? "SPSS" : format == Format::stata ? "Stata" : "SAS");
    reader.parse(content, format == Format::spss    ? MNM_STAT(parse_sav)
                          : spss                    ? MNM_STAT(parse_por)
                          : format == Format::stata ? MNM_STAT(parse_dta)
                          : format == Format::sas   ? MNM_STAT(parse_sas7bdat)
                                                    : MNM_STAT(parse_xport));
    if (format == Format::sas) read_sas_catalogue(path, reader, table);
    reader.finish(table);
}

}  // namespace mnm::input
