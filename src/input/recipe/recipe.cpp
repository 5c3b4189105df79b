#include "input/recipe/recipe.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "input/prepare/roles.hpp"
#include "input/recipe/steps.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// Whether any cell held one of the codes.
bool blank_out(RawColumn& column, const std::vector<std::string>& codes) {
    std::vector<double> numbers;
    const auto is_code = [&](const std::string& text) { return std::count(codes.begin(), codes.end(), text) > 0; };
    for (const std::string& code : codes) {
        // A factor's numbers are only the places of its levels.
        if (const auto number = spelt_number(code);
            number && number->mark != ',' && column.declared != Declared::factor) {
            numbers.push_back(number->value);
        }
    }
    for (const auto& [value, label] : column.labels) {
        if (is_code(label)) numbers.push_back(value);
    }
    for (const double number : numbers) column.labels.erase(number);
    std::vector<bool> coded(column.texts.size());
    std::transform(column.texts.begin(), column.texts.end(), coded.begin(), is_code);
    bool any = false;
    for (double& cell : column.cells) {
        if (is_text(cell) ? !coded[text_index(cell)] : std::count(numbers.begin(), numbers.end(), cell) == 0) continue;
        cell = missing_cell;
        any = true;
    }
    return any;
}

bool blank_out_everywhere(RawTable& table, const std::vector<std::string>& codes) {
    bool any = false;
    for (RawColumn& column : table.columns) any = blank_out(column, codes) || any;
    return any;
}

void declare_missing(RawTable& table, const std::string& item) {
    const std::vector<std::string> names = table.names();
    const std::size_t sign = dividing_sign(names, item);
    const bool named = sign != std::string::npos && sign > 0;
    const std::string list = named ? item.substr(sign + 1) : item;
    std::vector<std::string> codes;
    for (const std::string& code : split(list, ',')) codes.emplace_back(trimmed(code));
    if (codes.front() != list) codes.push_back(list);  // A label may hold commas.
    bool any = false;
    if (named) {
        for (const int j : find_variables(names, item.substr(0, sign), "--missing")) {
            any = blank_out(table.columns[j], codes) || any;
            table.steps.push_back({StepKind::missing, names[j], codes});
        }
    } else {
        any = blank_out_everywhere(table, codes);
        table.steps.push_back({StepKind::missing, "", codes});
    }
    if (!any) table.notes.push_back(fmt::format("--missing {} matches no value.", shell_word(item)));
}

/// A column that has its new name already stays as it is.
void repeat_renames(RawTable& table, const std::vector<PreparationStep>& steps) {
    std::vector<std::pair<RawColumn*, std::string>> changes;
    for (const PreparationStep& step : steps) {
        RawColumn* column = step.kind == StepKind::rename ? table.find(step.words.front()) : nullptr;
        if (column != nullptr) changes.emplace_back(column, step.column);
    }
    for (const auto& [column, name] : changes) column->name = name;
    for (const auto& [column, name] : changes) {
        if (std::ranges::count(table.columns, name, &RawColumn::name) == 1) continue;
        throw InputError(fmt::format("{}: the model renames a column to {}, but another has that name. Remove one.",
                                     table.file, excerpt(name)));
    }
}

/// A file that has the score itself needs no items.
void repeat_mean(RawTable& table, const PreparationStep& step) {
    if (table.find(step.column) != nullptr) return;
    for (const std::string& item : step.words) {
        if (table.find(item) != nullptr) continue;
        throw InputError(fmt::format("{}: there is no column {}, which the model needs for the mean {}. Add it.",
                                     table.file, excerpt(item), excerpt(step.column)));
    }
    add_mean(table, step);
}

}  // namespace

void follow_recipe(RawTable& table, const Recipe& recipe) {
    const std::vector<std::string> former = table.names();
    rename_columns(table, recipe.renames);
    for (const std::string& item : recipe.missing) declare_missing(table, item);
    score_answers(table, recipe.answers);
    if (!recipe.ordered.empty()) score_ordered(table, recipe.ordered);
    for (const std::string& item : recipe.means) add_mean(table, item);
    for (const std::string& condition : recipe.where) keep_rows_where(table, condition);
    if (recipe.codebook) apply_codebook(table, *recipe.codebook, former);
}

void repeat_steps(RawTable& table, const std::vector<PreparationStep>& steps, const Recipe& own) {
    repeat_renames(table, steps);
    for (const std::string& item : own.missing) declare_missing(table, item);
    bool blanked = false;
    for (const PreparationStep& step : steps) {
        RawColumn* column = table.find(step.column);
        if (step.kind == StepKind::mean) {
            repeat_mean(table, step);
        } else if (step.kind == StepKind::missing) {
            if (step.column.empty()) blanked = blank_out_everywhere(table, step.words) || blanked;
            if (column != nullptr) blanked = blank_out(*column, step.words) || blanked;
        } else if (step.kind == StepKind::where && own.where.empty()) {
            if (column != nullptr) {
                keep_rows_where(table, step);
            } else {
                table.notes.push_back(
                    fmt::format("The model chose its rows by {}, which this file lacks.", excerpt(step.column)));
            }
        } else if (column != nullptr && (step.kind == StepKind::answers || step.kind == StepKind::ordered)) {
            score_column(*column, step);
        }
    }
    if (blanked) table.notes.emplace_back("The model's codes for missing values apply to these rows too.");
    for (const std::string& condition : own.where) keep_rows_where(table, condition);
}

}  // namespace mnm::input
