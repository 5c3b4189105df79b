#pragma once

#include <cstddef>

/// What a file may hold. Readers check as they go, so a file beyond a limit is refused before it is read to its end.
namespace mnm::input {

inline constexpr std::size_t most_rows = 100'000'000;
inline constexpr std::size_t most_columns = 100'000;
inline constexpr std::size_t most_cells = 2'000'000'000;
inline constexpr std::size_t most_cell_bytes = 1'000'000;
inline constexpr std::size_t most_categories = 1'000;
inline constexpr int most_r_depth = 1'000;  ///< Of R objects within each other.

/// Throws an InputError if a table is beyond the limits or the machine's memory.
void check_table_size(std::size_t rows, std::size_t columns);
void check_cell_size(std::size_t bytes);
/// Packed content may grow to 256 MB, or to 200 times its size if that is more.
void check_unpacked_size(std::size_t unpacked, std::size_t packed);

}  // namespace mnm::input
