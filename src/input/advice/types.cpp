#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "base/text.hpp"
#include "data/names.hpp"
#include "data/sums.hpp"
#include "input/advice/inspection.hpp"
#include "input/advice/usual_scales.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

constexpr std::size_t longest_scale = 12;

/// Columns with the same answers.
struct Items {
    std::map<std::string, std::string> answers;  ///< By `answer_key`.
    std::vector<int> columns;

    [[nodiscard]] std::vector<std::string> words() const {
        std::vector<std::string> all;
        all.reserve(answers.size());
        for (const auto& [key, word] : answers) all.push_back(word);
        return all;
    }
};

/// The answers of a column that are not like "Don't know".
Items answers_of(const RawColumn& column) {
    Items items;
    const std::vector<double> distinct = distinct_cells(column);
    if (distinct.size() > 2 * longest_scale) return items;
    for (const double cell : distinct) {
        const std::string label = column.label(cell);
        if (!means_no_answer(label)) items.answers.emplace(answer_key(label), label);
    }
    return items;
}

/// Whether the columns' types are the user's own choice. For one or two columns it is not questioned.
bool chosen_as_categories(const Inspection& look, const std::vector<int>& columns) {
    return columns.size() < 3 && std::ranges::all_of(columns, [&](int j) {
               return look.plan[j].declared && look.plan[j].type == VariableType::categorical;
           });
}

/// `scoring` makes scores of the columns; "Don't know" and the like must be missing for that.
void advise_scores(Inspection& look, const Remedy& scoring) {
    if (scoring.columns.empty() || chosen_as_categories(look, scoring.columns)) return;
    std::vector<Remedy> remedies{scoring, {"categorical", scoring.columns, "", true}};
    bool declared = false;
    for (const int j : scoring.columns) {
        const RawColumn& column = look.table.columns[j];
        std::vector<std::string> labels = category_labels(column, distinct_cells(column));
        std::erase_if(labels, [](const std::string& label) { return !means_no_answer(label); });
        std::ranges::copy(declaring_missing(j, labels), std::back_inserter(remedies));
        declared = declared || (look.plan[j].declared && look.plan[j].type == VariableType::categorical);
    }
    const bool one = scoring.columns.size() == 1;
    // Three ordered groups, such as doses, cost little as categories, and their effect need not be linear.
    if (const int j = scoring.columns.front();
        one && answers_of(look.table.columns[j]).answers.size() <= 3 && std::ranges::count(look.unusable, j) == 0) {
        look.findings.push_back(
            {Finding::Level::note, fmt::format("{} is fitted as unordered categories; {} makes scores of it.",
                                               look.quoted({j}), look.spelt(remedies))});
        return;
    }
    look.warn(fmt::format("{} {} of a rating scale. As unordered categories they cost much power; to fit scores, "
                          "give {}{}.",
                          look.quoted(scoring.columns), one ? "looks like the answers" : "look like items",
                          look.spelt(remedies), declared ? " and take them out of --categorical" : ""),
              remedies);
}

/// Whether the columns of `part` are on the `scale`, which then takes them in. A small sample may lack any answer, and
/// a large one an extreme answer; but several columns that all lack a middle one are a shorter scale.
bool joins_scale(Items& scale, const Items& part, std::size_t rows) {
    Items both = scale;
    both.answers.insert(part.answers.begin(), part.answers.end());
    const auto order = in_usual_order(both.words());
    if (!order || both.answers.size() > scale.answers.size() + (part.answers.size() > 2 ? 1 : 0)) return false;
    const auto lacks_middle = [&](const Items& items) {
        std::string used;
        for (const std::string& word : *order) used += items.answers.contains(answer_key(word)) ? 'x' : ' ';
        return items.columns.size() * rows >= 200 && trimmed(used).find(' ') != std::string_view::npos;
    };
    if (lacks_middle(part) || (both.answers.size() > scale.answers.size() && lacks_middle(scale))) return false;
    both.columns.insert(both.columns.end(), part.columns.begin(), part.columns.end());
    scale = std::move(both);
    return true;
}

/// Scales in a usual wording get their order filled in. Others show by three columns with the same four answers.
void advise_answers(Inspection& look, std::vector<Items> sets) {
    std::ranges::stable_sort(sets, std::greater<>(), [](const Items& items) { return items.answers.size(); });
    std::vector<Items> scales;
    for (const Items& set : sets) {
        const auto joins = [&](Items& scale) { return joins_scale(scale, set, look.table.rows()); };
        if (std::ranges::any_of(scales, joins)) continue;
        if (set.answers.size() >= 3 && in_usual_order(set.words())) {
            scales.push_back(set);
        } else if (set.answers.size() >= 4 && set.columns.size() >= 3) {
            look.warn(
                fmt::format("{} look like items of a rating scale. As unordered categories they cost much "
                            "power; if the answers have an order, put them in it and give {}.",
                            look.quoted(set.columns), look.spelt({{"answers", set.columns, join(set.words(), ",")}})));
        }
    }
    for (Items& scale : scales) {
        std::ranges::sort(scale.columns);
        advise_scores(look,
                      {"answers", scale.columns, join(in_usual_order(scale.words()).value_or(scale.words()), ",")});
    }
}

