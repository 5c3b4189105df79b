#include "methods/study/power.hpp"

#include <fmt/core.h>

#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/gap_options.hpp"
#include "commands/shared/model_source.hpp"
#include "commands/shared/trial_options.hpp"
#include "data/names.hpp"
#include "model/option_table.hpp"
#include "results/study/file.hpp"
#include "results/study/view.hpp"

namespace mnm {
namespace {

void warn_about_power(const PowerResult& power, Context& context) {
    if (power.effects.empty()) context.warn("the model has no effects, so there is nothing to find.");
    for (std::size_t s = 0; s < power.unfitted.size(); ++s) {
        if (power.unfitted[s] == 0) continue;
        context.warn(
            fmt::format("{} of the {} samples of {} rows could not be fitted, as when a category is too rare or gaps "
                        "leave too few rows, and count as "
                        "finding nothing.",
                        power.unfitted[s], power.options.replications, power.options.sizes[s]));
    }
}

void run_power_command(const Arguments& arguments, Context& context) {
    const ModelSource source(arguments.path("model"));
    PowerOptions options{read_sizes(arguments), static_cast<std::size_t>(arguments.integer("replications")),
                         read_fit_options(arguments, source.names(), source.fit_options())};
    options.gaps = read_gap_design(arguments, source.names());
    if (arguments.has("test")) options.tested = find_variables(source.names(), arguments.text("test"), "--test");
    const OutputFile output = context.output();
    Executor& executor = context.executor(output);
    require_sample_memory(options.sizes.back(), source.names().size(), executor, context);
    context.announce("Simulating");
    const PowerResult power = run_power(source.generator(executor), options, executor);
    source.note_shrinkage(context);
    warn_about_power(power, context);
    Provenance provenance = context.provenance("power");
    provenance.history = source.history();
    write_power(output, provenance, power);
    context.print(power_summary(power));
}

}  // namespace

Command power_command() {
    const PowerOptions usual;
    const Option test{.name = "test",
                      .kind = OptionKind::list,
                      .help = "Also find the power of 'mnm test' for these moderators",
                      .placeholder = "NAMES"};
    return {.name = "power",
            .summary = "Find the sample size that a model's effects need",
            .description =
                "Draws samples of each size from the model and fits them. Reports each effect's chance of being found "
                "with the right sign, the sample size at which that reaches 80%, and the precision. Samples of a "
                "fitted model are fitted with its own options, except those given here.",
            .examples = {"mnm power jobs/models/paper.toml --sizes 200,400,800 --moderators V13 -o power.h5",
                         "mnm power pilot.h5 -o power.h5"},
            .options = Options{model_source_option(), test} + trial_options(usual.sizes, usual.replications) +
                       gap_options() + without(fit_options(), repeated_option_names()) + run_options(),
            .run = run_power_command};
}

}  // namespace mnm
