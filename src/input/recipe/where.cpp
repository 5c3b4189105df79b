#include <fmt/format.h>

#include <algorithm>
#include <compare>
#include <optional>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "input/prepare/typing.hpp"
#include "input/recipe/steps.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// Such dates are in order when their texts are.
bool is_iso_date(std::string_view text) {
    return text.size() >= 10 && text[4] == '-' && text[7] == '-' && spells_date(text);
}

bool is_equality(const std::string& sign) {
    return sign == "=" || sign == "!=";
}

/// The values after = or !=, of which a cell may have any. A label may hold commas.
std::vector<std::string> alternatives(const std::string& list) {
    std::vector<std::string> values{list};
    for (const std::string& value : split(list, ',')) values.emplace_back(trimmed(value));
    return values;
}

/// How a cell that is not missing compares with a value: by its word, its number or its date.
std::partial_ordering compare_cell(const RawColumn& column, double cell, const std::string& value) {
    const std::string label = column.label(cell);
    if (answer_key(label) == answer_key(value)) return std::partial_ordering::equivalent;
    if (is_iso_date(label) && is_iso_date(value)) return label.substr(0, value.size()) <=> value;
    if (!is_number(cell)) return std::partial_ordering::unordered;
    const bool places = column.declared == Declared::factor && label != "TRUE" && label != "FALSE";
    if (const auto number = spelt_number(value); number && number->mark != ',') {
        if (!places) return cell <=> number->value;
        if (const auto own = answer_number(label)) return *own <=> number->value;
    }
    if (places && !column.ordered) return std::partial_ordering::unordered;
    for (const auto& [code, word] : column.labels) {
        if (answer_key(word) == answer_key(value)) return cell <=> code;
    }
    return std::partial_ordering::unordered;
}

bool meets(const RawColumn& column, double cell, const PreparationStep& step) {
    const std::string& sign = step.words[0];
    const std::string& value = step.words[1];
    if (is_equality(sign)) {
        const auto equal = [&](const std::string& one) { return std::is_eq(compare_cell(column, cell, one)); };
        return std::ranges::any_of(alternatives(value), equal) == (sign == "=");
    }
    const std::partial_ordering order = compare_cell(column, cell, value);
    if (order == std::partial_ordering::unordered) {
        throw InputError(
            fmt::format("--where: {} holds {}, which is neither less nor more than {}. Compare with = or !=, give the "
                        "answers an order with --answers, or declare this one with --missing.",
                        excerpt(column.name), excerpt(column.label(cell)), excerpt(value)));
    }
    return std::is_eq(order) ? sign.ends_with('=') : std::is_lt(order) == sign.starts_with('<');
}

std::string some_values(const RawColumn& column) {
    std::vector<std::string> values;
    for (const double cell : distinct_cells(column)) values.push_back(excerpt(column.label(cell)));
    return values.empty() ? "no value" : first_few(values, 10);
}

/// A mistyped word would keep or drop the wrong rows in silence.
void check_words(const RawColumn& column, const std::string& list) {
    const std::vector<double> distinct = distinct_cells(column);
    const auto known = [&](const std::string& value) {
        const auto equal = [&](double cell) { return std::is_eq(compare_cell(column, cell, value)); };
        const auto labels = [&](const auto& entry) { return answer_key(entry.second) == answer_key(value); };
        return spells_missing(value) || (spelt_number(value) && !column.has_words()) ||
               std::ranges::any_of(distinct, equal) || std::ranges::any_of(column.labels, labels);
    };
    if (known(list)) return;
    for (const std::string& part : split(list, ',')) {
        if (const std::string value(trimmed(part)); !known(value)) {
            throw InputError(fmt::format("--where: {} is never {}; it has {}.", excerpt(column.name), excerpt(value),
                                         some_values(column)));
        }
    }
}

}  // namespace

void keep_rows_where(RawTable& table, const std::string& condition) {
    const std::vector<std::string> names = table.names();
    const auto sign_from = [&](std::size_t from) { return condition.find_first_of("=!<>", from); };
    std::size_t at = sign_from(0);
    while (at != std::string::npos && !lookup_name(names, trimmed(condition.substr(0, at)))) at = sign_from(at + 1);
    if (at == std::string::npos) at = sign_from(0);
    std::string sign = at == std::string::npos ? "" : condition.substr(at, 2);
    if (!sign.empty() && !sign.ends_with('=')) sign.resize(1);
    if (sign.empty() || sign == "!") {
        throw InputError(
            fmt::format("--where takes a column, one of = != < <= > >= and a value, in quotes as in 'age>=18'; not {}.",
                        excerpt(condition)));
    }
    const RawColumn& column = table.columns[find_variable(names, trimmed(condition.substr(0, at)), "--where")];
    std::string value(trimmed(condition.substr(at + sign.size())));
    if (value.size() >= 2 && value.front() == value.back() && (value[0] == '"' || value[0] == '\'')) {
        value = value.substr(1, value.size() - 2);
    }
    const PreparationStep step{StepKind::where, column.name, {sign == "==" ? "=" : sign, value}};
    if (is_equality(step.words[0])) check_words(column, value);
    keep_rows_where(table, step);
    table.steps.push_back(step);
}

void keep_rows_where(RawTable& table, const PreparationStep& step) {
    RawColumn& column = *table.find(step.column);
    const std::string condition = shell_word(step.column + step.words[0] + step.words[1]);
    if (column.is_doubtful()) {
        throw InputError(fmt::format("--where {}: the column {}.", condition, column.doubt));
    }
    if (column.declared == Declared::date && !spells_missing(step.words[1])) {
        throw InputError(
            fmt::format("--where {}: dates can be compared only as texts such as 2024-01-31. Save the "
                        "data as CSV, or add a column that marks the rows.",
                        condition));
    }
    const std::vector<double> distinct = distinct_cells(column);
    std::vector<bool> met;
    met.reserve(distinct.size());
    for (const double cell : distinct) met.push_back(meets(column, cell, step));
    const bool gaps_wanted = step.words[0] == "=" && std::ranges::any_of(alternatives(step.words[1]), spells_missing);
    const std::vector<int> indices = cell_indices(column, distinct);
    std::vector<std::size_t> rows;
    for (std::size_t i = 0; i < indices.size(); ++i) {
        if (indices[i] < 0 ? gaps_wanted : met[indices[i]]) rows.push_back(i);
    }
    if (rows.empty()) {
        throw InputError(fmt::format("{}: no row meets --where {}; the column has {}. Give another condition.",
                                     table.file, condition, some_values(column)));
    }
    const std::size_t gaps = gaps_wanted ? 0 : std::ranges::count(indices, -1);
    table.notes.push_back(fmt::format("--where {} keeps {} of {}{}.", condition, rows.size(),
                                      counted(table.rows(), "row"),
                                      gaps > 0 ? fmt::format("; {} of the others lack a value", gaps) : ""));
    column.filter = true;
    table.keep_rows(rows);
}

}  // namespace mnm::input
