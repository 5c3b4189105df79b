#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "data/sums.hpp"
#include "input/prepare/roles.hpp"
#include "input/prepare/typing.hpp"
#include "input/recipe/steps.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// Every word of the table, as `answer_key` spells it.
std::set<std::string> words_of(const RawTable& table) {
    std::set<std::string> words;
    for (const RawColumn& column : table.columns) {
        for (const std::string& text : column.texts) words.insert(answer_key(text));
        for (const auto& [value, label] : column.labels) words.insert(answer_key(label));
    }
    return words;
}

/// The list's answers. Parts that together spell one of the `known` words stay together, as in "Yes, often".
std::vector<std::string> listed_answers(const std::string& list, const std::set<std::string>& known) {
    const std::vector<std::string> parts = split(list, ',');
    const auto joined = [&](std::size_t from, std::size_t end) {
        return std::string(trimmed(join({parts.begin() + from, parts.begin() + end}, ",")));
    };
    std::vector<std::string> answers;
    std::set<std::string> seen{""};
    for (std::size_t from = 0, end = 0; from < parts.size(); from = end) {
        for (end = parts.size(); end > from + 1 && !known.contains(answer_key(joined(from, end)));) --end;
        answers.push_back(joined(from, end));
        if (!seen.insert(answer_key(answers.back())).second) {
            throw InputError(fmt::format("--answers: {} is empty or listed twice. Give each answer once, in order.",
                                         excerpt(answers.back())));
        }
    }
    if (answers.size() >= 2) return answers;
    throw InputError(
        fmt::format("--answers takes the answers in their order, as in Never,Sometimes,Often; not {}.", excerpt(list)));
}

/// Of several lists without names, the one that has most of the column's words: two of them, or half. Else null.
const PreparationStep* suitable_answers(const RawColumn& column, const std::vector<PreparationStep>& lists) {
    if (column.made != Made::no || !column.has_words()) return nullptr;
    std::set<std::string> words;
    for (const double cell : distinct_cells(column)) words.insert(answer_key(column.label(cell)));
    const PreparationStep* best = nullptr;
    std::size_t most = words.size() <= 2 ? 0 : 1;
    for (const PreparationStep& list : lists) {
        const std::size_t shared = std::ranges::count_if(
            list.words, [&](const std::string& word) { return words.contains(answer_key(word)); });
        if (shared <= most) continue;
        most = shared;
        best = &list;
    }
    return best;
}

void record_scoring(RawTable& table, RawColumn& column, PreparationStep step) {
    if (column.made != Made::no) {
        throw InputError(fmt::format("--answers gives {} two lists. Choose one.", excerpt(column.name)));
    }
    step.column = column.name;
    score_column(column, step);
    if (column.made != Made::no) table.steps.push_back(std::move(step));
}

/// A factor's levels, unless their order may be no more than R's alphabetical default.
std::vector<std::string> levels_in_order(const RawColumn& column) {
    if (column.declared != Declared::factor) return {};
    std::vector<std::string> levels;
    for (const auto& [value, label] : column.labels) {
        if (!spells_missing(label)) levels.push_back(label);
    }
    const bool numbered =
        std::ranges::all_of(levels, [](const auto& level) { return answer_number(level).has_value(); });
    const bool alphabetical = std::ranges::is_sorted(levels, {}, lower_case) || std::ranges::is_sorted(levels);
    if (column.ordered || (!numbered && (!alphabetical || levels.size() == 2))) return levels;
    return {};
}

/// The items of NAME=ITEMS with whether each is reversed. A minus overrides an earlier range: q1:q5,-q3.
std::map<int, bool> scale_items(const std::vector<std::string>& names, const std::string& list) {
    std::map<int, bool> items;
    for (const std::string& part : split(list, ',')) {
        const std::string_view item = trimmed(part);
        const bool reversed = item.starts_with('-') && !lookup_name(names, item);
        for (const int j : find_variables(names, item.substr(reversed ? 1 : 0), "--mean")) items[j] |= reversed;
    }
    return items;
}

/// The lowest plus the highest answer: of all that were listed, or else of those that occur in any of the items.
double turning_sum(const RawTable& table, const std::map<int, bool>& items) {
    std::vector<double> ends;
    for (const auto& [j, reversed] : items) {
        const RawColumn& column = table.columns[j];
        if (const auto [low, high] = extremes(column.cells); low <= high) ends.insert(ends.end(), {low, high});
        if (column.made != Made::answers) continue;
        for (const auto& [score, word] : column.labels) ends.push_back(score);
    }
    const auto [low, high] = extremes(ends);
    return ends.empty() ? 0 : low + high;
}

}  // namespace

