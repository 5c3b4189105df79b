#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <optional>
#include <set>

#include "base/text.hpp"
#include "input/advice/inspection.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

using WordList = std::initializer_list<std::string_view>;

/// In lower case, and without spaces or punctuation.
std::string bare_name(std::string_view name) {
    std::string bare = lower_case(name);
    std::erase_if(bare, [](unsigned char letter) { return letter < 0x80 && std::isalnum(letter) == 0; });
    return bare;
}

bool is_one_of(std::string_view word, WordList words) {
    return std::ranges::count(words, word) > 0;
}

/// One of the stems, alone or with an ending such as "nr".
bool named_after(const std::string& name, WordList stems) {
    const std::string bare = bare_name(name);
    return std::ranges::any_of(stems, [&](std::string_view stem) {
        return bare.starts_with(stem) &&
               is_one_of(bare.substr(stem.size()), {"", "code", "id", "n", "no", "nr", "num", "number", "var"});
    });
}

bool named_like_person(const std::string& name) {
    return named_after(name, {"id", "pid", "case", "client", "participant", "patient", "person", "pp", "record",
                              "respondent", "subj", "subject", "user"});
}

/// Such as id, person_id or ResponseId.
bool ends_with_id(const std::string& name) {
    const std::string lower = lower_case(name);
    if (!lower.ends_with("id")) return false;
    if (named_like_person(name)) return true;
    const char before = name[name.size() - 3];
    return std::string_view(" _.-").find(before) != std::string_view::npos ||
           (before >= 'a' && name[name.size() - 2] == 'I');
}

bool is_whole(const RawColumn& column) {
    return std::ranges::all_of(column.cells, [](double cell) { return !is_number(cell) || cell == std::floor(cell); });
}

/// A name such as 'patient' may also be that of a question, so it needs many values, or three in unbroken blocks.
bool is_named_id(const RawColumn& column) {
    const bool sure = ends_with_id(column.name);
    if ((!sure && !named_like_person(column.name) && bare_name(column.name) != "index") || !is_whole(column)) {
        return false;
    }
    const std::vector<double> distinct = distinct_cells(column);
    if (distinct.size() >= (sure ? 2 : std::min<std::size_t>(column.cells.size(), 10))) return true;
    std::vector<int> blocks = cell_indices(column, distinct);
    blocks.erase(std::unique(blocks.begin(), blocks.end()), blocks.end());
    return distinct.size() >= 3 && blocks.size() == distinct.size();
}

bool looks_like_id(const RawColumn& column) {
    const std::vector<double>& cells = column.cells;
    if (is_named_id(column)) return true;
    if (cells.size() < 10 || !is_whole(column) || !std::all_of(cells.begin(), cells.end(), is_number)) return false;
    if (std::adjacent_find(cells.begin(), cells.end(), std::greater_equal<>()) == cells.end()) return true;
    // All different, though there are hardly more whole numbers in their range than rows, or all of seven digits or
    // more.
    const auto [low, high] = std::minmax_element(cells.begin(), cells.end());
    const double range = *high - *low + 1;
    const auto rows = static_cast<double>(cells.size());
    const bool dense = range >= rows && range <= rows * std::max(1.0, rows / 20);
    return (dense || *low >= 1e6) && distinct_cells(column).size() == cells.size();
}

/// Whether every number is like 20240131.
bool looks_like_dates(const RawColumn& column) {
    return std::all_of(column.cells.begin(), column.cells.end(), [](double cell) {
        if (!is_number(cell)) return is_missing(cell);
        if (cell < 1900'00'00 || cell > 2100'00'00 || cell != std::floor(cell)) return false;
        const int date = static_cast<int>(cell);
        return date / 100 % 100 >= 1 && date / 100 % 100 <= 12 && date % 100 >= 1 && date % 100 <= 31;
    });
}

