#pragma once

#include <string>
#include <vector>

#include <span>
#include "model/model.hpp"
#include "report/view.hpp"
#include "store/archive.hpp"

/// What files, summaries and JSON say about a model's imputation. All say nothing if it has none.
namespace mnm {

void store_imputation(const Archive& file, Model& model);
void add_imputation_json(const Model& model, Json& json);

/// "731 of 78400 values (0.9%), in 564 rows".
[[nodiscard]] std::string describe_gaps(const GapCounts& gaps, std::size_t rows, std::size_t variables);
/// The summary's lines on the gaps and the method.
[[nodiscard]] std::string imputation_facts(const Model& model);
/// The sentences of a methods paragraph.
[[nodiscard]] std::string imputation_in_prose(const Model& model);
/// The number of imputations that had the effect, or a blank.
[[nodiscard]] Cell imputations_cell(const Model& model, const Effect& effect);

/// "a - b, a - c".
[[nodiscard]] std::string unseen_in_words(const GapCounts& gaps, const std::vector<std::string>& names);
/// Names the pairs that were hardly observed together.
[[nodiscard]] std::string unseen_pairs_warning(const GapCounts& gaps, const std::vector<std::string>& names);
/// Says so if these variables (ascending) hold such a pair.
[[nodiscard]] std::string why_unseen(const Model& model, std::span<const int> variables);

/// Throws an InputError if the model of this file pools imputations that came with the data, which a refit cannot
/// repeat.
void require_repeatable_imputation(const Model& model, const std::string& file);

}  // namespace mnm
