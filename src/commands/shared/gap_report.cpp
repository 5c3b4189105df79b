#include "commands/shared/gap_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "data/gaps.hpp"
#include "data/names.hpp"
#include "report/table.hpp"
#include "results/model/imputation.hpp"

namespace mnm {

std::string gaps_section(const Dataset& rows) {
    const GapCounts gaps = count_gaps(rows);
    if (gaps.cells == 0) return "";
    const std::vector<const Column*> columns = all_columns(rows);
    std::vector<std::vector<int>> lacking(rows.rows());
    for (int v = 0; v < std::ssize(columns); ++v) {
        for (std::size_t row = 0; row < lacking.size(); ++row) {
            if (std::isnan(columns[v]->values[row])) lacking[row].push_back(v);
        }
    }
    std::map<std::vector<int>, std::size_t> counts;
    for (const std::vector<int>& pattern : lacking) ++counts[pattern];
    std::vector<std::pair<std::vector<int>, std::size_t>> patterns(counts.begin(), counts.end());
    std::ranges::stable_sort(patterns, [](const auto& a, const auto& b) { return a.second > b.second; });

    constexpr std::size_t most_shown = 6;
    Table table{{"rows", "missing"}};
    std::size_t rest = rows.rows();
    for (const auto& [pattern, count] : patterns) {
        if (table.rows.size() == most_shown) break;
        std::vector<std::string> names(pattern.size());
        std::ranges::transform(pattern, names.begin(), [&](int v) { return columns[v]->variable.name; });
        table.add({count, names.empty() ? "(nothing)" : first_few(names, 6)});
        rest -= count;
    }
    if (rest > 0) table.add({rest, "(" + counted(patterns.size() - most_shown, "other pattern") + ")"});
    std::string text = fmt::format("\nGaps: {}\n{}", describe_gaps(gaps, rows.rows(), columns.size()), to_text(table));
    if (gaps.unseen_pairs.empty()) return text;
    return text + wrapped("Hardly or never observed together: " + unseen_in_words(gaps, names_of(rows.columns)) + ".");
}

}  // namespace mnm
