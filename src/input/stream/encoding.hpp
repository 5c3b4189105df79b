#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "input/stream/source.hpp"

namespace mnm::input {

/// Removes a byte-order mark, and makes the source give UTF-8 if it is UTF-16, UTF-32 or in the `requested` encoding.
/// Returns the encoding's name. Other bytes pass as they are, since only the few that are not ASCII need a decision.
[[nodiscard]] std::string decode_source(std::unique_ptr<Source>& source, const std::string& requested);

[[nodiscard]] bool is_utf8(std::string_view text);
/// A byte that the encoding does not have becomes U+FFFD.
[[nodiscard]] std::string to_utf8(std::string_view text, const std::string& encoding);

}  // namespace mnm::input
