// Any bytes as an unpacked .rds or .RData file. The only failure allowed is an InputError.
// sources: input/formats/r_data.cpp input/formats/r_value.cpp
#include <cstdint>

#include "base/error.hpp"
#include "input/formats/formats.hpp"
#include "table_checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mnm::input;
    try {
        RawTable table;
        read_r({reinterpret_cast<const char*>(data), size}, {}, table);
        // A few bytes can stand for a long sequence, on which the later steps would spend the whole run.
        if (table.rows() < 10'000) check_table(std::move(table), {}, size % 3 == 0);
    } catch (const mnm::InputError&) {
        return 0;
    }
    return 0;
}
