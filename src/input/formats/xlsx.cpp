#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <map>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "input/formats/formats.hpp"
#include "input/formats/sheet.hpp"
#include "input/formats/xml.hpp"
#include "input/stream/optional_library.hpp"
#include "input/table/limits.hpp"
#include "input/table/spelling.hpp"

#define MNM_UNZIP(function) MNM_IMPORT(zip_library, zip_##function)

namespace mnm::input {
namespace {

constexpr OptionalLibrary zip_library{MNM_ZIP, "libzip-dev", ".xlsx workbooks"};

[[noreturn]] void refuse_archive() {
    throw InputError("the workbook is damaged or cut short. Copy it again, or save it again in a spreadsheet program.");
}

class Archive {
public:
    explicit Archive(std::string_view content) : size_(content.size()), archive_(nullptr, MNM_UNZIP(discard)) {
        zip_source_t* source = MNM_UNZIP(source_buffer_create)(content.data(), content.size(), 0, nullptr);
        if (source == nullptr) throw std::bad_alloc();
        archive_.reset(MNM_UNZIP(open_from_source)(source, ZIP_RDONLY, nullptr));
        if (archive_) return;
        MNM_UNZIP(source_free)(source);
        refuse_archive();
    }

    [[nodiscard]] bool has(const std::string& name) const {
        return MNM_UNZIP(name_locate)(archive_.get(), name.c_str(), ZIP_FL_NOCASE) >= 0;
    }

    /// One file of the archive. The limit on unpacked size holds for all of them together.
    class Part final : public Source {
    public:
        Part(Archive& archive, const std::string& name)
            : archive_(archive),
              file_(MNM_UNZIP(fopen)(archive.archive_.get(), name.c_str(), ZIP_FL_NOCASE), MNM_UNZIP(fclose)) {
            if (!file_) refuse_archive();
        }

    private:
        std::size_t produce(char* into, std::size_t size) override {
            const zip_int64_t count = MNM_UNZIP(fread)(file_.get(), into, size);
            if (count < 0) refuse_archive();
            check_unpacked_size(archive_.unpacked_ += count, archive_.size_);
            return count;
        }

        Archive& archive_;
        std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_;
    };

private:
    std::size_t size_;
    std::size_t unpacked_ = 0;
    std::unique_ptr<zip_t, void (*)(zip_t*)> archive_;
};

/// The workbook's list of sheets, and its list of the files that hold them.
struct Contents : XmlHandler {
    std::vector<std::string> names;
    std::vector<std::string> ids;
    std::vector<bool> hidden;
    std::map<std::string, std::string> files;  ///< By id, and by kind: "styles", "sharedStrings".
    std::string folder;                        ///< That of the part whose relationships are being read.
    bool dates_from_1904 = false;

