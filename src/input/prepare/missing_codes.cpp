#include "input/prepare/missing_codes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "base/text.hpp"
#include "data/names.hpp"
#include "data/sums.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// Codes that surveys use: 77, 88, 97 to 99 and their longer forms with either sign, 8, 9, and -1 to -9.
bool is_usual_code(double value) {
    constexpr std::array codes{66,  77,  88,   96,   97,   98,   99,   666,   777,   888,    996,     997,
                               998, 999, 7777, 8888, 9997, 9998, 9999, 99998, 99999, 999999, 9999999, 99999999};
    constexpr std::array fractions{99.9, 99.99, 999.9, 999.99, 9999.9, 9999.99};
    const double size = std::abs(value);
    if (value != std::floor(value)) return std::binary_search(fractions.begin(), fractions.end(), size);
    return value == 8 || value == 9 || (value < 0 && value >= -9) ||
           std::binary_search(codes.begin(), codes.end(), size);
}

struct Spread {
    double low = std::numeric_limits<double>::infinity();
    double high = -std::numeric_limits<double>::infinity();

    void add(double cell) {
        low = std::min(low, cell);
        high = std::max(high, cell);
    }
};

/// The usual codes that lie far outside the column's other values, whose spread is `rest`.
std::set<double> likely_codes(const RawColumn& column, Spread& rest) {
    if (const auto [low, high] = extremes(column.cells); !is_usual_code(low) && !is_usual_code(high)) return {};
    std::set<double> codes;
    bool whole = true;
    for (const double cell : column.cells) {
        if (!is_number(cell)) continue;
        if (is_usual_code(cell)) {
            codes.insert(cell);
        } else {
            whole = whole && cell == std::floor(cell);
            rest.add(cell);
        }
    }
    if (!(rest.low < rest.high)) return {};
    // A scale such as -3 to 3 runs on through the small negative codes.
    if (rest.low <= 0 && codes.contains(-1) && (codes.contains(-2) || rest.high <= 2)) {
        for (double value = -1; codes.erase(value) > 0; --value) rest.add(value);
    }
    // Small counts often reach 8 after a gap, so it is a code only beside 9 or above an item such as 1 to 5.
    const bool eight_is_code = codes.contains(9) ? rest.high < 7 : rest.low == 1 && rest.high <= 5;
    if (!eight_is_code && codes.erase(8) > 0) rest.add(8);
    std::set<double> likely;
    const double range = rest.high - rest.low;
    for (const double code : codes) {
        const double gap = std::max(rest.low - code, code - rest.high);
        const bool suspect = code == 8 || code == 9 ? whole && rest.high <= 7 && rest.low >= (rest.high > 5 ? 1 : 0)
                             : code < 0 && rest.low >= 0 ? whole || gap > range / 2
                                                         : gap > range;
        if (suspect) likely.insert(code);
    }
    return likely;
}

bool means_no_answer(const std::string& label) {
    constexpr std::array phrases{"don't know", "don\u2019t know", "dont know",      "do not know",
                                 "refus",      "missing",         "not applicable", "does not apply",
                                 "no answer",  "not answered",    "prefer not",     "n/a"};
    const std::string lower = lower_case(label);
    return std::any_of(phrases.begin(), phrases.end(), [&](const char* phrase) { return lower.starts_with(phrase); });
}

}  // namespace

void suspect_codes(const RawTable& table, const std::vector<int>& columns, std::vector<std::string>& warnings) {
    std::set<double> all;
    std::vector<std::string> places;
    const auto listed = [](const std::set<double>& codes, std::string_view separator) {
        std::vector<std::string> words;
        words.reserve(codes.size());
        for (const double code : codes) words.push_back(fmt::format("{}", code));
        return join(words, separator);
    };
    for (const int j : columns) {
        if (table.columns[j].declared == Declared::factor) continue;
        Spread rest;
        const std::set<double> codes = likely_codes(table.columns[j], rest);
        if (codes.empty()) continue;
        all.insert(codes.begin(), codes.end());
        places.push_back(fmt::format("{} in '{}' (otherwise {:.4g} to {:.4g})", listed(codes, " and "),
                                     table.columns[j].name, rest.low, rest.high));
    }
    if (all.empty()) return;
    warnings.push_back(
        fmt::format("these look like codes for missing values, but were read as data: {}. If they are, "
                    "give --missing {} (or --missing NAMES={} for some columns).",
                    first_few(places, 4), listed(all, ","), listed(all, ",")));
}

void suspect_value_labels(const RawTable& table, const std::vector<int>& numeric, std::vector<std::string>& warnings) {
    std::map<std::string, std::vector<std::string>> holders;
    for (const int j : numeric) {
        const RawColumn& column = table.columns[j];
        for (const auto& [value, label] : column.labels) {
            if (!means_no_answer(label) || std::count(column.cells.begin(), column.cells.end(), value) == 0) continue;
            holders[label].push_back(fmt::format("{} in {}", value, excerpt(column.name)));
        }
    }
    for (const auto& [label, places] : holders) {
        warnings.push_back(
            fmt::format("values labelled {} were read as numbers: {}. If they are no scores, give --missing {}.",
                        excerpt(label), first_few(places, 4), shell_word(label)));
    }
}

}  // namespace mnm::input
