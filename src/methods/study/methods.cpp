#include "methods/study/methods.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>

#include "methods/study/population.hpp"
#include "methods/study/trial.hpp"

namespace mnm {
namespace {

constexpr int published_sequential_moderators = 10;

Dataset replication_rows(const StudyOptions& options, const DesignedModel& model, std::size_t index, std::size_t rows,
                         TrialStream stream = TrialStream::rows) {
    return draw_designed(model, rows, trial_seed(options.fit.seed, index, stream)).data;
}

Truth truth_of(const StudyOptions& options, const DesignedModel& model, bool check_signs) {
    std::vector<Target> targets = model.targets;
    if (!check_signs) {
        for (Target& target : targets) target.sign = 0;
    }
    return {std::move(targets), effect_types(options.design).size()};
}

void score_intervals(Score& score, const Model& fitted, const Truth& truth, Population& population) {
    const std::vector<Effect> actual = population.effects_of(fitted);
    for (const Effect& effect : fitted.effects) {
        if (!effect.inference || effect.doubtful) continue;
        const EffectKey key = effect_key(effect.variables);
        const Effect* same = find_effect(actual, key);
        const double value = same ? same->weight : 0;
        const auto count = [&](Share& share) {
            ++share.total;
            if (effect.inference->lower <= value && value <= effect.inference->upper) ++share.count;
        };
        count(score.order_of(key).covered_all);
        if (truth.hit_by({key, effect.sign})) count(score.order_of(key).covered);
    }
}

/// The comparisons of one sample's median splits, each made when first needed.
class SplitComparisons {
public:
    SplitComparisons(const StudyOptions& options, const Dataset& sample, std::size_t index)
        : options_(options), sample_(sample), index_(index) {}

    /// Nothing if the split leaves a group empty or a column constant.
    const std::optional<std::vector<EdgeDifference>>& flagged(bool by_nct, int split) {
        const auto [entry, is_new] = done_.try_emplace({by_nct, split});
        if (!is_new || sample_.rows() == 0) return entry->second;
        const Groups groups = median_split(sample_.columns[split]);
        if (find_obstacle(sample_.columns, groups)) return entry->second;
        return entry->second = by_nct ? nct_differences(sample_.columns, groups, nct_options(split))
                                      : fgl_differences(sample_.columns, groups, {});
    }

private:
    [[nodiscard]] NctOptions nct_options(int split) const {
        NctOptions nct{.permutations = options_.permutations,
                       .seed = trial_seed(options_.fit.seed, index_, TrialStream::permutations,
                                          sample_.rows() * sample_.columns.size() + split)};
        if (options_.as_published) {
            nct.formula = PValueFormula::proportion;
            nct.adjustment = Adjustment::holm;
        }
        return nct;
    }

    const StudyOptions& options_;
    const Dataset& sample_;
    std::size_t index_;
    std::map<std::pair<bool, int>, std::optional<std::vector<EdgeDifference>>> done_;
};

std::vector<int> first_variables(int count) {
    std::vector<int> variables(count);
    std::iota(variables.begin(), variables.end(), 0);
    return variables;
}

int variable_count(const DesignedModel& model) {
    return static_cast<int>(model.generator.conditionals.size());
}

}  // namespace

bool splits_sample(StudyMethod method) {
    using enum StudyMethod;
    return method == nct1 || method == nct2 || method == fgl1 || method == fgl2;
}

bool gives_intervals(StudyMethod method) {
    return method == StudyMethod::fdr1 || method == StudyMethod::fdr3;
}

std::size_t population_rows(const StudyOptions& options) {
    return std::max<std::size_t>(50'000, 25 * options.sizes.back());
}

FitOptions method_options(StudyMethod method, const StudyOptions& options, const DesignedModel& model) {
    FitOptions fit = options.fit;
    if (gives_intervals(method)) fit.select = Selection::fdr;
    if (method == StudyMethod::mnm1 || method == StudyMethod::fdr1) {
        fit.moderation = model.moderators.empty() ? Moderation::none : Moderation::listed;
        fit.moderators = model.moderators;
    }
    fit.sequential = method == StudyMethod::mnm2;
    if (fit.sequential && options.as_published) {
        fit.moderation = Moderation::listed;
        fit.moderators = first_variables(std::min(published_sequential_moderators, variable_count(model)));
    }
    return fit;
}

std::vector<Score> score_fits(const StudyOptions& options, std::size_t index) {
    const DesignedModel model = designed_model(options, index);
    const Truth truth = truth_of(options, model, !options.as_published);
    const Dataset all_rows =
        with_gaps(replication_rows(options, model, index, options.sizes.back()), options.gaps, options.fit.seed, index);
    std::optional<Population> population;
    std::vector<Score> scores;
    for (const std::size_t size : options.sizes) {
        const Dataset sample = first_rows(all_rows, size);
        for (const StudyMethod method : options.methods) {
            if (splits_sample(method)) continue;
            const std::optional<Model> fitted = try_fit(sample, method_options(method, options, model), index);
            scores.push_back(fitted ? truth.score(findings_of(fitted->effects)) : truth.unfitted());
            if (!fitted || !gives_intervals(method) || model.targets.empty()) continue;
            if (!population) {
                population.emplace(
                    replication_rows(options, model, index, population_rows(options), TrialStream::population));
            }
            score_intervals(scores.back(), *fitted, truth, *population);
        }
    }
    return scores;
}

std::vector<Score> score_splits(const StudyOptions& options, std::size_t index, std::size_t rows) {
    const DesignedModel model = designed_model(options, index);
    const Truth truth = truth_of(options, model, true);
    Dataset sample = with_gaps(replication_rows(options, model, index, rows), options.gaps, options.fit.seed, index);
    drop_incomplete_rows(sample);
    SplitComparisons comparisons(options, sample, index);
    std::vector<Score> scores;
    for (const StudyMethod method : options.methods) {
        if (!splits_sample(method)) continue;
        const bool by_nct = method == StudyMethod::nct1 || method == StudyMethod::nct2;
        const bool told = method == StudyMethod::nct1 || method == StudyMethod::fgl1;
        std::vector<EdgeDifference> flagged;
        bool any_compared = false;
        for (const int split : told ? model.moderators : first_variables(variable_count(model))) {
            const auto& differences = comparisons.flagged(by_nct, split);
            if (!differences) continue;
            any_compared = true;
            flagged.insert(flagged.end(), differences->begin(), differences->end());
        }
        const Pooling pooling = by_nct && options.as_published ? Pooling::first : Pooling::largest;
        scores.push_back(any_compared ? truth.score(pooled_findings(flagged, pooling, model)) : truth.unfitted());
    }
    return scores;
}

std::vector<Finding> pooled_findings(std::span<const EdgeDifference> flagged, Pooling pooling,
                                     const DesignedModel& model) {
    std::map<EffectKey, double> differences;
    for (const EdgeDifference& edge : flagged) {
        const auto a = static_cast<int>(edge.a);
        const auto b = static_cast<int>(edge.b);
        EffectKey key = effect_key(a, b, variable_count(model));  // With a variable that no true effect has.
        for (const ModeratedEdge& moderated : model.moderated) {
            if (moderated.pair == effect_key(a, b)) key = moderated.triple;
        }
        double& kept = differences.try_emplace(key, edge.difference).first->second;
        if (pooling == Pooling::largest && std::abs(edge.difference) > std::abs(kept)) kept = edge.difference;
    }
    std::vector<Finding> findings;
    findings.reserve(differences.size());
    for (const auto& [key, difference] : differences) findings.push_back({key, difference > 0 ? 1 : -1});
    return findings;
}

}  // namespace mnm
