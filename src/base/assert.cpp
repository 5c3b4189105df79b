#include "base/assert.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <string_view>

namespace mnm {

void assertion_failed(const char* condition, const char* file, int line) {
    const std::string_view path = file;
    throw std::logic_error(fmt::format("a fault in mnm itself: '{}' does not hold at {}:{}. Please report it.",
                                       condition, path.substr(path.rfind('/') + 1), line));
}

}  // namespace mnm
