#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "base/text.hpp"
#include "data/names.hpp"
#include "data/sums.hpp"
#include "input/advice/inspection.hpp"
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

/// Up to three values at an end of the column that lie far beyond all others, whose spread is `rest`. Skewed
/// measurements have a long upper tail, so there a value must be much further out.
std::set<double> far_values(const RawColumn& column, Spread& rest) {
    constexpr std::size_t most = 3;
    const auto [low, high] = extremes(column.cells);
    if (!(high - low >= 20) || (low != std::floor(low) && high != std::floor(high))) return {};
    // The lowest and the highest distinct values are enough.
    std::set<double> ends;
    Spread between;
    for (const double cell : column.cells) {
        if (!is_number(cell) || (between.low <= cell && cell <= between.high)) continue;
        if (!ends.insert(cell).second || ends.size() <= 4 * most) continue;
        const auto upper = ends.erase(std::next(ends.begin(), 2 * most));
        between = {*std::prev(upper), *upper};
    }
    const std::vector<double> values(ends.begin(), ends.end());
    const auto whole = [](double value) { return value == std::floor(value); };
    for (std::size_t out = 1; out <= most && out + 2 <= values.size(); ++out) {
        for (std::size_t below = 0; below <= out; ++below) {
            const std::size_t top = values.size() - 1 - (out - below);
            rest = {values[below], values[top]};
            const double range = rest.high - rest.low;
            const bool item = rest.low == 1 && rest.high <= 10 && whole(rest.high) && range >= 3;
            if (below > 0 && rest.low - values[below - 1] <= (rest.low >= 0 && low < 0 ? 3 : 20) * range) continue;
            if (below < out && values[top + 1] - rest.high <= (item ? 5 : 50) * range) continue;
            std::set<double> far(values.begin(), values.begin() + below);
            far.insert(values.begin() + top + 1, values.end());
            const std::size_t cells =
                std::ranges::count_if(column.cells, [&](double cell) { return cell < rest.low || cell > rest.high; });
            if (std::ranges::all_of(far, whole) && 4 * cells <= column.cells.size()) return far;
        }
    }
    return {};
}

void suspect_sizes(Inspection& look, const std::vector<int>& columns) {
    std::vector<std::string> places;
    std::vector<Remedy> remedies;
    for (const int j : columns) {
        const RawColumn& column = look.table.columns[j];
        if (column.declared == Declared::factor || column.made == Made::mean || column.made == Made::answers) continue;
        Spread rest;
        std::set<double> codes = likely_codes(column, rest);
        if (codes.empty() && look.plan[j].type != VariableType::categorical) codes = far_values(column, rest);
        if (codes.empty()) continue;
        std::vector<std::string> words;
        words.reserve(codes.size());
        for (const double code : codes) words.push_back(fmt::format("{}", code));
        places.push_back(fmt::format("{} in {} (otherwise {:.4g} to {:.4g})", join(words, " and "),
                                     excerpt(column.name), rest.low, rest.high));
        remedies.push_back({"missing", {j}, join(words, ",")});
    }
    if (places.empty()) return;
    look.warn(fmt::format("these look like codes for missing values, but were read as data: {}. If they are, give {}.",
                          first_few(places, 4), look.spelt(remedies)),
              remedies);
}

/// Whether a value lies between real answers, as "Don't know" does where it is a scale's midpoint.
bool is_midpoint(const RawColumn& column, double value) {
    Spread answers;
    for (const double cell : distinct_cells(column)) {
        if (is_number(cell) && !means_no_answer(column.label(cell))) answers.add(cell);
    }
    return answers.low < value && value < answers.high;
}

void suspect_value_labels(Inspection& look) {
    std::map<std::string, std::vector<int>> holders;
    std::map<std::string, std::vector<std::string>> places;
    for (const int j : look.numeric) {
        const RawColumn& column = look.table.columns[j];
        for (const auto& [value, label] : column.labels) {
            if (!means_no_answer(label) || std::ranges::count(column.cells, value) == 0) continue;
            if (is_midpoint(column, value)) continue;
            holders[label].push_back(j);
            places[label].push_back(fmt::format("{} in {}", value, excerpt(column.name)));
        }
    }
    for (const auto& [label, columns] : holders) {
        const std::vector<Remedy> remedies{{"missing", columns, label}};
        look.warn(fmt::format("values labelled {} were read as numbers: {}. If they are no scores, give {}.",
                              excerpt(label), first_few(places[label], 4), look.spelt(remedies)),
                  remedies);
    }
}

}  // namespace

void suspect_codes(Inspection& look) {
    suspect_value_labels(look);
    std::vector<int> columns;
    std::ranges::merge(look.numeric, look.categorical, std::back_inserter(columns));
    suspect_sizes(look, columns);
}

}  // namespace mnm::input
