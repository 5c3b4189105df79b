#include "page/word/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>
#include <vector>

#include "base/text.hpp"
#include "page/word/zip.hpp"
#include "plot/canvas/lettering.hpp"
#include "report/width.hpp"

namespace mnm::page {
namespace {

// Lengths are in twentieths of a point. The widths of the text fit both Letter and A4 within margins of an inch.
constexpr int upright_width = 9000;
constexpr int turned_width = 12960;
constexpr int letter_width = 105;  // A little more than a digit of the table's font.
constexpr int cell_margins = 160;

constexpr std::string_view xml_start = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
constexpr std::string_view word_namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
constexpr std::string_view content_types =
    R"(<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">)"
    R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
    R"(<Default Extension="xml" ContentType="application/xml"/><Override PartName="/word/document.xml" )"
    R"(ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/>)"
    R"(<Override PartName="/word/styles.xml" )"
    R"(ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.styles+xml"/></Types>)";
constexpr std::string_view word_styles =
    R"(<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" )"
    R"(w:cs="Times New Roman"/><w:sz w:val="24"/></w:rPr></w:rPrDefault></w:docDefaults>)"
    R"(<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style>)"
    R"(<w:style w:type="paragraph" w:customStyle="1" w:styleId="TableText"><w:name w:val="Table Text"/>)"
    R"(<w:basedOn w:val="Normal"/><w:pPr><w:spacing w:before="30" w:after="30"/></w:pPr>)"
    R"(<w:rPr><w:sz w:val="20"/></w:rPr></w:style>)";
constexpr std::string_view table_text = R"(<w:pStyle w:val="TableText"/>)";
constexpr std::string_view centred = R"(<w:jc w:val="center"/>)";

std::string relationship(std::string_view type, std::string_view target) {
    return fmt::format(
        R"({}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship )"
        R"(Id="rId1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{}" Target="{}"/>)"
        "</Relationships>",
        xml_start, type, target);
}

std::string word_run(std::string_view text, std::string_view format = {}) {
    if (text.empty()) return "";
    return fmt::format(R"(<w:r><w:rPr>{}</w:rPr><w:t xml:space="preserve">{}</w:t></w:r>)", format,
                       plot::escaped(printable(text)));
}

std::string with_italics(std::string_view text) {
    std::string runs;
    bool italic = true;
    for (const std::string& part : split(text, '*')) runs += word_run(part, (italic = !italic) ? "<w:i/>" : "");
    return runs;
}

std::string raised_letters(std::string_view letters) {
    std::string text;
    for (const char letter : letters) (text += text.empty() ? "" : ",") += letter;
    return word_run(text, R"(<w:vertAlign w:val="superscript"/>)");
}

std::string word_paragraph(std::string_view format, std::string_view runs) {
    return fmt::format("<w:p><w:pPr>{}</w:pPr>{}</w:p>", format, runs);
}

std::string word_rule(std::string_view side) {
    return fmt::format(R"(<w:{} w:val="single" w:sz="6" w:space="0" w:color="000000"/>)", side);
}

/// `format` is that of its paragraph.
std::string word_cell(std::string_view runs, std::string_view format, std::size_t span = 1, bool ruled = false) {
    return fmt::format(
        "<w:tc><w:tcPr>{}{}</w:tcPr>{}</w:tc>", span > 1 ? fmt::format(R"(<w:gridSpan w:val="{}"/>)", span) : "",
        ruled ? "<w:tcBorders>" + word_rule("bottom") + R"(</w:tcBorders><w:vAlign w:val="bottom"/>)" : "",
        word_paragraph(fmt::format("{}{}", table_text, format), runs));
}

std::string word_row(std::string_view cells, bool heading = false) {
    return fmt::format("<w:tr><w:trPr><w:cantSplit/>{}</w:trPr>{}</w:tr>\n", heading ? "<w:tblHeader/>" : "", cells);
}

