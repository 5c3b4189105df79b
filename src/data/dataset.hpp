#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "data/preparation.hpp"

#include "base/family.hpp"

namespace mnm {

enum class VariableType { gaussian, count, categorical };
enum class Transform { none, log, sqrt, nonparanormal };

/// The distribution of a variable of this type where it is the response.
[[nodiscard]] Family family_of(VariableType type);

struct Variable {
    std::string name;
    VariableType type = VariableType::gaussian;
    std::vector<std::string> categories;    ///< Labels of a categorical variable; the first is the reference.
    Transform transform = Transform::none;  ///< Applied to a Gaussian variable by each fit, before scaling.
    std::string text;                       ///< The question or variable label; often empty.
    std::string group;                      ///< Such as the scale that it belongs to; often empty.

    void fields(auto& visit) { visit(name, type, categories, transform, text, group); }
};

struct Column {
    Variable variable;
    std::vector<double> values;  ///< In the data's units, untransformed; a category is its index. NaN is missing.

    void fields(auto& visit) { visit(variable, values); }
};

/// A column that takes no part in the fit but can name clusters of rows, such as a school. Its labels are not kept.
struct Grouping {
    std::string name;
    std::vector<int> groups;  ///< Per row, from 0; -1 where the value is missing.

    void fields(auto& visit) { visit(name, groups); }
};

/// The rows of a study, which may have gaps. A method says so if it accepts them; `drop_incomplete_rows` removes them.
struct Dataset {
    std::vector<Column> columns;     ///< The nodes of the network.
    std::vector<Column> covariates;  ///< Adjusted for, and no nodes.
    std::vector<double> weights;     ///< Per row, as given; empty when rows count equally.
    std::vector<Grouping> groupings;
    /// Per row, its cluster, numbered from 0 without gaps; empty when rows are independent. Tests allow for clusters.
    std::vector<int> clusters;
    std::vector<PreparationStep> preparation;  ///< Only passed on to the model; no task needs it.

    [[nodiscard]] std::size_t rows() const { return columns.empty() ? 0 : columns.front().values.size(); }
    void fields(auto& visit) { visit(columns, covariates, weights, groupings, clusters); }
};

/// The given rows, in that order and with repeats. Categories stay as they are, even those that no longer occur.
[[nodiscard]] Dataset take_rows(const Dataset& data, std::span<const std::size_t> rows);

/// Keeps the rows that have all variables, covariates and their weight, and returns their former places.
std::vector<std::size_t> drop_incomplete_rows(Dataset& data);

/// Removes the categories that no row has, and numbers the others anew.
void drop_unseen_categories(Column& column);

}  // namespace mnm