    void open(std::string_view element, const XmlAttributes& attributes) override {
        if (element == "sheet") {
            names.emplace_back(attributes["name"]);
            ids.emplace_back(attributes["id"]);
            hidden.push_back(!attributes["state"].empty() && attributes["state"] != "visible");
        } else if (element == "workbookPr") {
            dates_from_1904 = dates_from_1904 || attributes["date1904"] == "1" || attributes["date1904"] == "true";
        } else if (element == "Relationship") {
            const std::string_view target = attributes["Target"];
            const std::string_view kind = attributes["Type"];
            const std::string file =
                target.starts_with('/') ? std::string(target.substr(1)) : folder + std::string(target);
            files[std::string(attributes["Id"])] = files[std::string(kind.substr(kind.rfind('/') + 1))] = file;
        }
    }
};

/// Other programs' files are zip archives too.
[[noreturn]] void refuse_other_archive(const Archive& archive) {
    if (archive.has("analyses.json") || archive.has("internal.sqlite") ||
        (archive.has("manifest.json") && archive.has("data.bin"))) {
        refuse_format("a JASP file", "In JASP, choose Export Data in the main menu and save it as CSV");
    }
    if (archive.has("metadata.json") && archive.has("data.bin")) {
        refuse_format("a jamovi file", "In jamovi, choose Export in the main menu and save it as CSV or .sav");
    }
    if (archive.has("mimetype") && archive.has("content.xml")) {
        refuse_format("an OpenDocument file (.ods)", "In LibreOffice, save it as .xlsx or CSV");
    }
    if (archive.has("xl/workbook.bin")) refuse_format("a binary workbook (.xlsb)", "In Excel, save it as .xlsx or CSV");
    if (archive.has("word/document.xml")) refuse_format("a Word document");
    throw InputError("it is a zip archive but no .xlsx workbook. Unzip it.");
}

/// The archive's own relationships tell where the workbook is, and the workbook's where its sheets are.
Contents read_contents(Archive& archive) {
    Contents contents;
    const auto parse = [&](const std::string& file) {
        Archive::Part part(archive, file);
        parse_xml(part, contents);
    };
    if (archive.has("_rels/.rels")) parse("_rels/.rels");
    std::string workbook = contents.files["officeDocument"];
    if (!archive.has(workbook)) workbook = "xl/workbook.xml";
    if (!archive.has(workbook) || workbook.ends_with(".bin")) refuse_other_archive(archive);
    parse(workbook);
    if (contents.names.empty()) refuse_other_archive(archive);
    contents.folder = workbook.substr(0, workbook.rfind('/') + 1);
    parse(fmt::format("{}_rels/{}.rels", contents.folder, workbook.substr(contents.folder.size())));
    return contents;
}

SheetLookups read_lookups(Archive& archive, Contents& contents) {
    SheetLookups lookups{.dates_from_1904 = contents.dates_from_1904};
    if (const std::string& file = contents.files["sharedStrings"]; archive.has(file)) {
        Archive::Part part(archive, file);
        lookups.strings = read_shared_strings(part);
    }
    if (const std::string& file = contents.files["styles"]; archive.has(file)) {
        Archive::Part part(archive, file);
        lookups.date_styles = read_date_styles(part);
    }
    return lookups;
}

/// A title or notes, with no table of two columns.
bool is_cover(const RawTable& sheet) {
    const auto filled = [](const RawColumn& column) {
        return !std::all_of(column.cells.begin(), column.cells.end(), is_missing);
    };
    return std::count_if(sheet.columns.begin(), sheet.columns.end(), filled) < 2;
}

}  // namespace

void read_xlsx(std::string_view content, const ReadOptions& options, RawTable& table) {
    Archive archive(content);
    Contents contents = read_contents(archive);
    std::vector<std::string> shown;
    shown.reserve(contents.names.size());
    for (const std::string& name : contents.names) shown.push_back(excerpt(name));
    const std::optional<int> chosen = lookup_name(contents.names, options.sheet);
    if (!options.sheet.empty() && !chosen) {
        throw InputError(fmt::format("--sheet: there is no sheet '{}'; it has {}.{}", options.sheet,
                                     first_few(shown, 20), suggestion(options.sheet, contents.names)));
    }

    const SheetLookups lookups = read_lookups(archive, contents);
    table.reading.emplace_back("format", "Excel workbook");
    for (int k = 0; k < std::ssize(shown); ++k) {
        if (chosen ? k != *chosen : contents.hidden[k]) continue;
        Archive::Part part(archive, contents.files[contents.ids[k]]);
        RawTable sheet = table;
        if (!read_sheet(part, lookups, options, sheet) || (!chosen && is_cover(sheet))) continue;
        table = std::move(sheet);
        table.reading.emplace_back("sheet", shown[k]);
        if (!chosen && shown.size() > 1) {
            table.notes.push_back(
                fmt::format("Read sheet {} of {}; --sheet chooses another.", shown[k], first_few(shown)));
        }
        return;
    }
    throw InputError(fmt::format("{}. Name a sheet with data by --sheet; it has {}.",
                                 chosen ? "that sheet is empty" : "no visible sheet holds a table with rows of data",
                                 first_few(shown, 20)));
}

}  // namespace mnm::input