std::string title_case(std::string_view title) {
    static const std::set<std::string> minor{"a", "and", "as", "at", "by", "for", "in", "of", "the"};
    std::vector<std::string> words = split(title, ' ');
    for (std::string& word : words) {
        for (std::size_t i = 0; i < word.size() && !minor.contains(word); ++i) {
            if (i == 0 || word[i - 1] == '-')
                word[i] = static_cast<char>(std::toupper(static_cast<unsigned char>(word[i])));
        }
    }
    return join(words, " ");
}

struct ColumnRoom {
    std::size_t column = 0;
    int text = 0;   ///< Of its widest cell.
    int width = 0;  ///< With its heading, which may break, and margins. Long texts break too.
};

ColumnRoom room_of(const PrintedTable& table, std::size_t column) {
    const auto width = [](std::string_view text) {
        return letter_width * static_cast<int>(std::min<std::size_t>(display_width(text), 40));
    };
    ColumnRoom room{column};
    for (const PrintedRow& row : table.rows)
        room.text = std::max(room.text, width(row.cells[column].text + row.cells[column].marks));
    if (!table.columns[column].numeric) room.text += room.text / 8;  // Capitals are wider than digits.
    for (const std::string& word : split(table.columns[column].heading, ' '))
        room.width = std::max(room.width, width(word));
    room.width = std::max(room.width, room.text) + cell_margins;
    return room;
}

int total_width(const std::vector<ColumnRoom>& rooms) {
    int total = 0;
    for (const ColumnRoom& room : rooms) total += room.width;
    return total;
}

/// The columns of each page. All start with the first.
std::vector<std::vector<ColumnRoom>> pages_of(const PrintedTable& table) {
    std::vector<std::vector<ColumnRoom>> pages{{room_of(table, 0)}};
    for (std::size_t column = 1; column < table.columns.size(); ++column) {
        const ColumnRoom room = room_of(table, column);
        if (total_width(pages.back()) + room.width > turned_width) pages.push_back({pages.front().front()});
        pages.back().push_back(room);
    }
    return pages;
}

std::string heading_rows(const PrintedTable& table, const std::vector<ColumnRoom>& rooms) {
    std::string above;
    std::string headings;
    std::size_t spanned = 0;
    for (const ColumnRoom& room : rooms) {
        const PrintedColumn& column = table.columns[room.column];
        headings += word_cell(column.own_heading ? with_italics(column.heading) : word_run(column.heading),
                              room.column == 0 ? "" : centred, 1, true);
        if (column.spanner.empty()) above += word_cell("", "");
        spanned += column.spanner.empty() ? 0 : 1;
    }
    if (spanned == 0) return word_row(headings, true);
    return word_row(above + word_cell(with_italics(table.columns.back().spanner), centred, spanned, true), true) +
           word_row(headings, true);
}

std::string word_table(const PrintedTable& table, std::vector<ColumnRoom> rooms, int width) {
    const int spare = (width - total_width(rooms)) / static_cast<int>(rooms.size());
    std::string grid;
    std::vector<std::string> formats;
    for (ColumnRoom& room : rooms) {
        room.width += spare;
        grid += fmt::format(R"(<w:gridCol w:w="{}"/>)", room.width);
        // Numbers stand in the middle as a block, with their last digits in line.
        const int indent = (room.width - cell_margins - room.text) / 2;
        formats.push_back(room.column == 0 ? ""
                          : table.columns[room.column].numeric
                              ? fmt::format(R"(<w:ind w:right="{}"/><w:jc w:val="right"/>)", indent)
                              : std::string(centred));
    }
    std::string rows = heading_rows(table, rooms);
    std::string section;
    for (const PrintedRow& row : table.rows) {
        if (row.section != section)
            rows += word_row(word_cell(word_run(row.section), fmt::format("<w:keepNext/>{}", centred), rooms.size()));
        section = row.section;
        std::string cells;
        for (std::size_t j = 0; j < rooms.size(); ++j) {
            const PrintedCell& cell = row.cells[rooms[j].column];
            cells += word_cell(word_run(cell.text) + raised_letters(cell.marks), formats[j]);
        }
        rows += word_row(cells);
    }
    if (table.rows.empty()) rows += word_row(word_cell(word_run("None"), centred, rooms.size()));
    return fmt::format(
        R"(<w:tbl><w:tblPr><w:tblW w:w="{0}" w:type="dxa"/><w:tblBorders>{1}{2}</w:tblBorders>)"
        R"(<w:tblLayout w:type="fixed"/><w:tblCellMar><w:left w:w="{3}" w:type="dxa"/>)"
        R"(<w:right w:w="{3}" w:type="dxa"/></w:tblCellMar></w:tblPr><w:tblGrid>{4}</w:tblGrid>{5}</w:tbl>)",
        total_width(rooms), word_rule("top"), word_rule("bottom"), cell_margins / 2, grid, rows);
}

