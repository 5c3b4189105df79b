#pragma once

#include <string>

#include "report/manuscript.hpp"

namespace mnm::page {

/// The bytes of a Word file (Office Open XML) with one table in APA style: its number in bold, its title in italics,
/// horizontal rules only, and a note. A wide table turns the page, and a wider one continues on the next.
[[nodiscard]] std::string word_document(const Manuscript& manuscript);

}  // namespace mnm::page
