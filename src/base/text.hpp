#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace mnm {

[[nodiscard]] std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// The parts between separators, empty ones included.
[[nodiscard]] std::vector<std::string> split(std::string_view text, char separator);

/// With the letters A to Z in lower case.
[[nodiscard]] std::string lower_case(std::string_view text);

/// " Did you mean 'x'?" with the candidate nearest to a mistyped name, or nothing if none is near.
[[nodiscard]] std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

/// "1 row", "2 rows".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

}  // namespace mnm
