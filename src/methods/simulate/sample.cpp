#include "methods/simulate/sample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include <iterator>
#include "base/text.hpp"
#include "methods/simulate/chains.hpp"
#include "methods/simulate/diary.hpp"

namespace mnm {
namespace {

constexpr std::size_t rows_per_task = 512;

struct SampleSettings {
    Generator generator;
    std::size_t rows = 0;
    std::uint64_t seed = 1;

    void fields(auto& visit) { visit(generator, rows, seed); }
};

struct DrawnRows {
    std::vector<float> values;        ///< By variable, then row.
    std::vector<ChainTally> tallies;  ///< By group.

    void fields(auto& visit) { visit(values, tallies); }
};

std::string divergence_message(const Generator& generator, const std::vector<int>& group, const ChainTally& tally) {
    constexpr std::size_t most_names = 6;
    std::vector<std::string> names;
    names.reserve(group.size());
    for (const int variable : group) names.push_back(generator.conditionals[variable].variable.name);
    if (names.size() > most_names) {
        names.resize(most_names);
        names.emplace_back("...");
    }
    return fmt::format(
        "the sampler rejected almost all chains ({} of {}) of {}: they diverge or end out of bounds, so the model "
        "describes no distribution to draw from. Use smaller effects, or fewer for each variable.",
        tally.rejected, tally.rejected + tally.accepted, join(names, ", "));
}

TaskFunction set_up_sampling(const JobInput& input) {
    auto unpacked = unpack<SampleSettings>(input.settings);
    auto connected = connected_groups(unpacked.generator);
    return [settings = std::move(unpacked), groups = std::move(connected)](std::size_t task) {
        const std::size_t first = task * rows_per_task;
        const RowRange rows{settings.seed, first, std::min(rows_per_task, settings.rows - first)};
        DrawnRows drawn{std::vector<float>(rows.count * settings.generator.conditionals.size())};
        for (const std::vector<int>& group : groups) {
            const ChainTally tally = run_chains(settings.generator, group, rows, drawn.values);
            drawn.tallies.push_back(tally);
            if (tally.hopeless()) throw Divergence(divergence_message(settings.generator, group, tally));
        }
        return pack(drawn);
    };
}

const JobKind sampling_job("simulate", set_up_sampling);

void fill_columns(Dataset& rows, const Generator& generator, const std::vector<float>& values, bool model_scale) {
    const std::size_t count = values.size() / rows.columns.size();
    for (std::size_t v = 0; v < rows.columns.size(); ++v) {
        std::vector<double>& column = rows.columns[v].values;
        column.assign(values.data() + v * count, values.data() + (v + 1) * count);
        if (model_scale) continue;
        const Conditional& conditional = generator.conditionals[v];
        for (double& value : column) value = to_data_units(conditional.variable, conditional.scaling, value);
    }
}

}  // namespace

double stream_sample(const Generator& generator, const SampleOptions& options, Executor& executor,
                     const RowSink& sink) {
    if (generator.diary.beeps > 0) return stream_diaries(generator, options, executor, sink);
    Dataset rows = empty_dataset(generator);
    std::vector<std::size_t> rejected;
    const Job job{.kind = sampling_job,
                  .label = "blocks of rows",
                  .tasks = (options.rows + rows_per_task - 1) / rows_per_task,
                  .input = {pack(SampleSettings{generator, options.rows, options.seed})},
                  .preparatory = options.pilot};
    executor.run(job, [&](std::size_t, ByteView result) {
        const auto drawn = unpack<DrawnRows>(result);
        rejected.resize(drawn.tallies.size());
        for (std::size_t group = 0; group < rejected.size(); ++group) rejected[group] += drawn.tallies[group].rejected;
        fill_columns(rows, generator, drawn.values, options.pilot);
        sink(rows);
    });
    if (rejected.empty()) return 0;
    const auto most = static_cast<double>(*std::max_element(rejected.begin(), rejected.end()));
    return most / (most + static_cast<double>(options.rows));
}

DrawnSample draw_sample(const Generator& generator, const SampleOptions& options, Executor& executor) {
    DrawnSample sample{empty_dataset(generator)};
    for (Column& column : sample.data.columns) column.values.reserve(options.rows);
    sample.rejected = stream_sample(generator, options, executor, [&](const Dataset& rows) {
        for (std::size_t v = 0; v < rows.columns.size(); ++v) {
            std::vector<double>& column = sample.data.columns[v].values;
            column.insert(column.end(), rows.columns[v].values.begin(), rows.columns[v].values.end());
        }
        for (const auto& [name, list] : occasion_lists) {
            std::ranges::copy(rows.occasions.*list, std::back_inserter(sample.data.occasions.*list));
        }
    });
    return sample;
}

}  // namespace mnm
