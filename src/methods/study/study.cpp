#include "methods/study/study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "methods/study/methods.hpp"
#include "methods/study/summary.hpp"
#include "methods/study/trial.hpp"
#include "methods/study/words.hpp"

namespace mnm {
namespace {

/// The rows that tell a model's share of rejected chains: to within about 0.01 where that decides whether it is used.
std::size_t screening_rows(StudyDesign design) {
    return design == StudyDesign::paper ? 2048 : 256;
}

struct StudySettings {
    StudyOptions options;
    std::vector<std::size_t> models;  ///< Indices of `designed_model`.

    void fields(auto& visit) { visit(options, models); }
};

TaskFunction set_up_screening(const JobInput& input) {
    return [options = unpack<StudyOptions>(input.settings)](std::size_t index) {
        const std::uint64_t seed = trial_seed(options.fit.seed, index, TrialStream::rows);
        try {
            return pack(draw_designed(designed_model(options, index), screening_rows(options.design), seed).rejected);
        } catch (const Divergence&) {
            return pack(1.0);
        }
    };
}

TaskFunction set_up_study_fits(const JobInput& input) {
    return [settings = unpack<StudySettings>(input.settings)](std::size_t task) {
        return pack(score_fits(settings.options, settings.models[task]));
    };
}

/// Comparisons take far longer than drawing their rows again, so each size is a task of its own.
TaskFunction set_up_study_splits(const JobInput& input) {
    return [settings = unpack<StudySettings>(input.settings)](std::size_t task) {
        const std::vector<std::size_t>& sizes = settings.options.sizes;
        return pack(score_splits(settings.options, settings.models[task / sizes.size()], sizes[task % sizes.size()]));
    };
}

const JobKind screening_job("study.screening", set_up_screening);
const JobKind study_fits_job("study.fits", set_up_study_fits);
const JobKind study_splits_job("study.splits", set_up_study_splits);

/// The indices of the models to use, ascending; `rejected` receives their shares of rejected chains.
std::vector<std::size_t> choose_models(const StudyOptions& options, Executor& executor, std::vector<double>& rejected) {
    const std::size_t wanted = model_count(options);
    const std::size_t candidates = options.design == StudyDesign::paper ? wanted + (wanted + 1) / 3 : wanted;
    std::vector<double> shares;
    executor.run({screening_job, "models", candidates, {pack(options)}},
                 [&](std::size_t, ByteView result) { shares.push_back(unpack<double>(result)); });
    std::vector<std::size_t> models(candidates);
    std::iota(models.begin(), models.end(), 0);
    std::stable_sort(models.begin(), models.end(), [&](std::size_t a, std::size_t b) { return shares[a] < shares[b]; });
    models.resize(wanted);
    // A margin to the sampler's own limit, which a later sample of the model must not meet by chance.
    if (shares[models.back()] > 0.98) {
        throw InputError(
            "the sampler rejects almost all chains of some of these models: they diverge. Lower --effect-size, or in "
            "the paper's design --edges-per-type.");
    }
    std::sort(models.begin(), models.end());
    for (const std::size_t index : models) rejected.push_back(shares[index]);
    return models;
}

void check_methods(const StudyOptions& options) {
    const DesignedModel model = designed_model(options, 0);
    DesignedModel unconnected{gaussian_generator(static_cast<int>(model.generator.conditionals.size()))};
    const Dataset sample = draw_designed(unconnected, options.sizes.front(), options.fit.seed).data;
    for (const StudyMethod method : options.methods) {
        if (!splits_sample(method)) {
            check_smallest_sample(sample, method_options(method, options, model));
        } else if (model.moderators.empty()) {
            throw InputError(fmt::format("{} looks for moderation, which --design {} does not have. Leave it out.",
                                         study_method_words(method), design_words(options.design)));
        }
    }
}

}  // namespace

std::vector<StudyMethod> usual_methods(StudyDesign design) {
    using enum StudyMethod;
    if (design == StudyDesign::paper) return {mnm1, mnm2, mnm3, nct1, nct2, fgl1, fgl2};
    if (design == StudyDesign::null) return {mnm3, fdr3};
    return {mnm1};
}

std::size_t largest_sample(const StudyOptions& options) {
    const bool judges_intervals = options.design != StudyDesign::null &&
                                  std::any_of(options.methods.begin(), options.methods.end(), gives_intervals);
    return judges_intervals ? population_rows(options) : options.sizes.back();
}

StudyResult run_study(const StudyOptions& options, Executor& executor) {
    check_methods(options);
    StudyResult result{options};
    const std::vector<std::size_t> models = choose_models(options, executor, result.rejected);
    const JobInput input{pack(StudySettings{options, models})};

    // Either job gives the scores of its methods by model, then size, then method.
    StudyScores scores(options.methods.size(), std::vector<std::vector<Score>>(options.sizes.size()));
    const auto run = [&](const Job& job, bool of_splits) {
        std::vector<std::size_t> places;
        for (std::size_t m = 0; m < options.methods.size(); ++m) {
            if (splits_sample(options.methods[m]) == of_splits) places.push_back(m);
        }
        if (places.empty()) return;
        std::size_t next = 0;
        executor.run(job, [&](std::size_t, ByteView bytes) {
            for (Score& score : unpack<std::vector<Score>>(bytes)) {
                result.unfitted += score.fitted ? 0 : 1;
                const std::size_t size = next / places.size() % options.sizes.size();
                scores[places[next++ % places.size()]][size].push_back(std::move(score));
            }
        });
    };
    run({study_fits_job, "replications", models.size(), input}, false);
    run({study_splits_job, "split samples", models.size() * options.sizes.size(), input}, true);

    result.recovery = recovery_cells(options, scores);
    result.errors = error_cells(options, scores);
    return result;
}

}  // namespace mnm
