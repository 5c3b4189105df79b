#include "input/formats/hdf5_frames.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <map>

#include "base/error.hpp"
#include "data/names.hpp"
#include "input/formats/formats.hpp"
#include "input/formats/hdf5_values.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

constexpr const char* pandas_export = "In Python, export it with pandas.read_hdf(FILE).to_csv('data.csv', index=False)";

bool has_member(hdf5::Id group, const std::string& name) {
    H5L_info_t link{};
    return !name.empty() && name.find('/') == std::string::npos && H5Lexists(group, name.c_str(), H5P_DEFAULT) > 0 &&
           H5Lget_info(group, name.c_str(), &link, H5P_DEFAULT) >= 0 && link.type == H5L_TYPE_HARD;
}

[[noreturn]] void refuse_frame() {
    throw InputError("its table lacks a part, or its names do not fit its values. Save it again.");
}

hdf5::Handle open_member(hdf5::Id group, const std::string& name) {
    if (!has_member(group, name)) refuse_frame();
    return open_object(group, name);
}

/// Texts, or numbers such as pandas' default 0, 1, 2.
std::vector<std::string> frame_names(hdf5::Id group, const std::string& name) {
    const hdf5::Handle dataset = open_member(group, name);
    std::vector<std::string> names = texts_of(dataset);
    if (!names.empty()) return names;
    if (text_attribute(dataset, "kind") != "integer" && text_attribute(dataset, "kind") != "float") {
        refuse_format("a table whose column names are no plain texts or numbers", pandas_export);
    }
    for (const ColumnBuilder& each : dataset_columns(dataset, false)) {
        for (const double cell : each.column.cells) names.push_back(fmt::format("{}", cell));
    }
    return names;
}

/// pandas keeps a block of values for each type, with the names of its columns, and the order of all names in axis0.
std::vector<ColumnBuilder> read_pandas_frame(hdf5::Id group, RawTable& table) {
    if (text_attribute(group, "pandas_type") != "frame")
        refuse_format("a pandas frame in the format 'table'", pandas_export);
    if (!has_member(group, "axis0")) refuse_format("a pandas frame with several levels of names", pandas_export);
    std::map<std::string, ColumnBuilder> named;
    for (int block = 0; has_member(group, fmt::format("block{}_values", block)); ++block) {
        const hdf5::Handle values = open_member(group, fmt::format("block{}_values", block));
        if (H5Iget_type(values) != H5I_DATASET || dataset_shape(values).size() != 2) continue;
        const H5T_class_t kind = H5Tget_class(hdf5::Handle(checked_call(H5Dget_type(values))));
        if (kind != H5T_INTEGER && kind != H5T_FLOAT && kind != H5T_BITFIELD) continue;
        const std::vector<std::string> names = frame_names(group, fmt::format("block{}_items", block));
        std::vector<ColumnBuilder> columns = dataset_columns(values, false);
        if (columns.size() != names.size()) refuse_frame();
        const bool dates = text_attribute(values, "value_type").starts_with("datetime");
        for (std::size_t j = 0; j < names.size(); ++j) {
            if (dates) columns[j].column.declared = Declared::date;
            named.emplace(names[j], std::move(columns[j]));
        }
    }
    std::vector<ColumnBuilder> columns;
    std::vector<std::string> skipped;
    for (const std::string& name : frame_names(group, "axis0")) {
        auto entry = named.extract(name);
        if (!entry) {
            skipped.push_back(excerpt(name));
            continue;
        }
        columns.emplace_back(std::move(entry.mapped())).column.name = name;
        if (columns.back().column.cells.size() != columns.front().column.cells.size()) refuse_frame();
    }
    if (columns.empty()) refuse_format("a pandas frame that holds only Python objects", pandas_export);
    if (!skipped.empty()) {
        table.warnings.push_back(fmt::format("skipped {}, which pandas stored as Python objects. {}.",
                                             first_few(skipped, 20), pandas_export));
    }
    table.reading.emplace_back("layout", "pandas frame");
    return columns;
}

/// The matrix X, with the names of the frame `var`.
std::vector<ColumnBuilder> read_annotated_matrix(hdf5::Id group, RawTable& table) {
    const hdf5::Handle values = open_member(group, "X");
    if (H5Iget_type(values) != H5I_DATASET) {
        refuse_format("AnnData with a sparse matrix",
                      "In Python, export it with anndata.read_h5ad(FILE).to_df().to_csv('data.csv', index=False)");
    }
    const hdf5::Handle variables = open_member(group, "var");
    hdf5::Handle index = open_member(variables, text_attribute(variables, "_index"));
    if (H5Iget_type(index) != H5I_DATASET) index = open_member(index, "values");  // Texts that may be missing.
    const std::vector<std::string> names = texts_of(index);
    std::vector<ColumnBuilder> columns = dataset_columns(values, false);
    if (columns.size() != names.size()) refuse_frame();
    for (std::size_t j = 0; j < names.size(); ++j) columns[j].column.name = names[j];
    table.reading.emplace_back("layout", "AnnData: the matrix X, with the names of var");
    return columns;
}

}  // namespace

bool is_python_table(hdf5::Id object) {
    return H5Iget_type(object) == H5I_GROUP &&
           (text_attribute(object, "pandas_type").find("frame") != std::string::npos ||
            (has_member(object, "X") && has_member(object, "var") &&
             has_attribute(open_object(object, "var"), "_index")));
}

std::vector<ColumnBuilder> read_python_table(hdf5::Id group, RawTable& table) {
    return has_attribute(group, "pandas_type") ? read_pandas_frame(group, table) : read_annotated_matrix(group, table);
}

}  // namespace mnm::input