std::string word_notes(const Manuscript& manuscript, const PrintedTable& table) {
    const std::string format = fmt::format(R"({}<w:spacing w:before="120"/>)", table_text);
    std::vector<std::string> own{"*Note.*", manuscript.method, table.meanings};
    std::erase(own, "");
    std::string footnotes;
    for (char letter = 'a'; const std::string& footnote : table.footnotes)
        footnotes += raised_letters(std::string(1, letter++)) + word_run(" " + footnote + " ");
    return word_paragraph(format, with_italics(join(own, " ")) +
                                      word_run(manuscript.remarks.empty() ? "" : " " + manuscript.remarks)) +
           (footnotes.empty() ? "" : word_paragraph(format, footnotes));
}

}  // namespace

std::string word_document(const Manuscript& manuscript) {
    const PrintedTable table = printed(manuscript);
    const std::vector<std::vector<ColumnRoom>> pages = pages_of(table);
    const bool turned = pages.size() > 1 || total_width(pages.front()) > upright_width;
    constexpr std::string_view apart = R"(<w:spacing w:after="240"/>)";
    std::string body;
    for (const std::vector<ColumnRoom>& rooms : pages) {
        body += body.empty() ? word_paragraph(fmt::format("<w:keepNext/>{}", apart), word_run("Table 1", "<w:b/>")) +
                                   word_paragraph(fmt::format("<w:keepNext/>{}", apart),
                                                  word_run(title_case(manuscript.title), "<w:i/>"))
                             : word_paragraph(fmt::format("<w:keepNext/><w:pageBreakBefore/>{}", apart),
                                              word_run("Table 1", "<w:b/>") + word_run(" (continued)"));
        body += word_table(table, rooms, turned ? turned_width : upright_width);
    }
    body += word_notes(manuscript, table) +
            fmt::format(R"(<w:sectPr><w:pgSz {}/><w:pgMar w:top="1440" w:right="1440" w:bottom="1440" w:left="1440" )"
                        R"(w:header="720" w:footer="720" w:gutter="0"/></w:sectPr>)",
                        turned ? R"(w:w="15840" w:h="12240" w:orient="landscape")" : R"(w:w="12240" w:h="15840")");
    return zipped({{"[Content_Types].xml", fmt::format("{}{}", xml_start, content_types)},
                   {"_rels/.rels", relationship("officeDocument", "word/document.xml")},
                   {"word/_rels/document.xml.rels", relationship("styles", "styles.xml")},
                   {"word/styles.xml",
                    fmt::format(R"({}<w:styles xmlns:w="{}">{}</w:styles>)", xml_start, word_namespace, word_styles)},
                   {"word/document.xml", fmt::format(R"({}<w:document xmlns:w="{}"><w:body>{}</w:body></w:document>)",
                                                     xml_start, word_namespace, body)}});
}

}  // namespace mnm::page
