#pragma once

#include <string>
#include <vector>

#include "results/model/file.hpp"
#include "results/shared/kind.hpp"

/// A time-varying result: the models of `ModelFile::series`.
namespace mnm {

[[nodiscard]] ResultKind series_kind();

/// An effect that some model of the series has.
struct EffectOverTime {
    std::vector<int> variables;
    std::vector<double> weights;  ///< Per model; 0 where the effect is absent.
};

/// Those whose weight has the widest range come first.
[[nodiscard]] std::vector<EffectOverTime> effects_over_time(const std::vector<Model>& series);

[[nodiscard]] std::string series_summary(const ModelFile& content, std::size_t top = usual_top);

}  // namespace mnm
