#include "input/prepare/imputed_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/defects.hpp"
#include "data/gaps.hpp"
#include "data/names.hpp"
#include "input/prepare/typing.hpp"

namespace mnm::input {
namespace {

using RowList = std::vector<std::size_t>;

[[noreturn]] void refuse_imputations(const RawTable& table, const std::string& problem) {
    throw InputError(fmt::format("{}: --imputation-column: {}", table.file, problem));
}

/// The table's rows by imputation.
struct LongTable {
    LongTable(const RawTable& table, const RawColumn& numbers, const RawColumn* ids) {
        const std::vector<double> distinct = distinct_cells(numbers);
        const std::vector<int> indices = cell_indices(numbers, distinct);
        std::vector<RowList> parts(distinct.size());
        for (std::size_t row = 0; row < indices.size(); ++row) {
            if (indices[row] < 0) {
                refuse_imputations(table, fmt::format("'{}' is missing in {}. Give every row the number of its "
                                                      "imputation, or 0 for the original.",
                                                      numbers.name, table.place(row)));
            }
            parts[indices[row]].push_back(row);
        }
        for (std::size_t k = 0; k < parts.size(); ++k) {
            const std::string label = numbers.label(distinct[k]);
            const std::string first = numbers.label(distinct.front());
            if (parts[k].size() != parts.front().size()) {
                refuse_imputations(
                    table,
                    fmt::format("'{}' is {} in {}, but {} in {}. Every imputation must hold all rows, "
                                "so do not select rows by an imputed column.",
                                numbers.name, first, counted(parts.front().size(), "row"), label, parts[k].size()));
            }
            for (std::size_t i = 0; ids != nullptr && i < parts[k].size(); ++i) {
                if (ids->label(ids->cells[parts[k][i]]) == ids->label(ids->cells[parts.front()[i]])) continue;
                refuse_imputations(table, fmt::format("imputation {} has another .id than {} in {}. Sort the table by "
                                                      "'{}' and .id.",
                                                      label, first, table.place(parts[k][i]), numbers.name));
            }
            (distinct[k] == 0 || label == "0" ? original : imputed.emplace_back()) = parts[k];
        }
        if (imputed.size() >= 2) return;
        refuse_imputations(table, fmt::format("'{}' marks {}, and pooling needs at least 2. Supply the long table of "
                                              "all imputations, or use --impute.",
                                              numbers.name, counted(imputed.size(), "imputation")));
    }

    RowList original;
    std::vector<RowList> imputed;
};

/// Keeps of each part, and of the table, only the rows at these places within a part.
void keep_places(const RowList& places, LongTable& parts, RawTable& table) {
    std::vector<RowList*> lists{&parts.original};
    for (RowList& part : parts.imputed) lists.push_back(&part);
    std::erase_if(lists, [](const RowList* list) { return list->empty(); });
    RowList kept;
    for (RowList* list : lists) {
        for (std::size_t i = 0; i < places.size(); ++i) kept.push_back((*list)[i] = (*list)[places[i]]);
        list->resize(places.size());
    }
    std::ranges::sort(kept);
    for (RowList* list : lists) {
        for (std::size_t& row : *list) row = std::ranges::lower_bound(kept, row) - kept.begin();
    }
    table.keep_rows(kept);
}

/// Makes gaps of the values that were imputed. `stacked` has every row of the table.
void separate_imputations(const Dataset& stacked, const LongTable& parts, Prepared& result) {
    const std::vector<const Column*> sources = all_columns(stacked);
    Dataset& data = result.data;
    result.imputations.resize(parts.imputed.size());
    for (std::size_t v = 0; v < sources.size(); ++v) {
        Column& column = v < data.columns.size() ? data.columns[v] : data.covariates[v - data.columns.size()];
        for (std::size_t i = 0; i < column.values.size(); ++i) {
            const auto in = [&](const RowList& part) { return sources[v]->values[part[i]]; };
            const auto agrees = [&](const RowList& part) { return part.empty() || in(part) == column.values[i]; };
            if (agrees(parts.original) && std::ranges::all_of(parts.imputed, agrees)) continue;
            column.values[i] = missing_cell;
            for (std::size_t m = 0; m < parts.imputed.size(); ++m)
                result.imputations[m].push_back(in(parts.imputed[m]));
        }
        std::ranges::find(result.uses, column.variable.name, &ColumnUse::name)->missing += count_gaps(column.values);
    }
}

/// The first has been checked by `prepare`.
std::string problem_of_imputations(const Prepared& result) {
    for (std::size_t m = 1; m < result.imputations.size(); ++m) {
        const Dataset complete = filled(result.data, result.imputations[m]);
        for (const Column* column : all_columns(complete)) {
            if (count_gaps(column->values) == 0) continue;
            return fmt::format("imputation {} lacks values of '{}' that the first has. Fill them in, or drop it.",
                               m + 1, column->variable.name);
        }
        if (const auto defect = find_defect(complete))
            return fmt::format("in imputation {}, {}", m + 1, defect->message);
    }
    return "";
}

}  // namespace

Prepared prepare_imputed(RawTable table, Roles roles, const std::string& column) {
    const RawColumn& numbers = table.columns[find_variable(table.names(), column, "--imputation-column")];
    const RawColumn* ids = table.find(".id");
    LongTable parts(table, numbers, ids);
    roles.exclude += (roles.exclude.empty() ? "" : ",") + column + (ids != nullptr ? ",.id" : "");
    roles.options.erase("impute");  // It cannot be advised here.

    RawTable first = table;
    first.keep_rows(parts.imputed.front());
    Prepared result = prepare(std::move(first), roles);
    if (!result.problem.empty()) return result;
    keep_places(result.kept_rows, parts, table);
    const Dataset& data = result.data;
    separate_imputations(rows_like(table, variables_in(data.columns), variables_in(data.covariates)).data, parts,
                         result);
    if (const std::string problem = problem_of_imputations(result); !problem.empty()) {
        result.problem = fmt::format("{}: {}", table.file, problem);
    }
    return result;
}

}  // namespace mnm::input
