#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <array>
#include "report/view.hpp"
#include "results/model/file.hpp"

namespace mnm {

[[nodiscard]] std::unique_ptr<View> model_view(const ResultFile& file);
/// A model as one network for each level of the variable `content.by`, side by side.
[[nodiscard]] std::unique_ptr<View> levels_view(ModelFile content);

/// What was fitted and how, and the `top` strongest effects of each kind.
[[nodiscard]] std::string model_summary(const ModelFile& content, std::size_t top = usual_top);
/// The lines of the summary on rows, variables and options.
[[nodiscard]] std::string model_facts(const ModelFile& content);
/// "lasso, EBIC with gamma 0.5, lw threshold, AND rule".
[[nodiscard]] std::string describe_estimation(const FitOptions& options);
/// "all", "age, sex (one model for each)".
[[nodiscard]] std::string describe_moderators(const FitOptions& options, const std::vector<Variable>& variables);
/// A sentence that names the regressions whose solver gave up, or nothing.
[[nodiscard]] std::string convergence_warning(const Model& model);
/// The same for regressions that kept many terms at the least penalty of their path.
[[nodiscard]] std::string far_end_warning(const Model& model);
/// What the slopes and the pairwise weights of this model mean.
[[nodiscard]] std::string slope_reading(const Model& model);
/// The slope and the name of the effect's named moderator, or else its three slopes; the other cells are blank.
[[nodiscard]] std::array<Cell, 5> slope_cells(const Model& model, const Effect& effect, bool only_named);
/// Some effects of a model for reading, the `top` strongest first.
[[nodiscard]] Table strongest_effects(const Model& model, std::vector<const Effect*> effects, std::size_t top);

/// An effect in words, with its nodewise values and each way to read it. `variables` are ascending. A moderation
/// effect that the fit did not check for curvature is checked on the model's rows, if they are given.
[[nodiscard]] std::string explain_effect(const Model& model, std::span<const int> variables,
                                         const std::optional<Dataset>& data = {});

/// The tables refer to the model.
[[nodiscard]] std::vector<NamedTable> model_tables(const Model& model);

struct LabelledModel {
    Cell label;
    const Model* model = nullptr;
};

/// One of those tables with the rows of several models, whose labels stand in a first column with this heading.
[[nodiscard]] NamedTable stacked_table(const std::string& name, const char* heading, std::vector<LabelledModel> models);

/// A variable or covariate, as `Factor` numbers them.
[[nodiscard]] const Variable& variable_at(const Model& model, int index);
/// The label of a category; blank for a variable of another type.
[[nodiscard]] Cell category_cell(const Variable& variable, int category);

/// The keys that name an effect: `variables`, and in a lagged model `response` and `lag` too.
[[nodiscard]] Json effect_identity(const std::vector<Variable>& variables, std::span<const int> indices);
[[nodiscard]] Json effect_json(const Model& model, const Effect& effect);
void add_model_json(const Model& model, Json& json);
void add_model_file_json(const ModelFile& content, Json& json);

}  // namespace mnm
