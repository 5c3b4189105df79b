#include "methods/study/summary.hpp"

#include <algorithm>

#include "methods/study/methods.hpp"
#include "methods/study/words.hpp"

namespace mnm {
namespace {

struct CellCollector {
    const StudyOptions& options;
    const StudyScores& scores;
    std::vector<StudyCell> cells;

    /// A curve for each method that looks for effects of the type.
    void add(const EffectType& type, const char* name, const ScoreMeasure& measure, bool needs_intervals = false) {
        for (std::size_t m = 0; m < options.methods.size(); ++m) {
            const StudyMethod method = options.methods[m];
            if ((splits_sample(method) && !type.moderation) || (needs_intervals && !gives_intervals(method))) continue;
            for (std::size_t s = 0; s < options.sizes.size(); ++s) {
                cells.push_back(
                    {type.name, study_method_words(method), options.sizes[s], name, mean_of(scores[m][s], measure)});
            }
        }
    }
};

int false_findings(const OrderScore& order) {
    return order.true_findings.total - order.true_findings.count;
}

}  // namespace

MeanShare mean_of(std::span<const Score> scores, const ScoreMeasure& measure) {
    std::vector<Share> shares(scores.size());
    std::transform(scores.begin(), scores.end(), shares.begin(), measure);
    return mean_share(shares);
}

std::vector<StudyCell> recovery_cells(const StudyOptions& options, const StudyScores& scores) {
    CellCollector collector{options, scores};
    const std::vector<EffectType> types = effect_types(options.design);
    for (std::size_t t = 0; t < types.size(); ++t) {
        collector.add(types[t], "sensitivity", [&](const Score& score) { return score.found[t]; });
        collector.add(types[t], "precision", [&](const Score& score) {
            return score.found[t].total > 0 ? score.orders[types[t].moderation ? 1 : 0].true_findings : Share{};
        });
    }
    return collector.cells;
}

std::vector<StudyCell> error_cells(const StudyOptions& options, const StudyScores& scores) {
    CellCollector collector{options, scores};
    for (const EffectType& type : {EffectType{"pairwise"}, EffectType{"moderation", true}}) {
        const std::size_t order = type.moderation ? 1 : 0;
        collector.add(type, "false_discovery_share", [&](const Score& score) {
            return Share{false_findings(score.orders[order]), std::max(score.orders[order].true_findings.total, 1)};
        });
        collector.add(type, "any_false_finding", [&](const Score& score) {
            return Share{std::min(false_findings(score.orders[order]), 1), 1};
        });
        if (options.gaps.share > 0) {
            collector.add(type, "false_findings", [&](const Score& score) {
                return Share{false_findings(score.orders[order]), 1};
            });
        }
        const ScoreMeasure covered = [&](const Score& score) { return score.orders[order].covered; };
        const ScoreMeasure covered_all = [&](const Score& score) { return score.orders[order].covered_all; };
        if (options.design == StudyDesign::null) continue;
        collector.add(type, "coverage", covered, true);
        collector.add(type, "coverage_all", covered_all, true);
    }
    return collector.cells;
}

}  // namespace mnm
