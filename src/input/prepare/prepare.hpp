#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "data/dataset.hpp"
#include "data/gaps.hpp"
#include "input/advice/finding.hpp"
#include "input/prepare/occasions.hpp"
#include "input/table/raw_table.hpp"

namespace mnm::input {

/// The user's choices. Lists of columns are as typed, for `find_variables`.
struct Roles {
    std::string columns;
    std::string exclude;
    std::string categorical;
    std::string count;
    std::string covariates;
    std::string weights;
    std::string group;                                          ///< One column that divides the rows and is no node...
    std::string group_option = "--group";                       ///< ...and the option that named it.
    std::vector<std::string> references;                        ///< NAME=LABEL.
    std::vector<std::pair<std::string, Transform>> transforms;  ///< An empty list means all Gaussian variables.
    OccasionColumns occasions;
    std::string moderators;
    /// The command's options, with whether each was given, so that advice suits the command.
    std::map<std::string, bool> options;

    [[nodiscard]] bool has(const std::string& option) const { return options.contains(option) && options.at(option); }
    /// Whether the option could be added.
    [[nodiscard]] bool offers(const std::string& option) const { return options.contains(option) && !has(option); }
};

enum class Role { variable, covariate, weights, group, occasion, unused };

/// One column of the file, for `check` and for the count of dropped rows.
struct ColumnUse {
    std::string name;
    Role role = Role::unused;
    VariableType type = VariableType::gaussian;
    std::size_t missing = 0;  ///< Cells; their rows are dropped if the column is used.
    std::string unusable;     ///< "dates", "free text" and the like.
    std::string example;      ///< A value of a column that is unusable.
    std::string text;
};

struct Prepared {
    Dataset data;
    Column group;  ///< Categorical, with a value for each row of `data`; without a name unless it was asked for.
    std::size_t file_rows = 0;           ///< Those that --where kept.
    std::vector<std::size_t> kept_rows;  ///< For each row of `data` its row in the table, from 0.
    std::vector<Fills> imputations;      ///< The user's own; see imputed_table.hpp.
    std::vector<ColumnUse> uses;
    std::vector<std::string> notes;
    std::vector<std::string> warnings;
    std::vector<Finding> findings;  ///< Those of the notes, warnings and obstacles that come from a look at the data.
    /// Every obstacle to a fit, with its remedy; empty if they can. It is not thrown, so that the warnings,
    /// which often explain it, can be shown first.
    std::string problem;
};

/// Gives each column its role and type, drops incomplete rows (without --impute) and looks for what may mislead. Throws
/// an InputError for choices that do not suit the table. Linear in the size of the table.
[[nodiscard]] Prepared prepare(RawTable table, const Roles& roles);

/// New rows for a model: the columns that bear its variables' names, with its categories. Rows that lack one of these
/// values are dropped, unless gaps are kept; a single row, or a constant column, is no problem. Rows are counted as in
/// the file, before --where.
[[nodiscard]] Prepared prepare_like(RawTable table, const std::vector<Variable>& variables,
                                    const std::vector<Variable>& covariates, bool keep_gaps = false,
                                    const OccasionColumns& occasions = {});
/// Its first step, which takes the cells out of the table and drops no row.
[[nodiscard]] Prepared rows_like(RawTable& table, const std::vector<Variable>& variables,
                                 const std::vector<Variable>& covariates);

/// The chosen columns as they are, with no row dropped. For `convert`.
[[nodiscard]] RawTable select_columns(RawTable table, const Roles& roles);

}  // namespace mnm::input
