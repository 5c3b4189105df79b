#include "input/formats/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <map>
#include <utility>

#include "base/error.hpp"
#include "input/formats/xml.hpp"
#include "input/table/limits.hpp"
#include "input/table/spelling.hpp"
#include "input/table/table_builder.hpp"

namespace mnm::input {
namespace {

std::optional<std::size_t> whole_number(std::string_view text) {
    std::size_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

/// Gathers the text of <t> and <v> elements, less phonetic guides.
class TextGatherer : public XmlHandler {
public:
    void open(std::string_view element, const XmlAttributes& /*attributes*/) override {
        if (element == "rPh") phonetic_ = true;
        gathering_ = !phonetic_ && (element == "t" || element == "v");
    }
    void close(std::string_view element) override {
        if (element == "rPh") phonetic_ = false;
        gathering_ = false;
    }
    void text(std::string_view piece) override {
        if (gathering_) check_cell_size((text_ += piece).size());
    }

protected:
    [[nodiscard]] std::string take_text() {
        constexpr std::string_view carriage_return = "_x000D_";
        for (std::size_t at = 0; (at = text_.find(carriage_return, at)) != std::string::npos;) {
            text_.erase(at, carriage_return.size());
        }
        return std::exchange(text_, {});
    }

private:
    std::string text_;
    bool gathering_ = false;
    bool phonetic_ = false;
};

struct StringsHandler : TextGatherer {
    std::vector<std::string> strings;

    void close(std::string_view element) override {
        TextGatherer::close(element);
        if (element == "si") strings.push_back(take_text());
    }
};

/// Whether a number format has a letter for days, months, years, hours or seconds outside its literal parts.
bool shows_date(std::string_view code) {
    const std::string lower = lower_case(code);
    for (std::size_t i = 0; i < lower.size(); ++i) {
        const char letter = lower[i];
        if (letter == '"' || letter == '[') {
            i = lower.find(letter == '"' ? '"' : ']', i + 1);
            if (i == std::string::npos) break;
        } else if (letter == '\\' || letter == '_' || letter == '*') {
            ++i;
        } else if (std::string_view("dmyhs").find(letter) != std::string_view::npos) {
            return lower != "standard";  // LibreOffice's word for General.
        }
    }
    return false;
}

struct StylesHandler : XmlHandler {
    std::map<std::size_t, bool> custom;
    std::vector<bool> dates;
    bool in_cell_styles = false;

    void open(std::string_view element, const XmlAttributes& attributes) override {
        const std::size_t id = whole_number(attributes["numFmtId"]).value_or(0);
        if (element == "numFmt") custom.emplace(id, shows_date(attributes["formatCode"]));
        if (element == "cellXfs") in_cell_styles = true;
        if (element != "xf" || !in_cell_styles) return;
        const bool built_in =
            (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
        dates.push_back(custom.contains(id) ? custom[id] : built_in);
    }
    void close(std::string_view element) override { in_cell_styles = in_cell_styles && element != "cellXfs"; }
};

std::string date_text(double serial, bool from_1904) {
    using namespace std::chrono;
    const sys_days origin = from_1904 ? sys_days(year(1904) / 1 / 1) : sys_days(year(1899) / 12 / 30);
    const int minutes = static_cast<int>(std::lround((serial - std::floor(serial)) * 1440)) % 1440;
    const year_month_day date(origin + days(static_cast<int>(std::clamp(serial, 0.0, 3e6))));
    return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                       static_cast<unsigned>(date.day()),
                       minutes == 0 ? "" : fmt::format(" {:02}:{:02}", minutes / 60, minutes % 60));
}

class SheetHandler : public TextGatherer {
public:
    SheetHandler(const SheetLookups& lookups, const ReadOptions& options, RawTable& table)
        : lookups_(lookups), options_(options), table_(table) {}

    void open(std::string_view element, const XmlAttributes& attributes) override {
        TextGatherer::open(element, attributes);
        if (element == "row") {
            record_ = {.line = whole_number(attributes["r"]).value_or(record_.line + 1)};
            column_ = 0;
            hidden_rows_ += attributes["hidden"] == "1" || attributes["hidden"] == "true" ? 1 : 0;
        } else if (element == "c") {
            open_cell(attributes);
        } else if (element == "f") {
            formula_ = true;
        }
    }

    void close(std::string_view element) override {
        TextGatherer::close(element);
        if (element == "c") {
            Field field = take_field();
            if (field.kind == Field::Kind::blank) return;
            if (column_ <= record_.fields.size()) refuse("its cells are out of order");
            record_.fields.resize(column_);
            record_.fields.back() = std::move(field);
        } else if (element == "row" && record_.line > options_.skip.value_or(0) && !record_.fields.empty()) {
            add_record();
        }
    }

    [[nodiscard]] bool finish() {
        if (sample_.records.empty()) return false;
        if (!builder_) start_table();
        builder_->finish({.given = options_.decimal});
        if (hidden_rows_ > 0)
            table_.notes.push_back(fmt::format("Hidden or filtered rows were read too: {}.", hidden_rows_));
        return true;
    }

private:
    [[noreturn]] void refuse(std::string_view reason) const {
        throw InputError(
            fmt::format("sheet row {} is damaged: {}. Open the workbook in a spreadsheet program and "
                        "save it again.",
                        record_.line, reason));
    }

    void open_cell(const XmlAttributes& attributes) {
        std::size_t column = 0;
        for (const char letter : attributes["r"]) {
            if (letter < 'A' || letter > 'Z') break;
            column = 26 * column + (letter - 'A' + 1);
            if (column > 16384) refuse("a cell lies beyond column XFD");
        }
        column_ = column > 0 ? column : column_ + 1;
        check_table_size(0, column_);
        type_ = attributes["t"];
        const std::size_t style = whole_number(attributes["s"]).value_or(0);
        date_ = style < lookups_.date_styles.size() && lookups_.date_styles[style];
        formula_ = false;
    }

    Field take_field() {
        const std::string value = take_text();
        if (value.empty()) return formula_ && type_ != "str" ? Field("a formula that was never computed") : Field();
        if (type_ == "s") {
            const auto index = whole_number(trimmed(value));
            if (!index || *index >= lookups_.strings.size()) refuse("a cell refers to a text that does not exist");
            return Field(lookups_.strings[*index]);
        }
        if (type_ == "b") return Field(value == "0" || value == "false" ? "FALSE" : "TRUE");
        Field field(value);
        field.typed = (type_.empty() || type_ == "n") && field.kind == Field::Kind::number;
        return field.typed && date_ ? Field(date_text(field.number, lookups_.dates_from_1904)) : field;
    }

    void start_table() {
        table_.line_word = "sheet row";
        builder_.emplace(table_, sample_, options_, TableBuilder::Rows::ragged);
    }

    void add_record() {
        if (builder_) {
            builder_->add(record_);
        } else {
            sample_.add(record_);
            if (sample_.full()) start_table();
        }
        record_.fields.clear();
    }

    const SheetLookups& lookups_;
    const ReadOptions& options_;
    RawTable& table_;
    Sample sample_;
    std::optional<TableBuilder> builder_;
    Record record_;
    std::size_t hidden_rows_ = 0;
    std::size_t column_ = 0;  ///< Of the current cell, from 1.
    std::string type_;
    bool date_ = false;
    bool formula_ = false;
};

}  // namespace

std::vector<std::string> read_shared_strings(Source& xml) {
    StringsHandler handler;
    parse_xml(xml, handler);
    return std::move(handler.strings);
}

std::vector<bool> read_date_styles(Source& xml) {
    StylesHandler handler;
    parse_xml(xml, handler);
    return std::move(handler.dates);
}

bool read_sheet(Source& xml, const SheetLookups& lookups, const ReadOptions& options, RawTable& table) {
    SheetHandler handler(lookups, options, table);
    parse_xml(xml, handler);
    return handler.finish();
}

}  // namespace mnm::input
