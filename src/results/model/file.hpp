#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "data/dataset.hpp"
#include "model/model.hpp"
#include "store/result_file.hpp"

namespace mnm {

/// These write into, and read from, any group, so that other results can embed a model, as "/model". What is read has
/// consistent sizes and indices in range.
void write_model(const hdf5::Group& group, const Model& model);
[[nodiscard]] Model read_model(const hdf5::Group& group);

void write_variables(const hdf5::Group& group, const std::vector<Variable>& variables);
[[nodiscard]] std::vector<Variable> read_variables(const hdf5::Group& group);

void write_dataset(const hdf5::Group& group, const Dataset& data);
[[nodiscard]] Dataset read_dataset(const hdf5::Group& group);

/// The analysed rows in the group "data" beneath `root`, if the file holds them.
[[nodiscard]] std::optional<Dataset> read_analysed_rows(const hdf5::Group& root, const Model& model);

/// A file of kind "model": the model at the root, and the analysed rows in "/data".
struct ModelFile {
    Model model;
    std::optional<Dataset> data;   ///< Absent after --no-store-data.
    std::string source;            ///< The data file, as the user named it.
    std::size_t rows_dropped = 0;  ///< For their missing values.
    int by = -1;                   ///< After `condition --by`: the variable at whose levels the model is shown.
};

enum class WithData { no, yes };

void write_model_file(const OutputFile& output, const Provenance& provenance, const ModelFile& content);
/// Throws an InputError for a file of another kind.
[[nodiscard]] ModelFile read_model_file(const ResultFile& file, WithData with_data = WithData::yes);

}  // namespace mnm
