#pragma once

#include <filesystem>

#include "methods/simulate/generator.hpp"

namespace mnm {

/// Reads a model written in TOML, as docs/reference/commands.md describes. An InputError names the line at fault.
[[nodiscard]] Generator read_written_model(const std::filesystem::path& path);

}  // namespace mnm
