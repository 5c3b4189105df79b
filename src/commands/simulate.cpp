#include <fmt/format.h>

#include <fmt/ranges.h>
#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "commands/shared/gap_options.hpp"
#include "commands/shared/model_source.hpp"
#include "data/names.hpp"
#include "methods/simulate/diary.hpp"
#include "methods/simulate/sample.hpp"
#include "report/sample_csv.hpp"
#include "report/table.hpp"

namespace mnm {
namespace {

/// A CSV file does not keep the types of its columns.
std::string type_hint(const Generator& generator) {
    constexpr std::size_t longest_hint = 200;
    std::string hint;
    if (generator.diary.beeps > 0) {
        const FitOptions options = with_occasions({}, generator);
        hint = fmt::format("{}{} --beep {} --lags {}", options.person.empty() ? "" : " --person person",
                           options.day.empty() ? "" : " --day day", options.beep, fmt::join(options.lags, ","));
    }
    for (const auto& [type, option] :
         {std::pair{VariableType::categorical, "--categorical"}, std::pair{VariableType::count, "--count"}}) {
        std::vector<std::string> names;
        for (const Conditional& conditional : generator.conditionals) {
            if (conditional.variable.type == type && conditional.variable.lag == 0)
                names.push_back(conditional.variable.name);
        }
        if (!names.empty()) hint += fmt::format(" {} {}", option, shell_word(join(names, ",")));
    }
    return hint.empty() || hint.size() > longest_hint ? "" : fmt::format("Fit them with{}", printable(hint));
}

void run_simulate(const Arguments& arguments, Context& context) {
    const ModelSource source(arguments.path("model"));
    const auto output = arguments.has("output") ? std::optional(context.output()) : std::nullopt;
    const DiaryDesign diary = source.diary(arguments);
    if (source.lagged()) {
        arguments.refuse("rows", "does not apply to a lagged model. Give --people, --days and --beeps");
        if (diary.people == 0 || diary.days == 0) throw InputError("a lagged model needs --people and --days.");
    }
    const SampleOptions options{source.lagged() ? 0 : static_cast<std::size_t>(arguments.integer("rows")),
                                static_cast<std::uint64_t>(arguments.integer("seed"))};
    GapMaker with_gaps(read_gap_design(arguments, source.names()), options.seed);
    Generator generator = source.generator(context.executor());
    generator.diary = diary;

    double rejected = 0;
    std::size_t drawn = 0;
    const auto draw = [&](const OutputFile::Append& append) {
        const SampleCsv csv(generator);
        std::string header = csv.header();  // Held back, so that a model that diverges prints nothing.
        rejected = stream_sample(generator, options, context.executor(), [&](const Dataset& rows) {
            drawn += rows.rows();
            append(std::exchange(header, {}) + csv.lines(with_gaps(rows)));
        });
    };
    if (output) {
        output->stream(draw);
    } else {
        draw([&](std::string_view text) { context.print(text); });
    }

    const std::string summary =
        fmt::format("Drew {} of {}. The sampler rejected {:.1f}% of its chains.", counted(drawn, "row"),
                    counted(source.names().size(), "variable"), 100 * rejected);
    if (output && output->is_regular()) {
        context.print(summary + '\n');
    } else {
        context.note(summary);
    }
    if (const std::string hint = type_hint(generator); !hint.empty()) context.note(hint);
    source.note_shrinkage(context);
    if (rejected > 0.9) {
        context.warn(
            "the rows come from the few chains that stayed within bounds, so their effects are weaker than "
            "the model's.");
    }
}

}  // namespace

Command simulate_command() {
    const Options own{
        model_source_option(),
        {.name = "rows",
         .kind = OptionKind::integer,
         .help = "Rows to draw, unless the model is lagged",
         .min = 1,
         .max = 1e9,
         .required = true,
         .unless = "days"},
        {.name = "output", .kind = OptionKind::output, .help = "The CSV file; by default, standard output"}};
    return {.name = "simulate",
            .summary = "Draw data from a written or a fitted model",
            .description =
                "Each row is the last state of a Gibbs chain. A moderated model need not have a proper distribution, "
                "so chains that diverge are rejected, and their share is reported. With the same seed, a smaller "
                "sample is the start of a larger one. A lagged model gives a diary, and is drawn forward in time.",
            .examples = {"mnm simulate jobs/models/paper.toml --rows 858 -o data.csv",
                         "mnm simulate model.h5 --rows 2000 --seed 2 -o lookalike.csv",
                         "mnm simulate jobs/models/diary.toml --people 80 --days 14 --beeps 5 -o diary.csv"},
            .options = own + seed_option() + diary_options() + gap_options() +
                       without(run_options(), {"time-limit", "restart"}),
            .run = run_simulate};
}

}  // namespace mnm
