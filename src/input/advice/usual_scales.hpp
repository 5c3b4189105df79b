#pragma once

#include <optional>
#include <string>
#include <vector>

/// The wordings of common rating scales, in English, German and Dutch.
namespace mnm::input {

/// The words from low to high, if all belong to one usual scale and no two mean the same.
[[nodiscard]] std::optional<std::vector<std::string>> in_usual_order(const std::vector<std::string>& words);

}  // namespace mnm::input
