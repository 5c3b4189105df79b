#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "methods/study/power_result.hpp"
#include "methods/study/study_result.hpp"
#include "results/shared/kind.hpp"

namespace mnm {

[[nodiscard]] ResultKind study_kind();
[[nodiscard]] ResultKind power_kind();

[[nodiscard]] std::unique_ptr<View> study_view(const ResultFile& file);
[[nodiscard]] Manuscript study_manuscript(const StudyResult& study, const std::string& name, Table table);
/// The design, and the paper's tables: one for each type of effect.
[[nodiscard]] std::string study_summary(const StudyResult& study);
/// "random graphs of 13 variables, 2 edges of each type, effects of 0.2".
[[nodiscard]] std::string describe_design(const StudyOptions& options);
/// "Pairwise effects of unmoderated edges" for "pairwise_unmoderated".
[[nodiscard]] std::string effect_type_title(const std::string& type);

[[nodiscard]] std::unique_ptr<View> power_view(const ResultFile& file);
[[nodiscard]] Manuscript power_manuscript(const PowerResult& power, const std::string& name, Table table);
/// The `top` effects that are hardest to find, and the precision.
[[nodiscard]] std::string power_summary(const PowerResult& power, std::size_t top = usual_top);

/// "people, each with 14 days of 5 prompts": what the sizes of a lagged model count. It is empty for any other.
[[nodiscard]] std::string diary_sizes(const DiaryDesign& diary);

}  // namespace mnm
