#include <algorithm>
#include <cmath>

#include "model/words.hpp"
#include "results/model/file.hpp"
#include "store/columns.hpp"

namespace mnm {
namespace {

/// Rows are moved between columns and a row-major matrix in blocks that stay in the cache.
void for_each_cell(std::size_t rows, std::size_t width, const auto& visit) {
    constexpr std::size_t block = 32;
    for (std::size_t first = 0; first < rows; first += block) {
        const std::size_t end = std::min(rows, first + block);
        for (std::size_t column = 0; column < width; ++column) {
            for (std::size_t row = first; row < end; ++row) visit(row, column);
        }
    }
}

template <class Item, class T>
void write_matrix(const hdf5::Group& group, const std::vector<Item>& items, std::vector<T> Item::*values,
                  std::size_t rows) {
    const std::size_t width = items.size();
    std::vector<T> matrix(rows * width);
    for_each_cell(rows, width, [&](std::size_t i, std::size_t j) { matrix[i * width + j] = (items[j].*values)[i]; });
    group.write("values", matrix, {rows, width});
}

template <class Item, class T>
void read_matrix(const hdf5::Group& group, std::vector<Item>& items, std::vector<T> Item::*values, std::size_t rows) {
    const std::size_t width = items.size();
    const std::vector<T> matrix = group.read<T>("values", rows * width);
    for (Item& item : items) (item.*values).resize(rows);
    for_each_cell(rows, width, [&](std::size_t i, std::size_t j) { (items[j].*values)[i] = matrix[i * width + j]; });
}

void write_columns(const hdf5::Group& group, const std::vector<Column>& columns, std::size_t rows) {
    std::vector<Variable> variables;
    variables.reserve(columns.size());
    for (const Column& column : columns) variables.push_back(column.variable);
    write_variables(group, variables);
    write_matrix(group, columns, &Column::values, rows);
}

std::vector<Column> read_columns(const hdf5::Group& group, std::size_t rows) {
    std::vector<Column> columns;
    for (Variable& variable : read_variables(group)) columns.push_back({std::move(variable)});
    read_matrix(group, columns, &Column::values, rows);
    for (const Column& column : columns) {
        const auto categories = static_cast<double>(column.variable.categories.size());
        const auto possible = [&](double value) {
            return categories == 0 ? std::isfinite(value) : value >= 0 && value < categories;
        };
        group.require(std::all_of(column.values.begin(), column.values.end(), possible), "values",
                      "has an impossible value of '" + column.variable.name + "'");
    }
    return columns;
}

}  // namespace

void write_variables(const hdf5::Group& group, const std::vector<Variable>& variables) {
    const hdf5::Group table = group.create_group("variables");
    table.write_each<std::string>("name", variables, &Variable::name);
    table.write_each<std::string>("type", variables, [](const Variable& v) { return type_words(v.type); });
    table.write_each<std::string>("transform", variables,
                                  [](const Variable& v) { return transform_words(v.transform); });

    const auto labels = flatten(variables, &Variable::categories);
    if (labels.empty()) return;
    const hdf5::Group categories = group.create_group("categories");
    categories.write_each<int>("variable", labels, &Owned<std::string>::owner);
    categories.write_each<int>("category", labels, &Owned<std::string>::position);
    categories.write_each<std::string>("label", labels, [](const auto& row) { return *row.item; });
}

std::vector<Variable> read_variables(const hdf5::Group& group) {
    const hdf5::Group table = group.group("variables");
    const auto names = table.read<std::string>("name");
    const auto types = table.read<std::string>("type", names.size());
    const auto transforms = table.read<std::string>("transform", names.size());
    std::vector<Variable> variables(names.size());
    if (group.has("categories")) {
        const hdf5::Group categories = group.group("categories");
        distribute(categories, "variable", categories.read<std::string>("label"), variables, &Variable::categories);
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
        Variable& variable = variables[i];
        variable.name = names[i];
        variable.type = stored_word(table, "type", types[i], type_words);
        variable.transform = stored_word(table, "transform", transforms[i], transform_words);
        group.require((variable.type == VariableType::categorical) != variable.categories.empty(), "categories",
                      "does not suit the type of '" + variable.name + "'");
    }
    return variables;
}

void write_dataset(const hdf5::Group& group, const Dataset& data) {
    write_columns(group, data.columns, data.rows());
    if (!data.covariates.empty()) write_columns(group.create_group("covariates"), data.covariates, data.rows());
    if (!data.weights.empty()) group.write("weights", data.weights);
    if (data.groupings.empty()) return;
    const hdf5::Group groupings = group.create_group("groupings");
    groupings.write_each<std::string>("name", data.groupings, &Grouping::name);
    write_matrix(groupings, data.groupings, &Grouping::groups, data.rows());
}

Dataset read_dataset(const hdf5::Group& group) {
    const hdf5::Shape shape = group.shape("values");
    group.require(shape.size() == 2, "values", "is no matrix");
    const std::size_t rows = shape[0];
    Dataset data{.columns = read_columns(group, rows)};
    if (group.has("covariates")) data.covariates = read_columns(group.group("covariates"), rows);
    if (group.has("weights")) data.weights = group.read<double>("weights", rows);
    if (group.has("groupings")) {
        const hdf5::Group groupings = group.group("groupings");
        for (std::string& name : groupings.read<std::string>("name")) data.groupings.push_back({std::move(name)});
        read_matrix(groupings, data.groupings, &Grouping::groups, rows);
    }
    return data;
}

}  // namespace mnm
