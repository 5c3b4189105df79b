#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/model.hpp"

/// What a reader must know before taking a model's numbers at face value. Every view uses these sentences; each
/// function gives nothing where its caution does not apply.
namespace mnm {

/// The lists into which views sort effects. Doubtful moderation effects stand apart.
enum class Listing { pairwise, moderation, doubtful };

[[nodiscard]] Listing listing_of(const Model& model, std::span<const int> variables);
[[nodiscard]] std::string listing_title(const Model& model, Listing listing);

/// The least of an effect's `curvature_z`; NaN if it was not checked.
[[nodiscard]] double weakest_z(const Effect& effect);

/// Whether `Effect::doubtful` means anything: only `Selection::fdr` checks its findings, and format 1 has no such
/// check.
[[nodiscard]] bool is_judged(const Model& model, const Effect& effect);

/// For an effect's row: "doubtful: may be curvature (z = 0.41)".
[[nodiscard]] std::string doubt_note(const Effect& effect);
/// Names the doubtful effects, and says why they are.
[[nodiscard]] std::string doubt_warning(const std::vector<Variable>& variables, std::span<const Effect> effects);

/// That these effects are on several scales, since their variables differ in type.
[[nodiscard]] std::string scale_warning(const std::vector<Variable>& variables, std::span<const Effect> effects);

/// The warnings of scales, sign conflicts and doubts for all effects of a model, as one text.
[[nodiscard]] std::string effects_caveat(const Model& model);

/// What centralities leave out, and whether they add up weights on several scales.
[[nodiscard]] std::vector<std::string> centrality_notes(const Model& model);
/// Those notes and any sign conflicts, as one text.
[[nodiscard]] std::string centrality_caveat(const Model& model);

/// The sentences that are not empty, as one text.
[[nodiscard]] std::string joined_cautions(std::vector<std::string> sentences);

}  // namespace mnm
