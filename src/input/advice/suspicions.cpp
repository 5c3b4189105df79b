#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "data/sums.hpp"
#include "input/advice/inspection.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// Whether the rows from `first` on are square with a positive diagonal, and symmetric wherever both halves are filled.
bool is_covariance_matrix(const RawTable& table, const std::vector<int>& numeric, std::size_t first) {
    for (std::size_t j = 0; j < numeric.size(); ++j) {
        if (table.columns[numeric[j]].cells[first + j] <= 0) return false;
        for (std::size_t i = 0; i < j; ++i) {
            const double upper = table.columns[numeric[j]].cells[first + i];
            const double lower = table.columns[numeric[i]].cells[first + j];
            if (std::abs(upper - lower) > 1e-3 * std::abs(upper) + 1e-9) return false;
        }
    }
    return true;
}

/// The number of such matrices, one below the other, that these columns consist of; or 0.
std::size_t stacked_matrices(const RawTable& table, const std::vector<int>& numeric) {
    const std::size_t size = numeric.size();
    if (size < 2 || table.rows() % size != 0 || (size < 3 && table.rows() > size)) return 0;
    for (std::size_t first = 0; first < table.rows(); first += size) {
        if (!is_covariance_matrix(table, numeric, first)) return 0;
    }
    return table.rows() / size;
}

bool suspect_matrices(Inspection& look) {
    // The last column of a triangle has one value, and so is unusable.
    std::vector<int> all = look.numeric;
    std::ranges::copy_if(look.unusable, std::back_inserter(all),
                         [&](int j) { return look.table.columns[j].texts.empty(); });
    std::ranges::sort(all);
    std::size_t count = stacked_matrices(look.table, all);
    // The first or the last column may number the matrices.
    if (count == 0 && all.size() > 3) count = stacked_matrices(look.table, {all.begin() + 1, all.end()});
    if (count == 0 && all.size() > 3) count = stacked_matrices(look.table, {all.begin(), all.end() - 1});
    if (count == 0) return false;
    look.warn(
        fmt::format("{} looks like a correlation matrix (or a covariance matrix), not like data. Moderation "
                    "cannot be estimated from correlations, nor networks compared: give the raw data, with a "
                    "row for each person or occasion.",
                    count == 1 ? "this" : fmt::format("each of the {} groups of rows", count)));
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

void suspect_totals(Inspection& look) {
    const RawTable& table = look.table;
    const std::vector<int>& numeric = look.numeric;
    const RawColumn& first = table.columns.front();
    const std::string place = table.place(table.rows() - 1);
    if (last_row_named_total(first)) {
        look.warn(fmt::format("{} starts with {}. If it sums up the other rows, delete it.", place,
                              excerpt(first.label(first.cells.back()))));
    } else if (numeric.size() >= 2 &&
               std::all_of(numeric.begin(), numeric.end(), [&](int j) { return ends_with_total(table.columns[j]); })) {
        look.warn(fmt::format("{} holds the sums or means of the other rows. If it is no data, delete it.", place));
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

void suspect_labels(Inspection& look, int j) {
    const RawColumn& column = look.table.columns[j];
    if (column.texts.empty() || !look.cure_of(j).empty()) return;
    const std::vector<std::string> labels = category_labels(column, distinct_cells(column));
    const bool decomposed = std::any_of(
        labels.begin(), labels.end(), [](const std::string& label) { return label.find('\xCC') != std::string::npos; });
    std::map<std::string, std::string> spellings;
    for (const std::string& label : labels) {
        const std::string lower = lower_case(label);
        if (const auto [other, fresh] = spellings.emplace(decomposed ? without_accents(lower) : lower, label); !fresh) {
            look.warn(
                fmt::format("'{}' has both {} and {}, which count as two categories. If they are one, "
                            "spell them alike.",
                            column.name, excerpt(other->second), excerpt(label)));
        } else if (marks_gap(label)) {
            const std::vector<Remedy> remedies = declaring_missing(j, {label});
            look.warn(fmt::format("{} counts as a category of {}. If it marks a missing value, give {}.",
                                  excerpt(label), excerpt(column.name), look.spelt(remedies)),
                      remedies);
        }
    }
}

/// Names such as "mood[A1]. How often ..." can all be cut to their codes, which would break options that name columns.
void note_long_names(Inspection& look) {
    constexpr std::size_t longest = 60;
    std::vector<int> columns;
    std::set<std::string> codes;
    bool coded = true;
    for (int j = 0; j < std::ssize(look.names); ++j) {
        const std::string& name = look.names[j];
        const std::string code = name.substr(0, name.find(". "));
        coded = coded && codes.insert(code).second && code.size() <= longest;
        if (name.size() > longest && look.plan[j].role == Role::variable) columns.push_back(j);
    }
    if (columns.empty()) return;
    std::vector<Remedy> remedies{{"rename", {}, coded ? "*. *=*" : fmt::format("{}=NAME", columns.front() + 1)}};
    std::string text = fmt::format("Tables cut long names short. {} {}, and keeps the question as its text.",
                                   look.spelt(remedies), coded ? "calls each column by its code" : "names a column");
    const auto names_columns = [&](const char* option) { return look.roles.has(option); };
    constexpr std::array options{"columns", "exclude", "categorical", "count", "covariates", "rename", "where", "mean"};
    if (!coded || std::ranges::any_of(options, names_columns)) remedies.clear();
    look.findings.push_back({Finding::Level::note, std::move(text), std::move(remedies)});
}

}  // namespace

void find_suspicions(Inspection& look) {
    if (suspect_matrices(look)) return;
    suspect_design(look);
    suspect_totals(look);
    suspect_codes(look);
    suspect_types(look);
    for (const int j : look.categorical) suspect_labels(look, j);
    for (const int j : look.numeric) {
        if (!look.table.columns[j].ticks) continue;
        look.warn(
            fmt::format("{} was read with decimal commas, but a value such as 1,3 may be two ticked boxes. If "
                        "so, leave it out with {}; --decimal comma confirms the reading.",
                        excerpt(look.names[j]), look.spelt({{"exclude", {j}}})));
    }
    note_long_names(look);
}

}  // namespace mnm::input
