#pragma once

#include <optional>
#include <vector>

#include "methods/bootstrap/bootstrap.hpp"
#include "model/predict.hpp"
#include "options/command.hpp"
#include "plot/network/graph.hpp"
#include "store/result_file.hpp"

namespace mnm::plot {

/// A model, with all that the given files know about it.
struct ModelResults {
    Model model;
    /// The rows as the regressions saw them, with a column for each of the model's variables.
    std::optional<Dataset> data;
    bool weighted = false;      ///< Whether the user gave the rows weights.
    std::vector<Model> beside;  ///< The other networks of repeated measures; known from a model file only.
    std::optional<Bootstrap> bootstrap;
    std::optional<Bootstrap> case_drop;
    std::size_t rows_dropped = 0;  ///< For their missing values; known from a model file only.
    int by = -1;                   ///< The variable of `condition --by`.
    Graph whole;                   ///< See `whole_graph`.
};

/// The nodes of a model file or a bootstrap, with the effects of all its networks and times, whichever is selected.
[[nodiscard]] Graph whole_graph(const ResultFile& file);

/// `ModelFile::ties` for a model that comes from this file.
[[nodiscard]] std::vector<Effect> ties_for(const Model& model, const ResultFile& source);

/// `ModelResults::data`, from the rows that a file holds. A contemporaneous network has none, as residuals are not
/// kept.
[[nodiscard]] std::optional<Dataset> fitted_rows(const Model& model, Dataset data);

/// From a model file, its bootstrap and its case-dropping bootstrap: any of them, in any order. Throws an InputError
/// if they are of different models, or if one comes twice. All get the groups of --node-group, or else those of the
/// last file that has bridges.
[[nodiscard]] ModelResults read_model_results(const std::vector<ResultFile>& files, const Arguments& arguments);

/// Per variable, in the rows that were fitted. Nothing without those, or for a model that is conditioned or of one
/// time.
[[nodiscard]] std::vector<Predictability> predictability_of(const ModelResults& results);

/// What a ring shows: R², or the normalised accuracy of a categorical variable.
[[nodiscard]] std::vector<double> ring_shares(const std::vector<Predictability>& figures);

}  // namespace mnm::plot
