#pragma once

#include <optional>
#include <string>
#include <vector>

#include "data/preparation.hpp"
#include "input/table/raw_table.hpp"

/// What users do to a table before its columns get their roles.
namespace mnm::input {

/// The options as typed, in the order in which they apply.
struct Recipe {
    std::vector<std::string> renames;  ///< OLD=NEW.
    std::vector<std::string> missing;  ///< CODES or NAMES=CODES.
    std::vector<std::string> answers;  ///< WORDS or NAMES=WORDS.
    std::string ordered;               ///< NAMES.
    std::vector<std::string> means;    ///< NAME=ITEMS.
    std::vector<std::string> where;    ///< Such as NAME=VALUE or NAME>=VALUE.
    std::optional<RawTable> codebook;
};

/// Changes the table, and records in its `steps` what was done, by the columns' names. Throws an InputError for an
/// option that does not suit the table. An answer that gets no score stays a text, since its row or column may yet go.
void follow_recipe(RawTable& table, const Recipe& recipe);

/// Does a model's steps to new rows, as far as these have the columns. Of `own`, only `missing` and `where` count: the
/// first adds to the model's codes, and the second replaces its choice of rows.
void repeat_steps(RawTable& table, const std::vector<PreparationStep>& steps, const Recipe& own);

}  // namespace mnm::input
