#include "data/preparation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "data/names.hpp"

namespace mnm {
namespace {

std::string describe_mean(const PreparationStep& step, std::size_t shown) {
    std::vector<std::string> reversed;
    double sum = 0;
    for (std::size_t k = 0; k < step.words.size(); ++k) {
        if (std::isnan(step.numbers[k])) continue;
        reversed.push_back(step.words[k]);
        sum = step.numbers[k];
    }
    return fmt::format(
        "computed {} as the mean of {}{}, where at least half were answered", step.column, first_few(step.words, shown),
        reversed.empty() ? "" : fmt::format(" ({} reversed as {} - x)", first_few(reversed, shown), sum));
}

std::string describe_step(const PreparationStep& step, const std::string& columns, std::size_t shown) {
    using Kind = PreparationStep::Kind;
    if (step.kind == Kind::mean) return describe_mean(step, shown);
    if (step.kind == Kind::where) return fmt::format("kept the rows with {} {}", columns, join(step.words, " "));
    if (step.kind == Kind::ordered) return fmt::format("scored {} by the numbers of the answers", columns);
    if (step.kind == Kind::answers) {
        return fmt::format("scored {} from 1 ({}) to {} ({})", columns, step.words.front(), step.words.size(),
                           step.words.back());
    }
    // The whole list as it was typed is a code too, in case it is one label with commas.
    const bool listed = step.words.size() > 1 && step.words.back().find(',') != std::string::npos;
    return fmt::format("took '{}' as missing{}", listed ? step.words.back() : join(step.words, ","),
                       columns.empty() ? "" : " in " + columns);
}

/// "a, b and c", or "a, b and 4 more".
std::string columns_in_a_sentence(const std::vector<std::string>& columns, std::size_t shown) {
    if (columns.size() < 2 || columns.size() > shown) return first_few(columns, shown);
    return join({columns.begin(), columns.end() - 1}, ", ") + " and " + columns.back();
}

}  // namespace

bool is_whole_step(const PreparationStep& step) {
    using Kind = PreparationStep::Kind;
    if (step.kind == Kind::where) return step.words.size() == 2;
    if (step.kind == Kind::mean && step.numbers.size() != step.words.size()) return false;
    return step.kind == Kind::ordered || !step.words.empty();
}

std::vector<std::string> describe_preparation(const std::vector<PreparationStep>& steps, std::size_t shown) {
    using Kind = PreparationStep::Kind;
    std::vector<std::pair<const PreparationStep*, std::vector<std::string>>> groups;
    for (const PreparationStep& step : steps) {
        if (step.kind == Kind::rename) continue;
        auto same = std::ranges::find_if(groups, [&](const auto& group) {
            const PreparationStep& other = *group.first;
            return step.kind != Kind::mean && step.kind != Kind::where && other.kind == step.kind &&
                   other.words == step.words && other.column.empty() == step.column.empty();
        });
        if (same == groups.end()) same = groups.insert(groups.end(), {&step, {}});
        if (!step.column.empty()) same->second.push_back(step.column);
    }
    std::vector<std::string> phrases;
    phrases.reserve(groups.size());
    for (const auto& [step, columns] : groups)
        phrases.push_back(describe_step(*step, columns_in_a_sentence(columns, shown), shown));
    return phrases;
}

}  // namespace mnm
