// Any bytes as a text file; the first byte chooses the options. The only failure allowed is an InputError.
// sources: input/formats/scanner.cpp input/formats/text.cpp
#include <cstdint>

#include "base/error.hpp"
#include "input/formats/formats.hpp"
#include "table_checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mnm::input;
    if (size == 0) return 0;
    const auto chosen = [&](int bit) { return (data[0] >> bit & 1) != 0; };
    ReadOptions options;
    if (chosen(0)) options.separator = ' ';
    if (chosen(1)) options.decimal = ',';
    if (chosen(2)) options.skip = 1;
    if (chosen(3)) options.header_rows = chosen(4) ? 3 : 0;
    if (chosen(7)) options.row_names = true;
    try {
        RawTable table;
        const std::string_view text(reinterpret_cast<const char*>(data) + 1, size - 1);
        read_text(std::make_unique<MemorySource>(text), options, table);
        check_table(std::move(table), options, chosen(6));
    } catch (const mnm::InputError&) {
        return 0;
    }
    return 0;
}
