#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "data/dataset.hpp"
#include "model/model.hpp"
#include "store/archive.hpp"

namespace mnm {

struct ModelFile;

/// These write or read any group, so that other results can embed a model, as "/model". What is read has consistent
/// sizes and indices in range.
void store_model(const Archive& file, Model& model);
void store_variables(const Archive& file, std::vector<Variable>& variables);
/// The group "row_use" of a model of repeated measures.
void store_repeated(const Archive& file, Model& model);
/// The groups beside and beneath such a model.
void store_other_models(const Archive& file, ModelFile& content);
/// The table "ties" of a model with so many variables; see `ModelFile::ties`.
void store_ties(const Archive& file, std::vector<Effect>& ties, std::size_t variables);
void store_dataset(const Archive& file, Dataset& data);

/// The columns that say which term of a regression a row is about.
template <class Item>
void store_factors(const Columns<Item>& column) {
    column("category", &Item::category);
    column("variable_1", &Item::first, &Factor::variable);
    column("category_1", &Item::first, &Factor::level);
    column("variable_2", &Item::second, &Factor::variable);
    column("category_2", &Item::second, &Factor::level);
}

/// The analysed rows in the group "data" beneath `root`, if the file holds them.
[[nodiscard]] std::optional<Dataset> read_analysed_rows(const hdf5::Group& root, const Model& model);

/// A file of kind "model": the model at the root, and the analysed rows in "/data".
struct ModelFile {
    Model model;
    std::optional<Dataset> data;   ///< Absent after --no-store-data.
    std::string source;            ///< The data file, as the user named it.
    std::size_t rows_dropped = 0;  ///< For their missing values.
    int by = -1;                   ///< After `condition --by`: the variable at whose levels the model is shown.
    std::vector<Model> beside;     ///< Of repeated measures: the contemporaneous and the between-person network.
    /// The models of a time-varying result, whose file has the kind "series". `model` is then the first.
    std::vector<Model> series;
    std::vector<BandwidthError> bandwidths;  ///< Those that cross-validation tried.
    /// Of a file that was made from another: the variables and weights of the effects by which that one's pictures are
    /// laid out, so that its own look the same.
    std::vector<Effect> ties;
};

enum class WithData { no, yes };

void write_model_file(const OutputFile& output, const Provenance& provenance, const ModelFile& content);
/// Throws an InputError for a file of another kind, or a model of repeated measures.
[[nodiscard]] ModelFile read_model_file(const ResultFile& file, WithData with_data = WithData::yes);
/// The same, but it takes repeated measures and a series too.
[[nodiscard]] ModelFile read_models_file(const ResultFile& file, WithData with_data = WithData::yes);

}  // namespace mnm
