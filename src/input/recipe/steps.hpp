#pragma once

#include <string>
#include <vector>

#include "data/preparation.hpp"
#include "input/table/raw_table.hpp"

/// The parts of a recipe. Each reads its option, records steps in the table and does them; the functions that take a
/// step serve new rows too.
namespace mnm::input {

using StepKind = PreparationStep::Kind;

void rename_columns(RawTable& table, const std::vector<std::string>& items);
/// Matches the codebook's names with the columns' present names, and else with their `former` ones.
void apply_codebook(RawTable& table, const RawTable& codebook, const std::vector<std::string>& former);

void score_answers(RawTable& table, const std::vector<std::string>& items);
void score_ordered(RawTable& table, const std::string& list);
/// For a step of kind `answers` or `ordered`.
void score_column(RawColumn& column, const PreparationStep& step);

void add_mean(RawTable& table, const std::string& item);
/// All items must be in the table.
void add_mean(RawTable& table, const PreparationStep& step);

void keep_rows_where(RawTable& table, const std::string& condition);
/// The column must be in the table.
void keep_rows_where(RawTable& table, const PreparationStep& step);

}  // namespace mnm::input
