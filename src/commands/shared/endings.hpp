#pragma once

#include "options/command.hpp"

namespace mnm {

/// Throws an InputError if the name of an output promises a format that the command does not write, as table.xlsx does.
/// A name that promises none, such as effects.txt or model.v2, is the user's own affair, and so is any name once
/// `export` has a --format.
void check_endings(const Arguments& arguments);

}  // namespace mnm
