#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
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

    // For repeated measures; see model/regression_rows.hpp.
    bool trait = false;  ///< Constant within every person.
    /// Present if the values are deviations from a person's mean, or residuals. It is the transform that came before.
    std::optional<Transform> centred;
    int lag = 0;      ///< Above 0 for a lagged copy...
    int source = -1;  ///< ...of the variable with this index.

    void fields(auto& visit) { visit(name, type, categories, transform, text, group, trait, centred, lag, source); }
};

struct Column {
    Variable variable;
    std::vector<double> values;  ///< In the data's units, untransformed; a category is its index. NaN is missing.

    void fields(auto& visit) { visit(variable, values); }
};

/// What a fit learnt about a column: enough to put new values on the model's scale.
struct Scaling {
    double mean = 0;  ///< Of the transformed values, ignoring row weights; counts have one too.
    double sd = 1;    ///< Likewise, with divisor n - 1.
    double min = 0;   ///< Observed range in the data's units.
    double max = 0;
    std::vector<double> knots;   ///< Nonparanormal transform: ascending values in the data's units...
    std::vector<double> scores;  ///< ...and their normal scores, with straight lines between.

    void fields(auto& visit) { visit(mean, sd, min, max, knots, scores); }
};

/// Whose each row is and when it was measured. A list is empty if the data do not say, and NaN is missing.
struct Occasions {
    std::vector<double> person;
    std::vector<double> day;    ///< Later days have larger numbers.
    std::vector<double> place;  ///< The beep, or the position in the file. If empty, it is the row's index.
    std::vector<double> time;   ///< If empty, likewise.

    void fields(auto& visit) { visit(person, day, place, time); }
};

/// The lists of `Occasions`, with their names in result files.
inline constexpr std::array<std::pair<const char*, std::vector<double> Occasions::*>, 4> occasion_lists{
    {{"person", &Occasions::person},
     {"day", &Occasions::day},
     {"place", &Occasions::place},
     {"time", &Occasions::time}}};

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
    Occasions occasions;
    /// Above 0 in a table that was made from this many repeated measures. Its weights count as they are, and are not
    /// divided by the largest.
    std::size_t measured_rows = 0;
    /// If not empty, a fit uses these and learns none: those of the columns, then of the covariates.
    std::vector<Scaling> scalings;

    [[nodiscard]] std::size_t rows() const { return columns.empty() ? 0 : columns.front().values.size(); }
    void fields(auto& visit) {
        visit(columns, covariates, weights, groupings, clusters, occasions, measured_rows, scalings);
    }
};

[[nodiscard]] std::vector<Variable> variables_in(const std::vector<Column>& columns);

/// The given rows, in that order and with repeats. Categories stay as they are, even those that no longer occur.
[[nodiscard]] Dataset take_rows(const Dataset& data, std::span<const std::size_t> rows);

/// Keeps the rows that have all variables, covariates and their weight, and returns their former places.
std::vector<std::size_t> drop_incomplete_rows(Dataset& data);

/// Removes the categories that no row has, and numbers the others anew.
void drop_unseen_categories(Column& column);

}  // namespace mnm
