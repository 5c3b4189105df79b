#pragma once

#include <span>
#include <string>

#include "report/table.hpp"
#include "results/model/file.hpp"

/// What the views of a model add for repeated measures.
namespace mnm {

/// "Temporal network", "Within-person network" and so on; empty for a model of independent rows.
[[nodiscard]] std::string network_title(const Model& model);

/// Why rows are not used, to follow "812 used"; empty if there is nothing to say.
[[nodiscard]] std::string describe_row_use(const RowUse& use);

/// "0.25, with bandwidth 0.2 and the weight of 412 rows" for one model of a series; else nothing.
[[nodiscard]] std::string describe_time(const Model& model);

/// The lines of a summary on people and lags.
[[nodiscard]] std::string repeated_facts(const Model& model);

/// How to read the effects of such a model.
[[nodiscard]] std::string repeated_notes(const Model& model);

/// A row for each predictor at each lag, and a column for each response.
[[nodiscard]] Table arrows_matrix(const Model& model);

/// An effect of one lagged predictor in words, with the weights that the same arrow has at other lags.
[[nodiscard]] std::string arrow_sentence(const Model& model, const Effect& effect);

}  // namespace mnm
