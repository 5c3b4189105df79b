#pragma once

#include <string>

#include "model/model.hpp"
#include "report/manuscript.hpp"

namespace mnm {

/// Of one of the `model_tables`.
[[nodiscard]] Manuscript model_manuscript(const Model& model, const std::string& name, Table table);

/// Of a `stacked_table`. `label` is its first column, under a name such as "level of the moderator".
[[nodiscard]] Manuscript stacked_manuscript(const Model& model, const std::string& name, Table table,
                                            const ManuscriptColumn& label);

/// With the model's rows and estimation in the note, and its network, if it has several, after the title.
[[nodiscard]] Manuscript about_model(const Model& model, Manuscript manuscript);

/// "Pairwise and moderation effects", or less if the model has no moderators.
[[nodiscard]] std::string effects_title(const Model& model);
/// The column of a model's weights.
[[nodiscard]] ManuscriptColumn weight_column(const Model& model);
/// What the centralities are, and what they leave out.
[[nodiscard]] std::string centrality_remarks(const Model& model);

}  // namespace mnm
