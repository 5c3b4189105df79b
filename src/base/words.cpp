#include "base/words.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mnm {

std::size_t word_index(std::string_view word, const std::vector<std::string>& words) {
    const auto found = std::find(words.begin(), words.end(), word);
    if (found == words.end()) {
        throw InputError(fmt::format("'{}' is not one of {}.{}", word, join(words, ", "), suggestion(word, words)));
    }
    return found - words.begin();
}

}  // namespace mnm