/// 'time' may also be a measurement, so such a name counts only if the values mostly rise or stay from row to row.
bool counts_occasions(const RawColumn& column) {
    if (named_after(column.name, {"day", "beep"})) return is_whole(column) && !column.has_words();
    if (!named_after(column.name, {"measurement", "occasion", "prompt", "session", "time", "timepoint", "timestamp",
                                   "trial", "wave", "week"})) {
        return false;
    }
    std::size_t steps = 0;
    std::size_t rises = 0;
    for (std::size_t i = 1; i < column.cells.size(); ++i) {
        rises += column.cells[i] > column.cells[i - 1] ? 1 : 0;
        steps += column.cells[i] > column.cells[i - 1] || column.cells[i] < column.cells[i - 1] ? 1 : 0;
    }
    // Unrelated values rise in half of their steps, and three waves for each person in two thirds.
    const double excess = static_cast<double>(rises) - static_cast<double>(steps) / 2;
    return rises >= 2 && (rises == steps || excess > std::max(0.15 * static_cast<double>(steps), 4.0));
}

/// What Qualtrics, SurveyMonkey, LimeSurvey and SoSci Survey add to the answers. Names that a question could have too
/// count only beside the others.
bool is_bookkeeping(const RawTable& table, const std::string& name) {
    const auto sure = [](const std::string& each) {
        return is_one_of(bare_name(each),
                         {"distributionchannel", "durationinseconds", "interviewtime", "lastpage", "locationlatitude",
                          "locationlongitude", "maxpage", "startlanguage", "timersi", "timesum", "userlanguage"});
    };
    return sure(name) || (is_one_of(bare_name(name), {"progress", "status", "seed", "missing", "missrel"}) &&
                          std::ranges::any_of(table.columns, sure, &RawColumn::name));
}

/// The label of "yes" in a column that tells who finished the survey.
std::optional<std::string> finished_mark(const RawColumn& column) {
    if (bare_name(column.name) != "finished" || column.filter) return std::nullopt;
    const std::vector<double> distinct = distinct_cells(column);
    if (distinct.size() != 2) return std::nullopt;
    const std::string label = column.label(distinct.back());
    return is_one_of(lower_case(label), {"1", "true", "yes"}) ? std::optional(label) : std::nullopt;
}

/// For each row its person, or -1. The groups of a comparison are taken one by one.
std::vector<std::vector<int>> people_by_group(const Inspection& look, const RawColumn& column) {
    const std::vector<int> people = cell_indices(column, distinct_cells(column));
    const auto group = std::ranges::find(look.plan, Role::group, &Assignment::role);
    if (group == look.plan.end() || !look.roles.has("paired")) return {people};
    const RawColumn& groups = look.table.columns[group - look.plan.begin()];
    const std::vector<double> distinct = distinct_cells(groups);
    const std::vector<int> indices = cell_indices(groups, distinct);
    std::vector<std::vector<int>> parts(distinct.size());
    for (std::size_t i = 0; i < people.size(); ++i) {
        if (indices[i] >= 0) parts[indices[i]].push_back(people[i]);
    }
    return parts;
}

/// Whether it warned: from three rows for every two people, as a few people who answered twice do little harm.
bool suspect_repeats(Inspection& look, int j, const std::vector<std::vector<int>>& parts) {
    std::size_t rows = 0;
    std::size_t people = 0;
    for (std::vector<int> part : parts) {
        std::erase(part, -1);
        rows += part.size();
        people += std::set(part.begin(), part.end()).size();
    }
    if (people == 0 || 2 * rows < 3 * people) return false;
    std::vector<Remedy> remedies;
    std::string advice = "Keep one row for each person and group with --where, or use 'mnm fit'.";
    if (look.roles.offers("person")) {
        remedies = {{"person", {j}}, {"covariates", {j}, "", true}};
        advice = fmt::format("Give {} for the network within people. For that of all rows, 'mnm bootstrap' needs {}.",
                             look.spelt(remedies), look.spelt({{"cluster", {j}}}));
    } else if (!look.roles.offers("paired") && !look.roles.has("paired")) {
        advice = fmt::format("Resample whole people: 'mnm bootstrap' with {}.", look.spelt({{"cluster", {j}}}));
    } else if (!look.roles.has("paired")) {
        advice = "If each person is once in each group, give --paired; else keep one row a person with --where.";
    }
    look.warn(fmt::format("{} repeats: {} rows are {} people, but count as independent. Effects then mix differences "
                          "between people with changes within them, and seem surer than they are. {}",
                          excerpt(look.names[j]), rows, people / parts.size(), advice),
              remedies);
    return true;
}

