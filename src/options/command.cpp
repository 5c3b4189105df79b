#include "options/command.hpp"

#include <algorithm>

namespace mnm {

Options operator+(Options first, const Options& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Options grouped(std::string_view heading, Options options) {
    for (Option& option : options) option.group = heading;
    return options;
}

Options without(Options options, const std::vector<std::string>& names) {
    std::erase_if(options, [&](const Option& option) { return std::count(names.begin(), names.end(), option.name); });
    return options;
}

Options run_options() {
    return grouped(
        "Running",
        {{.name = "threads",
          .kind = OptionKind::integer,
          .help = "How many cores to work on; by default, all that mnm may use",
          .min = 1,
          .max = 4096},
         {.name = "time-limit",
          .help = "Save the finished work and exit with code 75 after this long: 90s, 30m, 2h or 1:30:00",
          .placeholder = "TIME"},
         {.name = "restart", .kind = OptionKind::flag, .help = "Discard the work saved by an earlier, unfinished run"},
         {.name = "quiet", .kind = OptionKind::flag, .help = "Print no progress and no notes; warnings remain"}});
}

Options seed_option() {
    // R and JSON readers hold larger integers only approximately.
    return {{.name = "seed",
             .kind = OptionKind::integer,
             .help = "Seed of the random numbers",
             .fallback = "1",
             .min = 0,
             .max = 0x1p53 - 1}};
}

const Option* Command::find(std::string_view option) const {
    const auto found = std::find_if(options.begin(), options.end(), [&](const Option& o) { return o.name == option; });
    return found == options.end() ? nullptr : &*found;
}

}  // namespace mnm
