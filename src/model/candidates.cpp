#include "model/candidates.hpp"

#include <algorithm>
#include <numeric>

namespace mnm {

bool is_exogenous(const FitOptions& options, int variable) {
    return std::binary_search(options.exogenous.begin(), options.exogenous.end(), variable);
}

std::vector<int> responses_among(const FitOptions& options, std::span<const int> variables) {
    std::vector<int> result(variables.begin(), variables.end());
    std::erase_if(result, [&](int variable) { return is_exogenous(options, variable); });
    return result;
}

std::vector<int> responses(const FitOptions& options, std::size_t variables) {
    std::vector<int> all(variables);
    std::iota(all.begin(), all.end(), 0);
    return responses_among(options, all);
}

EffectCounts count_effects(int variables, const FitOptions& options, std::span<const int> left_out) {
    const auto takes_part = [&](int variable) { return std::ranges::count(left_out, variable) == 0; };
    const auto among = [&](bool only_exogenous) {
        double count = 0;
        double others = 0;  // Those that are no moderators.
        for (int variable = 0; variable < variables; ++variable) {
            if (!takes_part(variable) || (only_exogenous && !is_exogenous(options, variable))) continue;
            ++count;
            if (options.moderation != Moderation::all && !std::ranges::binary_search(options.moderators, variable))
                ++others;
        }
        const auto triples = [](double size) { return size * (size - 1) * (size - 2) / 6; };
        return EffectCounts{count * (count - 1) / 2, triples(count) - triples(others)};
    };
    const EffectCounts all = among(false);
    const EffectCounts without_regression = among(true);
    const auto listed = std::ranges::count_if(
        options.triples, [&](const auto& triple) { return std::ranges::all_of(triple, takes_part); });
    return {all.pairs - without_regression.pairs,
            all.triples - without_regression.triples + static_cast<double>(listed)};
}

}  // namespace mnm
