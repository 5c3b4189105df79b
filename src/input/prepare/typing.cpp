#include "input/prepare/typing.hpp"

#include <fmt/format.h>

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
    std::size_t ticks = 0;
    std::size_t judged = 0;
    std::size_t first_number = 0;  ///< Rows.
    std::size_t first_word = 0;
    std::vector<std::string> texts;  ///< Those that were judged.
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
        census.texts.push_back(column.texts[text_index(cell)]);
        census.ticks += spells_ticks(census.texts.back()) ? 1 : 0;
        census.dates += spells_date(column.texts[text_index(cell)]) ? 1 : 0;
        census.quantities += spells_quantity(column.texts[text_index(cell)]) ? 1 : 0;
    }
    return census;
}

Typing unusable(std::string what, std::string reason) {
    return {.unusable = std::move(what), .reason = std::move(reason)};
}

std::string some_words(const Census& census) {
    std::vector<std::string> shown;
    shown.reserve(census.texts.size());
    for (const std::string& text : census.texts) shown.push_back(excerpt(text));
    return first_few(shown);
}

/// Words that --answers or --ordered gave no score.
Typing unscored(const RawTable& table, const RawColumn& column, const Census& census) {
    const std::string found = fmt::format("holds {}, first in {}", some_words(census), table.place(census.first_word));
    const bool listed = column.made == Made::answers;
    Typing typing = unusable("unlisted answers", found + (listed ? ", outside its list of answers"
                                                                 : ", without a number or order for --ordered to use"));
    if (std::ranges::all_of(census.texts, means_no_answer)) {
        typing.codes = census.texts;
    } else {
        typing.reason += listed ? ". Add every answer to the list, or declare it with --missing"
                                : ". List the answers in order with --answers";
    }
    return typing;
}

Typing type_of_words(const RawTable& table, const RawColumn& column, const Census& census, bool must_be_numeric) {
    const auto found = [&](std::size_t row) {
        return fmt::format("{} in {}", excerpt(column.label(column.cells[row])), table.place(row));
    };
    const std::string word = found(census.first_word);
    const std::string as_categories =
        column.name.size() > 40 ? "--categorical" : "--categorical " + shell_word(column.name);
    const bool few = census.distinct_words <= few_categories && 2 * census.distinct_words <= census.words;
    if (census.words > census.numbers && 2 * census.dates > census.judged) {
        return unusable("dates", fmt::format("holds dates or times, such as {}", word));
    }
    if (census.ticks == census.judged) {
        return unusable(
            "several answers",
            fmt::format("holds {}, which looks like several ticked boxes. Export a column for each box", word));
    }
    if (census.quantities == census.judged) {
        return unusable("formatted numbers",
                        fmt::format("holds {}, which is not a plain number. Save the column without thousands "
                                    "separators, per cent or currency signs",
                                    word));
    }
    const bool gaps = census.numbers > 0 && std::ranges::all_of(census.texts, means_no_answer);
    if (gaps || census.numbers >= census.words || must_be_numeric ||
        (few && census.numbers > 0 && census.distinct_words == 1)) {
        Typing typing = unusable(
            "stray text",
            fmt::format("{} numeric, but holds {}, which is not a number{}", census.numbers > 0 ? "is" : "must be",
                        word, census.words > 1 ? fmt::format(" (nor are {} more)", census.words - 1) : ""));
        // A few rows are a smaller loss than the column.
        const bool rare = census.distinct_words <= 10 && 10 * census.words <= census.numbers &&
                          std::ranges::all_of(census.texts, [](const std::string& text) { return text.size() <= 40; });
        if (!gaps && !rare)
            typing.reason += must_be_numeric ? ". Correct it" : ". Correct it, or give " + as_categories;
        if (gaps || rare) typing.codes = census.texts;
        return typing;
    }
    if (!few) {
        const bool repeats = 2 * census.distinct_words <= census.words + few_categories;
        return unusable("free text", fmt::format("is not numeric: it holds free text or identifiers, such as {} ({}{})",
                                                 word, counted(census.distinct_words, "distinct value"),
                                                 repeats ? "; if they are categories, give " + as_categories : ""));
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
    if (column.is_doubtful()) return unusable(column.ticks ? "several answers" : "unclear values", column.doubt);
    if (column.made != Made::no && !column.texts.empty()) {
        if (const Census census = take_census(column); census.words > 0) return unscored(table, column, census);
    }
    if (!declared) declared = column.type;
    if (declared == VariableType::categorical || (!declared && column.declared == Declared::factor)) {
        const std::size_t count = distinct_cells(column).size();
        if (count <= most_categories) return {.type = VariableType::categorical};
        return unusable(
            "too many categories",
            fmt::format(
                "has {} categories, which exceeds the limit of {}. Merge them{}", count, most_categories,
                column.has_words() || column.type ? "" : ", or read it as numbers by leaving it out of --categorical"));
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
    result.variable.text = column.text;
    result.variable.group = column.group;
    for (const int index : cell_indices(column, distinct)) result.values.push_back(index < 0 ? missing_cell : index);
    return result;
}

}  // namespace mnm::input
