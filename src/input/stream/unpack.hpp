#pragma once

#include <memory>
#include <string>

#include "input/stream/source.hpp"

namespace mnm::input {

/// If the source is packed by gzip, bzip2 or xz, replaces it by its content and returns that word; else nothing.
[[nodiscard]] std::string unpack_source(std::unique_ptr<Source>& source);

}  // namespace mnm::input
