#pragma once

#include <string>

#include "base/error.hpp"
#include "options/command.hpp"

namespace mnm {

/// What stands for an option's value: "FILE", "and|or".
[[nodiscard]] std::string placeholder_of(const Option& option);
/// An option in a message: "--gamma", "DATA".
[[nodiscard]] std::string option_label(const Option& option);
/// An option as it is typed: "--gamma X", "-o, --output FILE".
[[nodiscard]] std::string option_synopsis(const Option& option);
/// Its help, with its default and any choices that the synopsis has no room for.
[[nodiscard]] std::string option_description(const Option& option);
/// "mnm fit DATA [options]".
[[nodiscard]] std::string usage_of(const Command& command);

/// With the nearest option suggested.
[[nodiscard]] InputError unknown_option(const Command& command, std::string_view name);

}  // namespace mnm
