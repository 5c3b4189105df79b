#include "commands/shared/gap_options.hpp"

#include <fmt/format.h>

#include <set>

#include "base/error.hpp"
#include "data/names.hpp"

namespace mnm {

Options gap_options() {
    return grouped(
        "Missing values in the samples",
        {{.name = "gaps",
          .kind = OptionKind::number,
          .help = "The share of each variable's values that is missing, such as 0.1",
          .placeholder = "SHARE",
          .min = 0,
          .max = 0.99},
         {.name = "gaps-in",
          .kind = OptionKind::list,
          .help = "Only these variables have gaps",
          .placeholder = "NAMES"},
         {.name = "gaps-by",
          .help = "Gaps are likelier where this variable, which has none, is high",
          .placeholder = "NAME"},
         {.name = "gaps-together", .kind = OptionKind::flag, .help = "The variables of --gaps-in lack the same rows"}});
}

GapDesign read_gap_design(const Arguments& arguments, const std::vector<std::string>& names) {
    if (!arguments.has("gaps")) {
        for (const Option& option : gap_options()) arguments.refuse(option.name, "applies only with --gaps");
        return {};
    }
    GapDesign design{.share = arguments.number("gaps"), .together = arguments.has("gaps-together")};
    if (arguments.has("gaps-by")) design.cause = find_variable(names, arguments.text("gaps-by"), "--gaps-by");
    if (!arguments.has("gaps-in")) {
        arguments.refuse("gaps-together", "would empty whole rows. Name some variables with --gaps-in");
        return design;
    }
    const std::vector<int> listed = find_variables(names, arguments.text("gaps-in"), "--gaps-in");
    const std::set<int> variables(listed.begin(), listed.end());
    if (variables.contains(design.cause)) {
        throw InputError(
            fmt::format("--gaps-by: '{}' must be complete for the gaps to be missing at random. Take it "
                        "out of --gaps-in.",
                        names[design.cause]));
    }
    design.variables.assign(variables.begin(), variables.end());
    return design;
}

}  // namespace mnm