void score_column(RawColumn& column, const PreparationStep& step) {
    std::map<std::string, double> scores;
    std::map<double, std::string> labels;
    for (const std::string& word : step.words) {
        const auto score = static_cast<double>(labels.size() + 1);
        scores[answer_key(word)] = score;
        labels[score] = word;
    }
    const std::vector<double> distinct = distinct_cells(column);
    std::vector<double> replacements;
    std::vector<std::string> strays;
    for (const double cell : distinct) {
        const std::string label = column.label(cell);
        const auto number = step.kind == StepKind::ordered ? answer_number(label) : std::nullopt;
        if (const auto listed = scores.find(answer_key(label)); listed != scores.end()) {
            replacements.push_back(listed->second);
        } else if (number) {
            replacements.push_back(*number);
            if (!spelt_number(label)) labels.emplace(*number, label);
        } else {
            replacements.push_back(text_cell(strays.size()));
            strays.push_back(label);
        }
    }
    // Numbers that are none of the answers are scores already.
    if (!column.has_words() && strays.size() == distinct.size()) return;
    const std::vector<int> indices = cell_indices(column, distinct);
    for (std::size_t i = 0; i < indices.size(); ++i) {
        if (indices[i] >= 0) column.cells[i] = replacements[indices[i]];
    }
    column.texts = std::move(strays);
    column.labels = std::move(labels);
    column.declared = Declared::nothing;
    column.type.reset();
    column.ordered = false;
    column.made = step.kind == StepKind::ordered ? Made::ordered : Made::answers;
}

void score_answers(RawTable& table, const std::vector<std::string>& items) {
    if (items.empty()) return;
    const std::vector<std::string> names = table.names();
    const std::set<std::string> known = words_of(table);
    std::vector<PreparationStep> unnamed;
    for (const std::string& item : items) {
        const std::size_t sign = dividing_sign(names, item);
        // The sign may belong to an answer, such as "1 = Never".
        if (sign == std::string::npos || known.contains(answer_key(item.substr(0, item.find(',', sign))))) {
            unnamed.push_back({StepKind::answers, "", listed_answers(item, known)});
            continue;
        }
        const PreparationStep step{StepKind::answers, "", listed_answers(item.substr(sign + 1), known)};
        const std::size_t before = table.steps.size();
        for (const int j : find_variables(names, item.substr(0, sign), "--answers")) {
            record_scoring(table, table.columns[j], step);
        }
        if (table.steps.size() > before) continue;
        throw InputError(fmt::format("--answers: {} holds numbers, which are scores already. Leave the option out.",
                                     excerpt(item.substr(0, sign))));
    }
    std::set<const PreparationStep*> used;
    for (RawColumn& column : table.columns) {
        const PreparationStep* list = suitable_answers(column, unnamed);
        if (list != nullptr) record_scoring(table, column, *list);
        used.insert(list);
    }
    for (const PreparationStep& list : unnamed) {
        if (used.contains(&list)) continue;
        throw InputError(fmt::format("--answers: no column of {} has the answers {}. 'mnm check' shows their words.",
                                     table.file, excerpt(join(list.words, ","))));
    }
}

void score_ordered(RawTable& table, const std::string& list) {
    for (const int j : find_variables(table.names(), list, "--ordered")) {
        RawColumn& column = table.columns[j];
        if (column.made != Made::no) continue;
        if (column.declared == Declared::factor || std::ranges::any_of(column.cells, is_text)) {
            const std::vector<std::string> levels = levels_in_order(column);
            record_scoring(table, column, {levels.empty() ? StepKind::ordered : StepKind::answers, "", levels});
        } else if (column.declared != Declared::date) {
            column.made = Made::ordered;  // Numbers stay, and are known to be meant as scores.
            column.type.reset();
        }
    }
}

void add_mean(RawTable& table, const std::string& item) {
    const std::size_t sign = item.find('=');
    PreparationStep step{StepKind::mean, std::string(trimmed(item.substr(0, sign)))};
    const std::vector<std::string> names = table.names();
    const auto items = sign == std::string::npos ? std::map<int, bool>{} : scale_items(names, item.substr(sign + 1));
    if (step.column.empty() || items.size() < 2) {
        throw InputError(
            fmt::format("--mean takes a name and two or more items, as in anxiety=q1,q2,-q3; not {}.", excerpt(item)));
    }
    if (table.find(step.column) != nullptr) {
        throw InputError(
            fmt::format("--mean: there is a column {} already. Choose another name.", excerpt(step.column)));
    }
    const double sum = turning_sum(table, items);
    for (const auto& [j, reversed] : items) {
        step.words.push_back(names[j]);
        step.numbers.push_back(reversed ? sum : missing_cell);
    }
    add_mean(table, step);
    table.steps.push_back(std::move(step));
}

void add_mean(RawTable& table, const PreparationStep& step) {
    RawColumn mean{.name = step.column, .cells = std::vector<double>(table.rows()), .made = Made::mean};
    std::vector<std::size_t> answered(table.rows());
    for (std::size_t k = 0; k < step.words.size(); ++k) {
        RawColumn& item = *table.find(step.words[k]);
        item.item = true;
        for (std::size_t i = 0; i < answered.size(); ++i) {
            if (!is_number(item.cells[i])) continue;
            mean.cells[i] += is_number(step.numbers[k]) ? step.numbers[k] - item.cells[i] : item.cells[i];
            ++answered[i];
        }
    }
    std::size_t partial = 0;
    for (std::size_t i = 0; i < answered.size(); ++i) {
        const bool enough = 2 * answered[i] >= step.words.size();
        mean.cells[i] = enough ? mean.cells[i] / static_cast<double>(answered[i]) : missing_cell;
        partial += enough && answered[i] < step.words.size() ? 1 : 0;
    }
    if (partial > 0) {
        table.notes.push_back(fmt::format("In {}, {} is the mean of the answered items, which are at least half.",
                                          counted(partial, "row"), excerpt(step.column)));
    }
    table.columns.push_back(std::move(mean));
}

}  // namespace mnm::input
