// The XML of a workbook's shared strings, styles and sheet, with a form feed between them. The only failure allowed is
// an InputError.
// sources: input/stream/optional_library.cpp input/formats/sheet.cpp input/formats/xml.cpp
// flags: -DMNM_EXPAT="libexpat.so.1"
#include <cstdint>

#include "base/error.hpp"
#include "base/text.hpp"
#include "input/formats/sheet.hpp"
#include "table_checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mnm::input;
    const std::vector<std::string> parts = mnm::split({reinterpret_cast<const char*>(data), size}, '\f');
    try {
        SheetLookups lookups{
            .strings = {"a", "b", "1,5"}, .date_styles = {false, true}, .dates_from_1904 = size % 2 == 0};
        if (parts.size() == 3) {
            MemorySource strings(parts[0]);
            MemorySource styles(parts[1]);
            lookups.strings = read_shared_strings(strings);
            lookups.date_styles = read_date_styles(styles);
        }
        // The fuzzer need not keep a root element intact.
        const std::string xml = "<sheetData>" + parts.back() + "</sheetData>";
        MemorySource sheet(xml);
        RawTable table;
        if (read_sheet(sheet, lookups, {}, table)) check_table(std::move(table), {}, size % 3 == 0);
    } catch (const mnm::InputError&) {
        return 0;
    }
    return 0;
}
