#include "input/prepare/typing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "input/table/limits.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

constexpr std::size_t few_categories = 20;

std::uint64_t cell_key(double cell) {
    return std::bit_cast<std::uint64_t>(is_number(cell) ? cell + 0.0 : cell);
}

struct Census {
    std::size_t numbers = 0;
    std::size_t words = 0;
    std::size_t distinct_words = 0;
    std::size_t dates = 0;  ///< Among the first distinct words, which are `judged`.
    std::size_t quantities = 0;
    std::size_t judged = 0;
    std::size_t first_number = 0;  ///< Rows.
    std::size_t first_word = 0;
};

Census take_census(const RawColumn& column) {
    Census census;
    std::vector<bool> seen(column.texts.size());
    for (std::size_t i = 0; i < column.cells.size(); ++i) {
        const double cell = column.cells[i];
        if (is_number(cell) && census.numbers++ == 0) census.first_number = i;
        if (!is_text(cell)) continue;
        if (census.words++ == 0) census.first_word = i;
        if (seen[text_index(cell)]) continue;
        seen[text_index(cell)] = true;
        if (++census.distinct_words > 100) continue;
        ++census.judged;
        census.dates += spells_date(column.texts[text_index(cell)]) ? 1 : 0;
        census.quantities += spells_quantity(column.texts[text_index(cell)]) ? 1 : 0;
    }
    return census;
}

Typing unusable(std::string what, std::string reason) {
    return {.unusable = std::move(what), .reason = std::move(reason)};
}

Typing type_of_words(const RawTable& table, const RawColumn& column, const Census& census, bool must_be_numeric) {
    const auto found = [&](std::size_t row) {
        return fmt::format("{} in {}", excerpt(column.label(column.cells[row])), table.place(row));
    };
    const auto as_missing = [&](std::size_t row) {
        const std::string label = column.label(column.cells[row]);
        return label.size() > 40 ? std::string("--missing") : "--missing " + shell_word(label);
    };
    const std::string word = found(census.first_word);
    const std::string as_categories = "--categorical " + shell_word(column.name);
    const bool few = census.distinct_words <= few_categories && 2 * census.distinct_words <= census.words;
    if (census.words > census.numbers && 2 * census.dates > census.judged) {
        return unusable("dates", fmt::format("holds dates or times, such as {}", word));
    }
    if (census.quantities == census.judged) {
        return unusable("formatted numbers",
                        fmt::format("holds {}, which is not a plain number. Save the column without thousands "
                                    "separators, per cent or currency signs",
                                    word));
    }
    if (census.numbers >= census.words || must_be_numeric ||
        (few && census.numbers > 0 && census.distinct_words == 1)) {
        return unusable(
            "stray text",
            fmt::format("is numeric, but holds {}, which is not a number{}. Correct it, declare it with "
                        "{}{}",
                        word, census.words > 1 ? fmt::format(" (nor are {} more)", census.words - 1) : "",
                        as_missing(census.first_word), must_be_numeric ? "" : ", or give " + as_categories));
    }
    if (!few) {
        return unusable("free text",
                        fmt::format("is not numeric: it holds free text or identifiers, such as {} ({} in "
                                    "all; if they are categories, give {})",
                                    word, counted(census.distinct_words, "distinct value"), as_categories));
    }
    if (census.numbers > 0) {
        return unusable("words and numbers",
                        fmt::format("mixes words, such as {}, with numbers, such as {}. Declare those that mark a "
                                    "missing value with --missing, or give {}",
                                    word, found(census.first_number), as_categories));
    }
    return {.type = VariableType::categorical};
}

}  // namespace

Typing find_type(const RawTable& table, const RawColumn& column, std::optional<VariableType> declared) {
    if (column.is_doubtful()) return unusable("unclear values", column.doubt);
    if (declared == VariableType::categorical || (!declared && column.declared == Declared::factor)) {
        const std::size_t count = distinct_cells(column).size();
        if (count <= most_categories) return {.type = VariableType::categorical};
        return unusable("too many categories",
                        fmt::format("has {} categories, which exceeds the limit of {}. Merge them, or read it as "
                                    "numbers by leaving it out of --categorical",
                                    count, most_categories));
    }
    if (column.declared == Declared::date) return unusable("dates", "holds dates or times");
    if (column.declared == Declared::factor) return unusable("categories", "is a factor, but must be numeric");
    if (!column.texts.empty()) {
        const Census census = take_census(column);
        if (census.words > 0) return type_of_words(table, column, census, declared.has_value());
    }
    return {.type = declared.value_or(VariableType::gaussian)};
}

std::vector<double> distinct_cells(const RawColumn& column) {
    std::unordered_set<std::uint64_t> seen;
    std::vector<double> distinct;
    for (const double cell : column.cells) {
        if (!is_missing(cell) && seen.insert(cell_key(cell)).second) distinct.push_back(cell);
    }
    const auto words = std::partition(distinct.begin(), distinct.end(), is_number);
    std::sort(distinct.begin(), words);
    std::vector<std::string> lower(column.texts.size());
    std::transform(column.texts.begin(), column.texts.end(), lower.begin(), lower_case);
    std::sort(words, distinct.end(), [&](double a, double b) {
        return std::tie(lower[text_index(a)], column.texts[text_index(a)]) <
               std::tie(lower[text_index(b)], column.texts[text_index(b)]);
    });
    return distinct;
}

std::vector<int> cell_indices(const RawColumn& column, const std::vector<double>& distinct) {
    std::unordered_map<std::uint64_t, int> places;
    for (const double cell : distinct) places.emplace(cell_key(cell), static_cast<int>(places.size()));
    std::vector<int> indices;
    indices.reserve(column.cells.size());
    for (const double cell : column.cells) indices.push_back(is_missing(cell) ? -1 : places.at(cell_key(cell)));
    return indices;
}

std::vector<std::string> category_labels(const RawColumn& column, const std::vector<double>& distinct) {
    std::vector<std::string> labels;
    std::unordered_set<std::string> taken;
    for (const double cell : distinct) {
        std::string label = column.label(cell);
        while (!taken.insert(label).second) label += is_number(cell) ? fmt::format(" ({})", cell) : "'";
        labels.push_back(std::move(label));
    }
    return labels;
}

Column to_categories(const RawColumn& column, const std::optional<std::string>& reference) {
    std::vector<double> distinct = distinct_cells(column);
    std::vector<std::string> labels = category_labels(column, distinct);
    if (reference && !distinct.empty()) {
        std::size_t at = std::find(labels.begin(), labels.end(), *reference) - labels.begin();
        if (const auto number = spelt_number(*reference); number && at == labels.size()) {
            at = std::find(distinct.begin(), distinct.end(), number->value) - distinct.begin();
        }
        if (at == labels.size()) {
            throw InputError(fmt::format("--reference: '{}' has no category {} in the rows used; it has {}.{}",
                                         column.name, excerpt(*reference), first_few(labels, few_categories),
                                         suggestion(*reference, labels)));
        }
        std::rotate(distinct.begin(), distinct.begin() + at, distinct.begin() + at + 1);
        std::rotate(labels.begin(), labels.begin() + at, labels.begin() + at + 1);
    }
    Column result{{column.name, VariableType::categorical, std::move(labels)}};
    for (const int index : cell_indices(column, distinct)) result.values.push_back(index < 0 ? missing_cell : index);
    return result;
}

}  // namespace mnm::input
