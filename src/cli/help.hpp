#pragma once

#include "options/usage.hpp"

namespace mnm {

inline constexpr const char* program_summary =
    "Estimates Moderated Network Models: networks whose edges depend on other variables";

/// A command's options under their headings, in the order in which those first appear.
[[nodiscard]] std::vector<std::pair<std::string, Options>> option_groups(const Command& command);
[[nodiscard]] std::string program_help();
[[nodiscard]] std::string command_help(const Command& command);

}  // namespace mnm
