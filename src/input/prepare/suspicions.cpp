#include "input/prepare/suspicions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "data/names.hpp"
#include "data/sums.hpp"
#include "input/prepare/missing_codes.hpp"
#include "input/prepare/typing.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// Such as id, person_id, ResponseId, subject, Subject Nr or ppnr.
bool named_like_id(const std::string& name) {
    constexpr std::array stems{"case",   "participant", "patient", "person", "pp",
                               "record", "respondent",  "subj",    "subject"};
    constexpr std::array endings{"", "code", "id", "n", "no", "nr", "num", "number"};
    std::string lower = lower_case(name);
    std::replace_if(
        lower.begin(), lower.end(), [](char letter) { return letter == '_' || letter == '.' || letter == '-'; }, ' ');
    if (lower == "id" || lower == "pid" || lower == "index" || lower.ends_with(" id")) return true;
    if (name.size() > 2 && (name.ends_with("Id") || name.ends_with("ID")) && name[name.size() - 3] >= 'a') return true;
    std::erase(lower, ' ');
    return std::any_of(stems.begin(), stems.end(), [&](std::string_view stem) {
        return lower.starts_with(stem) && std::count(endings.begin(), endings.end(), lower.substr(stem.size())) > 0;
    });
}

/// Whether every number is like 20240131.
bool looks_like_dates(const RawColumn& column) {
    return std::all_of(column.cells.begin(), column.cells.end(), [](double cell) {
        if (!is_number(cell)) return true;
        if (cell < 1900'00'00 || cell > 2100'00'00 || cell != std::floor(cell)) return false;
        const int date = static_cast<int>(cell);
        return date / 100 % 100 >= 1 && date / 100 % 100 <= 12 && date % 100 >= 1 && date % 100 <= 31;
    });
}

bool looks_like_id(const RawColumn& column) {
    const std::vector<double>& cells = column.cells;
    if (!std::all_of(cells.begin(), cells.end(),
                     [](double cell) { return !is_number(cell) || cell == std::floor(cell); })) {
        return false;
    }
    if (named_like_id(column.name)) return distinct_cells(column).size() >= std::min<std::size_t>(cells.size(), 10);
    if (cells.size() < 10 || !std::all_of(cells.begin(), cells.end(), is_number)) return false;
    if (std::adjacent_find(cells.begin(), cells.end(), std::greater_equal<>()) == cells.end()) return true;
    // All different, though there are hardly more whole numbers in their range than rows, or all of seven digits or
    // more.
    const auto [low, high] = std::minmax_element(cells.begin(), cells.end());
    const double range = *high - *low + 1;
    const auto rows = static_cast<double>(cells.size());
    const bool dense = range >= rows && range <= rows * std::max(1.0, rows / 20);
    return (dense || *low >= 1e6) && distinct_cells(column).size() == cells.size();
}

/// Square with a positive diagonal, and symmetric wherever both halves are filled in.
bool is_covariance_matrix(const RawTable& table, const std::vector<int>& numeric) {
    const std::size_t size = numeric.size();
    if (size != table.rows() || size < 2) return false;
    for (std::size_t j = 0; j < size; ++j) {
        if (table.columns[numeric[j]].cells[j] <= 0) return false;
        for (std::size_t i = 0; i < j; ++i) {
            const double upper = table.columns[numeric[j]].cells[i];
            if (std::abs(upper - table.columns[numeric[i]].cells[j]) > 1e-3 * std::abs(upper) + 1e-9) return false;
        }
    }
    return true;
}

bool last_row_named_total(const RawColumn& first) {
    constexpr std::array words{"total", "totals", "grand total", "sum", "mean", "average"};
    const double last = first.cells.back();
    if (!is_text(last) || std::count(words.begin(), words.end(), lower_case(first.label(last))) == 0) return false;
    const auto same = [&](double cell) { return is_text(cell) && text_index(cell) == text_index(last); };
    return std::count_if(first.cells.begin(), first.cells.end(), same) == 1;
}

/// Whether its last number is the sum or the mean of the others, to two decimals and a hundredth of their range.
bool ends_with_total(const RawColumn& column) {
    const std::span<const double> others(column.cells.data(), column.cells.size() - 1);
    const double sum = sum_over(others.size(), [&](std::size_t i) { return is_number(others[i]) ? others[i] : 0; });
    const auto count = static_cast<double>(std::count_if(others.begin(), others.end(), is_number));
    const auto [low, high] = extremes(others);
    const auto near = [last = column.cells.back(), slack = std::min(0.00501, (high - low) / 100)](double total) {
        return std::abs(last - total) <= slack;
    };
    return count >= 10 && (near(sum) || near(sum / count));
}