void suspect_worded_scales(Inspection& look) {
    std::vector<int> candidates = look.unusable;
    std::ranges::copy_if(look.categorical, std::back_inserter(candidates),
                         [&](int j) { return look.plan[j].role != Role::covariate; });
    std::ranges::sort(candidates);
    Remedy ordered{"ordered"};
    std::map<std::set<std::string>, Items> sets;
    std::map<std::set<std::string>, std::vector<int>> numbered;
    for (const int j : candidates) {
        const RawColumn& column = look.table.columns[j];
        if (column.made != Made::no || (column.texts.empty() && column.declared != Declared::factor)) continue;
        const Items items = answers_of(column);
        std::set<std::string> keys;
        std::set<double> numbers;
        std::vector<std::string> wordings;
        for (const auto& [key, word] : items.answers) {
            keys.insert(key);
            if (const auto number = answer_number(word)) numbers.insert(*number);
            if (!spelt_number(word)) wordings.emplace_back(answer_wording(word));
        }
        const bool has_numbers = keys.size() >= 2 && numbers.size() == keys.size();
        const bool stopped = std::ranges::binary_search(look.unusable, j);
        if (column.ordered
                ? keys.size() >= 3 || stopped
                : has_numbers && !wordings.empty() && (stopped || (keys.size() >= 3 && in_usual_order(wordings)))) {
            ordered.columns.push_back(j);
        } else if (has_numbers && keys.size() >= 3 && (!wordings.empty() || column.declared == Declared::factor)) {
            numbered[keys].push_back(j);
        } else if (keys.size() >= 2 && keys.size() <= longest_scale && !wordings.empty()) {
            sets.try_emplace(keys, items).first->second.columns.push_back(j);
        }
    }
    // Numbers alone, as in "1 - Single, 2 - Married", show no order. Several columns that share them do.
    for (const auto& [keys, columns] : numbered) {
        std::size_t sharing = 0;
        for (const auto& [other, holders] : numbered) {
            sharing += std::ranges::includes(other, keys) || std::ranges::includes(keys, other) ? holders.size() : 0;
        }
        if (sharing >= 3) ordered.columns.insert(ordered.columns.end(), columns.begin(), columns.end());
    }
    std::ranges::sort(ordered.columns);
    advise_scores(look, ordered);
    std::vector<Items> all;
    all.reserve(sets.size());
    for (const auto& [keys, items] : sets) all.push_back(items);
    advise_answers(look, std::move(all));
}

/// The values of a column of a few whole numbers; none for any other.
std::set<double> few_whole_values(const RawColumn& column) {
    std::set<double> values;
    if (column.declared == Declared::factor) return values;
    for (const double cell : column.cells) {
        if (is_missing(cell)) continue;
        values.insert(is_number(cell) ? cell : 0);
        if (cell != std::floor(cell) || values.size() > longest_scale) return {};
    }
    return values;
}

/// Three or more columns of four or more whole numbers, whose ranges differ by at most a step at each end.
void suspect_numbers_as_categories(Inspection& look) {
    std::map<std::pair<double, double>, std::vector<int>> ranges;
    for (const int j : look.categorical) {
        if (!look.plan[j].declared || look.plan[j].role != Role::variable) continue;
        const std::set<double> values = few_whole_values(look.table.columns[j]);
        if (values.size() < 4 || *values.rbegin() - *values.begin() >= longest_scale) continue;
        ranges[{*values.begin(), *values.rbegin()}].push_back(j);
    }
    std::vector<int> items;
    for (const auto& [range, columns] : ranges) {
        std::size_t alike = 0;
        for (const auto& [other, holders] : ranges) {
            if (std::abs(other.first - range.first) + std::abs(other.second - range.second) <= 1) {
                alike += holders.size();
            }
        }
        if (alike >= 3) items.insert(items.end(), columns.begin(), columns.end());
    }
    if (items.empty()) return;
    std::ranges::sort(items);
    look.warn(fmt::format("{} look like items of a rating scale. As unordered categories they cost much power; to fit "
                          "their numbers, take them out of --categorical.",
                          look.quoted(items)),
              {{"categorical", items, "", true}});
}

bool named_like_groups(const std::string& name) {
    constexpr std::array stems{"arm",   "class",  "cohort", "cond", "country", "diagnos", "ethnic",
                               "group", "gender", "region", "site", "treat",   "type"};
    return std::ranges::any_of(stems, [lower = lower_case(name)](const char* stem) { return lower.starts_with(stem); });
}

/// A moderator with a few whole values, unless other variables have the same range and so show it to be an item.
void suspect_coded_moderator(Inspection& look, int j) {
    const RawColumn& column = look.table.columns[j];
    if (look.plan[j].declared || look.plan[j].transform || column.made != Made::no) return;
    const std::set<double> values = few_whole_values(column);
    if (values.size() < 3) return;
    const auto same_range = [&](int other) {
        return extremes(look.table.columns[other].cells) == std::pair(*values.begin(), *values.rbegin());
    };
    const bool named = named_like_groups(column.name);
    const std::size_t alike = std::ranges::count_if(look.numeric, same_range);
    if (!named && (values.size() > 5 || alike > 2 || (alike == 2 && values.size() > 3))) return;
    const std::vector<Remedy> remedies{{"categorical", {j}}};
    look.warn(fmt::format("the moderator {} has only {} values, from {} to {}, and is taken as linear, which can hide "
                          "differences between groups. If they stand for groups, give {}; {} confirms their order.",
                          excerpt(column.name), values.size(), *values.begin(), *values.rbegin(), look.spelt(remedies),
                          look.spelt({{"ordered", {j}}})),
              // Four or five values are as often a rating, which only the user knows.
              named || values.size() == 3 ? remedies : std::vector<Remedy>{});
}

}  // namespace

void suspect_types(Inspection& look) {
    suspect_worded_scales(look);
    suspect_numbers_as_categories(look);
    for (const int j : look.numeric) {
        if (look.plan[j].moderator) suspect_coded_moderator(look, j);
    }
}

}  // namespace mnm::input
