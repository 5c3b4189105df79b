#include "input/prepare/complete_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <cmath>
#include <utility>
#include "base/text.hpp"
#include "data/gaps.hpp"
#include "data/names.hpp"
#include "data/occasions.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// `missed` of the dropped rows are prompts without any answer.
void report_dropped_rows(Prepared& result, std::size_t missed, bool advises_imputing) {
    std::vector<ColumnUse> causes;
    std::copy_if(result.uses.begin(), result.uses.end(), std::back_inserter(causes), [](const ColumnUse& use) {
        return use.role != Role::unused && use.unusable.empty() && use.missing > 0;
    });
    std::stable_sort(causes.begin(), causes.end(), [](const auto& a, const auto& b) { return a.missing > b.missing; });
    std::vector<std::string> counts;
    counts.reserve(causes.size());
    for (const ColumnUse& use : causes) counts.push_back(fmt::format("{} in '{}'", use.missing, use.name));
    const std::size_t dropped = result.file_rows - result.kept_rows.size();
    const std::string why = missed == 0 ? first_few(counts, 10)
                                        : fmt::format("{} without any answer, and {} with some",
                                                      counted(missed, "missed prompt"), dropped - missed);
    const std::string loss =
        fmt::format("{} of {} ({:.1f}%) dropped for missing values: {}.", dropped, counted(result.file_rows, "row"),
                    100.0 * static_cast<double>(dropped) / static_cast<double>(result.file_rows), why);
    if (10 * (dropped - missed) < result.file_rows - missed || dropped == missed) {
        result.notes.push_back(loss);
    } else {
        result.warnings.push_back(fmt::format(
            "{} That is many, and those who remain may differ from the rest. {}", loss,
            advises_imputing ? "Add --impute to use every row." : "Consider leaving out a column with many gaps."));
    }
}

}  // namespace

Prepared start_preparing(const RawTable& table) {
    Prepared result{.file_rows = table.rows(), .notes = table.notes, .warnings = table.warnings};
    for (const RawColumn& column : table.columns) {
        std::size_t missing = 0;
        for (const double cell : column.cells) missing += is_missing(cell) ? 1 : 0;
        result.uses.push_back({.name = column.name, .missing = missing});
    }
    return result;
}

void keep_complete_rows(Prepared& result, bool advises_imputing) {
    const Dataset& data = result.data;
    const std::size_t missed = data.occasions.place.empty() ? 0 : data.rows() - answered_prompts(data).size();
    result.kept_rows = drop_incomplete_rows(result.data);
    if (result.kept_rows.size() < result.file_rows) report_dropped_rows(result, missed, advises_imputing);
}

void keep_answered_rows(Prepared& result, const Column& group) {
    Dataset& data = result.data;
    // One column stands for all variables, and has a gap only where they all do.
    Dataset needed{.columns = {{{}, std::vector<double>(data.rows(), missing_cell)}}, .weights = data.weights};
    needed.occasions = data.occasions;
    if (!group.values.empty()) needed.covariates = {group};
    std::vector<double>& answered = needed.columns.front().values;
    for (const Column& column : data.columns) {
        for (std::size_t row = 0; row < answered.size(); ++row) {
            if (!std::isnan(column.values[row])) answered[row] = 1;
        }
    }
    const std::size_t empty = count_gaps(answered);
    result.kept_rows = drop_incomplete_rows(needed);
    const std::size_t dropped = data.rows() - result.kept_rows.size();
    if (dropped == 0) return;
    auto preparation = std::move(data.preparation);
    data = take_rows(data, result.kept_rows);
    data.preparation = std::move(preparation);
    std::vector<std::string> causes;
    if (empty > 0) causes.push_back(fmt::format("{} without any answer", empty));
    if (dropped > empty) {
        causes.push_back(
            fmt::format("{} without a weight, cluster, person or time, which cannot be imputed", dropped - empty));
    }
    result.notes.push_back(
        fmt::format("{} of {} dropped: {}.", dropped, counted(result.file_rows, "row"), join(causes, " and ")));
}

}  // namespace mnm::input
