#pragma once

#include <optional>
#include <vector>

#include "methods/bootstrap/bootstrap.hpp"
#include "model/predict.hpp"
#include "store/result_file.hpp"

namespace mnm::plot {

/// A model, with all that the given files know about it.
struct ModelResults {
    Model model;
    std::optional<Dataset> data;
    std::optional<Bootstrap> bootstrap;
    std::optional<Bootstrap> case_drop;
    std::size_t rows_dropped = 0;  ///< For their missing values; known from a model file only.
    int by = -1;                   ///< The variable of `condition --by`.
};

/// From a model file, its bootstrap and its case-dropping bootstrap: any of them, in any order. Throws an InputError
/// if they are of different models, or if one comes twice.
[[nodiscard]] ModelResults read_model_results(const std::vector<ResultFile>& files);

/// Per variable, in the rows that were fitted. Nothing without those, or for a conditioned model.
[[nodiscard]] std::vector<Predictability> predictability_of(const ModelResults& results);

/// What a ring shows: R², or the normalised accuracy of a categorical variable.
[[nodiscard]] std::vector<double> ring_shares(const std::vector<Predictability>& figures);

}  // namespace mnm::plot
