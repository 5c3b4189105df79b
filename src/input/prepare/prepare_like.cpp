#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "data/scaling.hpp"
#include "input/prepare/complete_rows.hpp"
#include "input/prepare/prepare.hpp"
#include "input/prepare/typing.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

[[noreturn]] void refuse_new_value(const RawTable& table, const RawColumn& column, std::size_t row,
                                   std::string_view why) {
    const std::string label = column.label(column.cells[row]);
    throw InputError(fmt::format("{}: column '{}' holds {} in {}, {}. Correct it, or drop such rows with --missing {}.",
                                 table.file, column.name, excerpt(label), table.place(row), why,
                                 shell_word(column.name + "=" + label)));
}

/// Replaces each cell by the index of the model's category that has its label, or else its number.
void match_categories(const RawTable& table, RawColumn& column, const Variable& variable) {
    const std::vector<double> distinct = distinct_cells(column);
    const std::vector<std::string> labels = category_labels(column, distinct);
    const std::vector<std::string>& known = variable.categories;
    std::vector<std::size_t> matches;
    for (std::size_t k = 0; k < distinct.size(); ++k) {
        auto match = std::find(known.begin(), known.end(), labels[k]);
        if (match == known.end() && is_number(distinct[k]) && column.declared != Declared::factor) {
            match = std::find(known.begin(), known.end(), fmt::format("{}", distinct[k]));
        }
        matches.push_back(match - known.begin());
    }
    const std::vector<int> indices = cell_indices(column, distinct);
    for (std::size_t i = 0; i < indices.size(); ++i) {
        if (indices[i] < 0) continue;
        if (matches[indices[i]] == known.size()) {
            refuse_new_value(table, column, i,
                             fmt::format("which is none of the model's categories ({})", first_few(known, 20)));
        }
        column.cells[i] = static_cast<double>(matches[indices[i]]);
    }
}

void check_new_numbers(const RawTable& table, const RawColumn& column, const Variable& variable) {
    if (const Typing typing = find_type(table, column, variable.type); !typing.unusable.empty()) {
        throw InputError(fmt::format("{}: column '{}' {}.{}", table.file, column.name, typing.reason,
                                     typing.codes.empty()
                                         ? ""
                                         : " If that marks a missing value, give --missing " +
                                               shell_word(column.name + "=" + join(typing.codes, ",")) + "."));
    }
    for (std::size_t i = 0; i < column.cells.size(); ++i) {
        const double value = column.cells[i];
        if (is_missing(value)) continue;
        if (variable.type == VariableType::count && (value < 0 || value != std::floor(value))) {
            refuse_new_value(table, column, i, "but a count is a whole number, 0 or more");
        }
        if (!in_domain(variable.transform, value)) {
            refuse_new_value(table, column, i, "where the model's transform is not defined");
        }
    }
}

}  // namespace

Prepared rows_like(RawTable& table, const std::vector<Variable>& variables, const std::vector<Variable>& covariates) {
    Prepared result = start_preparing(table);
    const std::vector<std::string> names = table.names();
    const auto place_of = [&](const Variable& variable) -> std::size_t {
        const auto found = std::find(names.begin(), names.end(), variable.name);
        if (found != names.end()) return found - names.begin();
        throw InputError(fmt::format("{}: there is no column '{}', which the model needs. Add or rename one.{}",
                                     table.file, variable.name, suggestion(variable.name, names)));
    };
    const auto match = [&](const Variable& variable, Role role) {
        const std::size_t j = place_of(variable);
        result.uses[j].role = role;
        if (variable.type == VariableType::categorical) {
            match_categories(table, table.columns[j], variable);
        } else {
            check_new_numbers(table, table.columns[j], variable);
        }
    };
    for (const RawColumn& column : table.columns) {
        if (column.item) check_new_numbers(table, column, {});
    }
    for (const Variable& variable : variables) match(variable, Role::variable);
    for (const Variable& variable : covariates) match(variable, Role::covariate);

    const auto take = [&](const Variable& variable) {
        return Column{variable, std::move(table.columns[place_of(variable)].cells)};
    };
    std::transform(variables.begin(), variables.end(), std::back_inserter(result.data.columns), take);
    std::transform(covariates.begin(), covariates.end(), std::back_inserter(result.data.covariates), take);
    return result;
}

Prepared prepare_like(RawTable table, const std::vector<Variable>& variables, const std::vector<Variable>& covariates,
                      bool keep_gaps, const OccasionColumns& occasions) {
    Occasions when = read_occasions(table, occasions);
    Prepared result = rows_like(table, variables, covariates);
    result.data.occasions = std::move(when);
    keep_gaps ? keep_answered_rows(result) : keep_complete_rows(result);
    if (result.kept_rows.empty()) {
        result.problem = fmt::format("{}: no row has a value for {} variable of the model. Fill in the gaps.",
                                     table.file, keep_gaps ? "any" : "every");
    }
    for (std::size_t& row : result.kept_rows) row = table.file_row(row);
    result.file_rows += table.rows_left_out;
    return result;
}

}  // namespace mnm::input
