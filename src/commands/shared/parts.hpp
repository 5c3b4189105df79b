#pragma once

#include <filesystem>

#include "options/command.hpp"
#include "store/result_file.hpp"

/// Choosing one of the models in a file of repeated measures.
namespace mnm {

/// --network and --at-time, for a command that reads a model file.
[[nodiscard]] Options part_options();

/// Opens a result file. If one of the `part_options` was given, it presents that model alone, as a model file would.
[[nodiscard]] ResultFile open_part(const std::filesystem::path& path, const Arguments& arguments, Context& context);

}  // namespace mnm
