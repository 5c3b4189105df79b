#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "model/predict.hpp"
#include "report/table.hpp"

namespace mnm {

/// What one model predicts for some rows.
struct Predicted {
    std::string name;  ///< Of the model's file.
    const Model* model = nullptr;
    Predictions values;
    std::vector<Predictability> figures;
    std::vector<std::size_t> rows;  ///< For each prediction its row among `all_rows`, from 0.
    std::size_t all_rows = 0;
    std::vector<std::vector<double>> person_means;  ///< As `RegressionRows::means`.
};

/// A row for each model and variable.
[[nodiscard]] Table predictability_table(const std::vector<Predicted>& results);

/// The figures of one model, or those of several side by side with their means.
[[nodiscard]] std::string predictability_text(const std::vector<Predicted>& results);

/// A column for each variable, in the data's units, and a line for each row, blank if it was incomplete or has no
/// predecessor. The columns of several models are called MODEL:VARIABLE.
[[nodiscard]] Table predictions_table(const std::vector<Predicted>& results);

}  // namespace mnm
