#include "input/table/limits.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/memory.hpp"

namespace mnm::input {

void check_table_size(std::size_t rows, std::size_t columns) {
    const auto check = [](std::size_t count, std::size_t limit, const char* what, const char* remedy) {
        if (count > limit) throw InputError(fmt::format("it exceeds the limit of {} {}. {}", limit, what, remedy));
    };
    check(columns, most_columns, "columns", "Each variable must be a column, and each person or occasion a row.");
    check(rows, most_rows, "rows", "Save a sample of the rows.");
    check(rows * columns, most_cells, "cells", "Save only the rows and columns that you need.");
    static const auto memory = static_cast<std::size_t>(memory_limit().bytes);
    if (rows * columns * sizeof(double) > memory / 2) {
        throw InputError(
            fmt::format("{} rows of {} columns would fill more than half of the memory that this run may use. Save "
                        "only the rows and columns that you need, or allow more memory.",
                        rows, columns));
    }
}

void check_cell_size(std::size_t bytes) {
    if (bytes <= most_cell_bytes) return;
    throw InputError(
        fmt::format("a cell exceeds the limit of {} bytes. Shorten it, or look for a quote that is not "
                    "closed.",
                    most_cell_bytes));
}

void check_unpacked_size(std::size_t unpacked, std::size_t packed) {
    constexpr std::size_t always_allowed = 256'000'000;
    constexpr std::size_t most_growth = 200;
    if (unpacked <= always_allowed || unpacked / most_growth <= packed) return;
    throw InputError(
        fmt::format("it unpacks to more than {} times its size, which is the limit above {} MB. If it "
                    "really holds data, save them uncompressed, such as in a CSV file.",
                    most_growth, always_allowed / 1'000'000));
}

}  // namespace mnm::input
