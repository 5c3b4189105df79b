#include "methods/study/power.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "data/defects.hpp"
#include "data/names.hpp"
#include "methods/simulate/diary.hpp"
#include "methods/simulate/sample.hpp"
#include "methods/study/summary.hpp"
#include "methods/study/trial.hpp"
#include "methods/test/test.hpp"

namespace mnm {
namespace {

struct PowerSettings {
    Generator generator;
    PowerOptions options;

    void fields(auto& visit) { visit(generator, options); }
};

struct PowerTrial {
    std::vector<Score> scores;                    ///< By size. Each effect is a type of its own.
    std::vector<std::vector<Share>> significant;  ///< By size, then tested moderator.
    double rejected = 0;

    void fields(auto& visit) { visit(scores, significant, rejected); }
};

DrawnSample power_sample(const PowerSettings& settings, std::size_t replication, std::size_t rows) {
    SerialExecutor serial;
    const std::uint64_t seed = trial_seed(settings.options.fit.seed, replication, TrialStream::rows);
    return draw_sample(settings.generator, {rows, seed}, serial);
}

Dataset sample_of_size(const Dataset& largest, const DiaryDesign& diary, std::size_t size) {
    return diary.beeps > 0 ? first_of_diaries(largest, diary, size) : first_rows(largest, size);
}

Truth truth_by_effect(const Generator& generator) {
    std::vector<Target> targets;
    for (const TrueEffect& effect : generator.effects) {
        targets.push_back({effect_key(effect.variables), effect.sign, targets.size()});
    }
    return {std::move(targets), generator.effects.size()};
}

/// A sample that chance has made unfit for a test finds nothing.
std::vector<Share> test_sample(Dataset sample, const PowerOptions& options, std::size_t replication) {
    std::vector<Share> significant(options.tested.size(), {.total = 1});
    if (significant.empty()) return significant;
    drop_incomplete_rows(sample);
    if (find_defect(sample)) return significant;
    try {
        const TestRows rows = test_rows(std::move(sample), options.fit);
        ModeratorTests tests(rows);
        if (!std::ranges::all_of(options.tested, [&](int v) { return tests.obstacle(v).empty(); })) return significant;
        SerialExecutor serial;
        const std::uint64_t seed = trial_seed(options.fit.seed, replication, TrialStream::permutations);
        const TestResult result = std::move(tests).run({.moderators = options.tested, .seed = seed}, serial);
        for (std::size_t t = 0; t < significant.size(); ++t) {
            significant[t].count = result.tests[t].p_adjusted <= test_level ? 1 : 0;
        }
    } catch (const InputError&) {
    }
    return significant;
}

void check_tests(const PowerSettings& settings) {
    const PowerOptions& options = settings.options;
    if (options.tested.empty()) return;
    const TestRows rows = test_rows(power_sample(settings, 0, options.sizes.back()).data, options.fit);
    const ModeratorTests tests(rows);
    for (const int moderator : options.tested) {
        if (const std::string obstacle = tests.obstacle(moderator); !obstacle.empty()) {
            throw InputError("--test: " + obstacle);
        }
    }
}

/// `significant` is by replication, size and moderator.
std::vector<PowerCurve> test_curves(const PowerOptions& options,
                                    const std::vector<std::vector<std::vector<Share>>>& significant) {
    std::vector<PowerCurve> curves;
    for (std::size_t t = 0; t < options.tested.size(); ++t) {
        PowerCurve& curve = curves.emplace_back(PowerCurve{{options.tested[t]}, NAN});
        for (std::size_t s = 0; s < options.sizes.size(); ++s) {
            std::vector<Share> shares(significant.size());
            for (std::size_t r = 0; r < shares.size(); ++r) shares[r] = significant[r][s][t];
            curve.power.push_back(mean_share(shares));
        }
        curve.rows_needed = rows_needed(options.sizes, curve.power);
    }
    return curves;
}

TaskFunction set_up_power(const JobInput& input) {
    auto unpacked = unpack<PowerSettings>(input.settings);
    Truth effects = truth_by_effect(unpacked.generator);
    return [settings = std::move(unpacked), truth = std::move(effects)](std::size_t replication) {
        DrawnSample sample = power_sample(settings, replication, settings.options.sizes.back());
        sample.data = with_gaps(std::move(sample.data), settings.options.gaps, settings.options.fit.seed, replication);
        PowerTrial trial{.rejected = sample.rejected};
        for (const std::size_t size : settings.options.sizes) {
            const auto fitted =
                try_fit(sample_of_size(sample.data, settings.options.diary, size), settings.options.fit, replication);
            trial.scores.push_back(fitted ? truth.score(findings_of(fitted->effects)) : truth.unfitted());
            trial.significant.push_back(
                test_sample(sample_of_size(sample.data, settings.options.diary, size), settings.options, replication));
        }
        return pack(trial);
    };
}

const JobKind power_job("power", set_up_power);

}  // namespace

std::optional<std::size_t> rows_needed(std::span<const std::size_t> sizes, std::span<const MeanShare> power) {
    std::size_t enough = sizes.size();
    while (enough > 0 && power[enough - 1].value >= target_power) --enough;
    if (enough == sizes.size()) return std::nullopt;
    if (enough == 0) return sizes.front();
    const double way = (target_power - power[enough - 1].value) / (power[enough].value - power[enough - 1].value);
    const auto below = static_cast<double>(sizes[enough - 1]);
    const double rows = below * std::pow(static_cast<double>(sizes[enough]) / below, way);
    return std::min(static_cast<std::size_t>(std::ceil(rows)), sizes[enough]);
}

PowerResult run_power(const Generator& generator, const PowerOptions& options, Executor& executor) {
    const PowerSettings settings{generator, options};
    check_smallest_sample(power_sample(settings, 0, options.sizes.front()).data, options.fit);
    check_tests(settings);

    PowerResult result{.options = options};
    std::vector<std::vector<std::vector<Share>>> significant;
    std::vector<std::vector<Score>> by_size(options.sizes.size());
    executor.run({power_job, "replications", options.replications, {pack(settings)}}, [&](std::size_t, ByteView bytes) {
        auto trial = unpack<PowerTrial>(bytes);
        significant.push_back(std::move(trial.significant));
        result.rejected += trial.rejected / static_cast<double>(options.replications);
        for (std::size_t s = 0; s < by_size.size(); ++s) by_size[s].push_back(std::move(trial.scores[s]));
    });

    result.variables = names_of(empty_dataset(generator).columns);
    if (options.diary.beeps > 0) result.lagged = variables_of(generator);
    for (std::size_t e = 0; e < generator.effects.size(); ++e) {
        PowerCurve curve{generator.effects[e].variables, generator.effects[e].weight};
        for (const std::vector<Score>& scores : by_size) {
            curve.power.push_back(mean_of(scores, [e](const Score& score) { return score.found[e]; }));
        }
        curve.rows_needed = rows_needed(options.sizes, curve.power);
        result.effects.push_back(std::move(curve));
    }
    result.tests = test_curves(options, significant);
    for (const std::vector<Score>& scores : by_size) {
        const auto precision = [&](std::size_t order) {
            return mean_of(scores, [order](const Score& score) { return score.orders[order].true_findings; });
        };
        result.pairwise_precision.push_back(precision(0));
        result.moderation_precision.push_back(precision(1));
        result.unfitted.push_back(
            std::count_if(scores.begin(), scores.end(), [](const Score& score) { return !score.fitted; }));
    }
    return result;
}

}  // namespace mnm