void suspect_totals(const RawTable& table, const std::vector<int>& numeric, std::vector<std::string>& warnings) {
    const RawColumn& first = table.columns.front();
    const std::string place = table.place(table.rows() - 1);
    if (last_row_named_total(first)) {
        warnings.push_back(fmt::format("{} starts with {}. If it sums up the other rows, delete it.", place,
                                       excerpt(first.label(first.cells.back()))));
    } else if (numeric.size() >= 2 &&
               std::all_of(numeric.begin(), numeric.end(), [&](int j) { return ends_with_total(table.columns[j]); })) {
        warnings.push_back(
            fmt::format("{} holds the sums or means of the other rows. If it is no data, delete it.", place));
    }
}

/// Three columns with the same four or more words are most likely items that were exported as their labels.
void suspect_rating_scales(const RawTable& table, const std::vector<int>& categorical,
                           std::vector<std::string>& warnings) {
    std::map<std::set<std::string>, std::vector<std::string>> sharing;
    for (const int j : categorical) {
        const RawColumn& column = table.columns[j];
        if (column.texts.empty() && column.declared != Declared::factor) continue;
        const std::vector<std::string> labels = category_labels(column, distinct_cells(column));
        if (labels.size() >= 4) sharing[{labels.begin(), labels.end()}].push_back(excerpt(column.name));
    }
    for (const auto& [labels, names] : sharing) {
        if (names.size() < 3) continue;
        warnings.push_back(
            fmt::format("{} look like items of a rating scale, but are fitted as {} unordered categories "
                        "each, which costs much power. If their answers have an order, save them as numbers.",
                        first_few(names), labels.size()));
    }
}

bool is_combining_accent(std::string_view text) {
    return text.starts_with('\xCC') || (text.starts_with('\xCD') && text.substr(1, 1) < "\xB0");
}

/// The label with a question mark for each letter that is not ASCII, be it one character or a letter and its accents.
std::string without_accents(std::string_view label) {
    std::string plain;
    for (; !label.empty(); label.remove_prefix(1)) {
        const auto byte = static_cast<unsigned char>(label.front());
        if (is_combining_accent(label) && !plain.empty()) plain.pop_back();
        if (byte < 0x80 || byte >= 0xC0) plain += byte < 0x80 ? label.front() : '?';
    }
    return plain;
}

void suspect_labels(const RawColumn& column, std::vector<std::string>& warnings) {
    if (column.texts.empty()) return;
    constexpr std::array gaps{"n/a", "na", "null", "missing", "?", "-"};
    const std::vector<std::string> labels = category_labels(column, distinct_cells(column));
    const bool decomposed = std::any_of(
        labels.begin(), labels.end(), [](const std::string& label) { return label.find('\xCC') != std::string::npos; });
    std::map<std::string, std::string> spellings;
    for (const std::string& label : labels) {
        const std::string lower = lower_case(label);
        if (const auto [other, fresh] = spellings.emplace(decomposed ? without_accents(lower) : lower, label); !fresh) {
            warnings.push_back(
                fmt::format("'{}' has both {} and {}, which count as two categories. If they are one, "
                            "spell them alike.",
                            column.name, excerpt(other->second), excerpt(label)));
        } else if (std::count(gaps.begin(), gaps.end(), lower) > 0) {
            warnings.push_back(
                fmt::format("{} counts as a category of '{}'. If it marks a missing value, give "
                            "--missing {}.",
                            excerpt(label), column.name, shell_word(label)));
        }
    }
}

}  // namespace

std::vector<std::string> find_suspicions(const RawTable& table, const std::vector<int>& numeric,
                                         const std::vector<int>& categorical) {
    if (is_covariance_matrix(table, numeric)) {
        return {
            "this looks like a correlation matrix (or a covariance matrix), not like data. Moderation cannot be "
            "estimated from correlations: give the raw data, with a row for each person or occasion."};
    }
    std::vector<std::string> warnings;
    std::vector<int> measured;
    for (const int j : numeric) {
        const RawColumn& column = table.columns[j];
        const char* what = looks_like_dates(column) ? "dates" : looks_like_id(column) ? "an ID column" : nullptr;
        if (what == nullptr) {
            measured.push_back(j);
            continue;
        }
        warnings.push_back(
            fmt::format("'{}' looks like {}, but is fitted as a variable. Leave it out with --exclude {}.", column.name,
                        what, shell_word(column.name)));
    }
    suspect_totals(table, measured, warnings);
    suspect_value_labels(table, measured, warnings);
    measured.insert(measured.end(), categorical.begin(), categorical.end());
    std::sort(measured.begin(), measured.end());
    suspect_codes(table, measured, warnings);
    suspect_rating_scales(table, categorical, warnings);
    for (const int j : categorical) suspect_labels(table.columns[j], warnings);
    return warnings;
}

}  // namespace mnm::input