void suspect_pairs(Inspection& look, int j, const std::vector<std::vector<int>>& parts) {
    if (parts.size() != 2 || look.roles.has("pair-by") || parts[0] == parts[1]) return;
    const std::set first(parts[0].begin(), parts[0].end());
    // Numbers that no two rows share name rows, not people.
    if (std::ranges::none_of(parts[1], [&](int person) { return person >= 0 && first.contains(person); })) return;
    const std::vector<Remedy> remedies{{"pair-by", {j}}};
    look.warn(fmt::format("--paired pairs the rows by their order, but {} is not in the same order in both groups. "
                          "Give {}.",
                          excerpt(look.names[j]), look.spelt(remedies)),
              remedies);
}

void suspect_people(Inspection& look) {
    for (const char* option : {"person", "cluster", "imputation-column"}) {
        if (look.roles.has(option)) return;
    }
    for (int j = 0; j < std::ssize(look.names); ++j) {
        const RawColumn& column = look.table.columns[j];
        if (look.plan[j].role == Role::group || !named_like_person(column.name) || !is_named_id(column)) continue;
        // A categorical covariate gives each person a mean of their own, and a moderator a network.
        if (look.plan[j].moderator || (look.plan[j].role == Role::covariate && look.plan[j].declared)) return;
        const std::vector<std::vector<int>> parts = people_by_group(look, column);
        if (suspect_repeats(look, j, parts)) return;
        suspect_pairs(look, j, parts);
    }
}

const char* design_word(const Inspection& look, int j) {
    const RawColumn& column = look.table.columns[j];
    const Assignment& use = look.plan[j];
    if (column.item || column.made != Made::no || (use.role == Role::covariate && use.declared)) return nullptr;
    if (looks_like_dates(column)) return "dates";
    if (looks_like_id(column)) return use.moderator && use.type == VariableType::categorical ? nullptr : "an ID column";
    if (use.role == Role::covariate || use.moderator) return nullptr;
    return counts_occasions(column) ? "a count of occasions" : nullptr;
}

/// The option that such a column is for: --person, or in a lagged model --day or --beep.
std::vector<Remedy> other_role(const Inspection& look, int j) {
    for (const char* option : {"day", "beep"}) {
        if (look.roles.has("lags") && look.roles.offers(option) && named_after(look.names[j], {option})) {
            return {{option, {j}}};
        }
    }
    return look.cure_of(j);
}

}  // namespace

void suspect_design(Inspection& look) {
    suspect_people(look);
    Remedy records{"exclude"};
    for (std::vector<int>* columns : {&look.numeric, &look.categorical}) {
        std::erase_if(*columns, [&](int j) {
            const std::string name = excerpt(look.names[j]);
            if (const auto mark = finished_mark(look.table.columns[j]); mark && !look.leaving_out(j).empty()) {
                const std::vector<Remedy> remedies{{"where", {j}, *mark}};
                look.warn(fmt::format("{} seems to tell who finished the survey, but is fitted as a variable. To keep "
                                      "only those who did, give {}; to keep all, {}.",
                                      name, look.spelt(remedies), look.spelt(look.leaving_out(j))),
                          remedies);
                return true;
            }
            if (look.plan[j].role == Role::variable && !look.leaving_out(j).empty() &&
                is_bookkeeping(look.table, look.names[j])) {
                records.columns.push_back(j);
                return true;
            }
            const char* what = design_word(look, j);
            if (what == nullptr) return false;
            const std::vector<Remedy> remedies = other_role(look, j);
            const bool other = !remedies.empty();
            look.warn(
                fmt::format("{} looks like {}, but is fitted as a variable. Leave it out with {}{}.", name, what,
                            look.spelt({{"exclude", {j}}}), other ? ", or better give " + look.spelt(remedies) : ""),
                other ? remedies : look.leaving_out(j));
            return true;
        });
    }
    if (records.columns.empty()) return;
    look.warn(fmt::format("records of the survey tool are fitted as variables: {}. Leave them out with {}.",
                          look.quoted(records.columns), look.spelt({records})),
              {records});
}

}  // namespace mnm::input
