#include <algorithm>
#include <cmath>

#include "model/words.hpp"
#include "results/model/file.hpp"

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
void store_matrix(const Archive& file, std::vector<Item>& items, std::vector<T> Item::*values, std::size_t rows) {
    const std::size_t width = items.size();
    std::vector<T> matrix = file.reading() ? file->read<T>("values", rows * width) : std::vector<T>(rows * width);
    if (file.reading()) {
        for (Item& item : items) (item.*values).resize(rows);
        for_each_cell(rows, width,
                      [&](std::size_t i, std::size_t j) { (items[j].*values)[i] = matrix[i * width + j]; });
    } else {
        for_each_cell(rows, width,
                      [&](std::size_t i, std::size_t j) { matrix[i * width + j] = (items[j].*values)[i]; });
        file->write("values", matrix, {rows, width});
    }
}

void store_columns(const Archive& file, std::vector<Column>& columns, std::size_t rows) {
    std::vector<Variable> variables = variables_in(columns);
    store_variables(file, variables);
    for (std::size_t i = columns.size(); i < variables.size(); ++i) columns.push_back({std::move(variables[i])});
    store_matrix(file, columns, &Column::values, rows);
    if (!file.reading()) return;
    for (const Column& column : columns) {
        const auto categories = static_cast<double>(column.variable.categories.size());
        const auto possible = [&](double value) {
            return std::isnan(value) || (categories == 0 ? std::isfinite(value) : value >= 0 && value < categories);
        };
        file->require(std::all_of(column.values.begin(), column.values.end(), possible), "values",
                      "has an impossible value of '" + column.variable.name + "'");
    }
}

}  // namespace

void store_variables(const Archive& file, std::vector<Variable>& variables) {
    const auto column = file["variables"].rows(variables, "name");
    column("name", &Variable::name);
    column.word("type", type_words, &Variable::type);
    column.word("transform", transform_words, &Variable::transform);
    for (const auto& [name, field] : {std::pair{"text", &Variable::text}, {"group", &Variable::group}}) {
        const auto given = [member = field](const Variable& variable) { return !(variable.*member).empty(); };
        if (file["variables"].holds(name, std::ranges::any_of(variables, given))) column(name, field);
    }
    const auto is_repeated = [](const Variable& one) { return one.trait || one.centred || one.lag > 0; };
    if (file["variables"].holds("lag", std::ranges::any_of(variables, is_repeated))) {
        column("lag", &Variable::lag);
        column("source", &Variable::source);
        column("trait", &Variable::trait);
        column.convert(
            "centered", [](const Variable& one) { return one.centred ? transform_words(*one.centred) : ""; },
            [&](Variable& one, const std::string& word) {
                if (!word.empty())
                    one.centred = static_cast<Transform>(file.known_word("centered", word, transform_words.all()));
            });
    }
    if (file.holds("categories", std::ranges::any_of(variables, [](auto& one) { return !one.categories.empty(); }))) {
        file["categories"].rows(variables, &Variable::categories, "variable", "category")("label");
    }
    for (const Variable& variable : variables) {
        file->require((variable.type == VariableType::categorical) != variable.categories.empty(), "categories",
                      "does not suit the type of '" + variable.name + "'");
    }
}

void store_dataset(const Archive& file, Dataset& data) {
    const hdf5::Shape shape = file.reading() ? file->shape("values") : hdf5::Shape{data.rows(), data.columns.size()};
    file->require(shape.size() == 2, "values", "is no matrix");
    const std::size_t rows = shape[0];
    store_columns(file, data.columns, rows);
    if (file.holds("covariates", !data.covariates.empty())) store_columns(file["covariates"], data.covariates, rows);
    if (file.holds("weights", !data.weights.empty())) file.array("weights", {rows}, {&data.weights});
    for (const auto& [name, list] : occasion_lists) {
        std::vector<double>& values = data.occasions.*list;
        if (file.holds(name, !values.empty())) file.array(name, {rows}, {&values});
        file->require(std::ranges::all_of(values, [](double value) { return std::isfinite(value); }), name,
                      "has a gap");
    }
    if (!file.holds("groupings", !data.groupings.empty())) return;
    file["groupings"].rows(data.groupings, "name")("name", &Grouping::name);
    store_matrix(file["groupings"], data.groupings, &Grouping::groups, rows);
}

}  // namespace mnm
