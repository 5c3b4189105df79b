#pragma once

#include <functional>
#include <string>
#include <vector>

#include "input/prepare/prepare.hpp"
#include "options/command.hpp"

namespace mnm {

/// The user's command with the remedies for what was found.
struct ReadyCommand {
    std::string line;                  ///< Empty if nothing is advised, or if no remedy gets past an obstacle.
    std::vector<std::string> further;  ///< What showed only once other remedies were tried.
};

/// One remedy can uncover another obstacle: leaving out a column brings back rows, and with them a rare category. So
/// the command is tried on the data, by `attempt`, until nothing is left to do. `first` is what `given` led to.
[[nodiscard]] ReadyCommand find_ready_command(const Arguments& given, const input::Prepared& first,
                                              const std::function<input::Prepared(const Arguments&)>& attempt);

/// The user's command as it stands, with its output. For `check` it is that of `fit`.
[[nodiscard]] std::string command_to_run(const Arguments& arguments);

}  // namespace mnm
