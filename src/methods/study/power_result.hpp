#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "data/dataset.hpp"
#include "methods/simulate/diary_design.hpp"
#include "methods/simulate/gap_maker.hpp"
#include "methods/study/estimate.hpp"
#include "model/options.hpp"

namespace mnm {

/// The chance of being found that `PowerCurve::rows_needed` refers to.
inline constexpr double target_power = 0.8;

struct PowerOptions {
    std::vector<std::size_t> sizes = {100, 200, 400, 800, 1600, 3200};  ///< Ascending.
    std::size_t replications = 100;
    FitOptions fit;           ///< How each sample is fitted. Its seed is that of the whole analysis.
    std::vector<int> tested;  ///< The moderators of a permutation test of each sample, if any.
    GapDesign gaps;
    DiaryDesign diary;  ///< That of the generator.

    void fields(auto& visit) { visit(diary, sizes, replications, fit, tested, gaps); }
};

/// One true effect's chance of being found, with its sign if it has one.
struct PowerCurve {
    std::vector<int> variables;  ///< Two or three, ascending; or the moderator of a test.
    double weight = 0;
    std::vector<MeanShare> power;  ///< Per size.
    /// From here on the power is at least `target_power`, interpolating in log n. It is the smallest size if that
    /// suffices already, and absent if the largest does not.
    std::optional<std::size_t> rows_needed;
};

struct PowerResult {
    PowerOptions options;
    std::vector<std::string> variables;
    std::vector<Variable> lagged;               ///< Of a lagged model: those and their copies, which its effects name.
    std::vector<PowerCurve> effects;            ///< Pairwise first.
    std::vector<PowerCurve> tests;              ///< The chance that a moderator's adjusted p-value is significant.
    std::vector<MeanShare> pairwise_precision;  ///< Per size: the share of the findings that are true.
    std::vector<MeanShare> moderation_precision;  ///< Likewise.
    double rejected = 0;                          ///< The share of chains that the sampler rejected.
    std::vector<std::size_t> unfitted;            ///< Per size: samples that could not be fitted, and so found nothing.
};

}  // namespace mnm
