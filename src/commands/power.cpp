#include "methods/study/power.hpp"

#include <fmt/format.h>

#include <algorithm>
#include "base/error.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/gap_options.hpp"
#include "commands/shared/model_source.hpp"
#include "commands/shared/trial_options.hpp"
#include "data/names.hpp"
#include "methods/simulate/diary.hpp"
#include "model/option_table.hpp"
#include "results/study/file.hpp"
#include "results/study/view.hpp"

namespace mnm {
namespace {

void warn_about_power(const PowerResult& power, Context& context) {
    if (power.effects.empty()) context.warn("the model has no effects, so there is nothing to find.");
    const DiaryDesign& diary = power.options.diary;
    const char* unit = diary.beeps == 0 ? "rows" : diary.people == 0 ? "people" : "days";
    for (std::size_t s = 0; s < power.unfitted.size(); ++s) {
        if (power.unfitted[s] == 0) continue;
        context.warn(
            fmt::format("{} of the {} samples of {} {} could not be fitted, as when a category is too rare or gaps "
                        "leave too few rows, and count as finding nothing.",
                        power.unfitted[s], power.options.replications, power.options.sizes[s], unit));
    }
}

void run_power_command(const Arguments& arguments, Context& context) {
    const ModelSource source(arguments.path("model"));
    PowerOptions options{read_sizes(arguments), static_cast<std::size_t>(arguments.integer("replications")),
                         read_fit_options(arguments, source.names(), source.fit_options())};
    options.gaps = read_gap_design(arguments, source.names());
    if (arguments.has("test")) options.tested = find_variables(source.names(), arguments.text("test"), "--test");
    const DiaryDesign& diary = options.diary = source.diary(arguments);
    if (source.lagged() && (diary.people == 0) == (diary.days == 0)) {
        throw InputError(
            "a lagged model needs either --days, and --sizes then counts people, or --people, and it counts days. A "
            "model that was fitted to one person has --people 1 already.");
    }
    if (source.lagged() && !arguments.has("sizes")) options.sizes = {10, 20, 40, 80, 160};
    const OutputFile output = context.output();
    Executor& executor = context.executor(output);
    const std::size_t rows_each = std::max<std::size_t>(1, std::max(diary.people, diary.days) * diary.beeps);
    require_sample_memory(options.sizes.back() * rows_each, source.names().size(), executor, context);
    context.announce("Simulating");
    Generator generator = source.generator(executor);
    generator.diary = diary;
    if (source.lagged()) options.fit = with_occasions(options.fit, generator);
    const PowerResult power = run_power(generator, options, executor);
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
                "fitted model are fitted with its own options, except those given here. For a lagged model the sizes "
                "count people or days, and are 10 to 160 by default.",
            .examples = {"mnm power jobs/models/paper.toml --sizes 200,400,800 --moderators V13 -o power.h5",
                         "mnm power pilot.h5 -o power.h5",
                         "mnm power jobs/models/diary.toml --days 14 --beeps 5 -o power.h5"},
            .options = Options{model_source_option(), test} + trial_options(usual.sizes, usual.replications) +
                       diary_options() + gap_options() + without(fit_options(), repeated_option_names()) +
                       run_options(),
            .run = run_power_command};
}

}  // namespace mnm
