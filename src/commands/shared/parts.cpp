#include "commands/shared/parts.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/error.hpp"
#include "commands/context.hpp"
#include "results/model/stored_repeated.hpp"

namespace mnm {

Options part_options() {
    return grouped("Repeated measures",
                   {{.name = "network",
                     .help = "Use this one of the networks of a fit with --lags or --person",
                     .choices = {"temporal", "within", "contemporaneous", "between"}},
                    {.name = "at-time",
                     .kind = OptionKind::number,
                     .help = "Use the model of a time-varying fit that is nearest to this time, from 0 to 1",
                     .min = 0,
                     .max = 1}});
}

ResultFile open_part(const std::filesystem::path& path, const Arguments& arguments, Context& context) {
    arguments.refuse_both("network", "at-time");
    ResultFile file(path);
    if (arguments.has("network") && !select_network(file, arguments.text("network"))) {
        throw InputError(fmt::format(
            "--network: {} has no {} network. A fit with --lags has a temporal and a contemporaneous one, one "
            "with only --person a within-person one, and with --person there is a between-person one if there "
            "are people enough. A time-varying fit has none but its own.",
            file.name(), arguments.text("network")));
    }
    if (!arguments.has("at-time")) return file;
    if (file.kind() != "series") {
        throw InputError(
            fmt::format("--at-time: {} is no time-varying model, as fit makes with --bandwidth.", file.name()));
    }
    const double time = arguments.number("at-time");
    if (const double nearest = select_time(file, time); std::abs(nearest - time) > 1e-3) {
        context.note(fmt::format("The nearest model is at time {:.3g}.", nearest));
    }
    return file;
}

}  // namespace mnm
