#include "methods/study/score.hpp"

#include <algorithm>
#include <utility>

namespace mnm {

Truth::Truth(std::vector<Target> targets, std::size_t types) : targets_(std::move(targets)), types_(types) {
    std::sort(targets_.begin(), targets_.end(), [](const Target& a, const Target& b) { return a.key < b.key; });
}

const Target* Truth::hit_by(const Finding& finding) const {
    const auto target = std::partition_point(targets_.begin(), targets_.end(),
                                             [&](const Target& one) { return one.key < finding.key; });
    if (target == targets_.end() || target->key != finding.key) return nullptr;
    return target->sign == 0 || target->sign == finding.sign ? &*target : nullptr;
}

Score Truth::score(std::span<const Finding> findings) const {
    Score result{.found = std::vector<Share>(types_)};
    for (const Target& target : targets_) ++result.found[target.type].total;
    for (const Finding& finding : findings) {
        Share& true_findings = result.order_of(finding.key).true_findings;
        ++true_findings.total;
        if (const Target* target = hit_by(finding)) {
            ++true_findings.count;
            ++result.found[target->type].count;
        }
    }
    return result;
}

Score Truth::unfitted() const {
    Score result = score({});
    result.fitted = false;
    return result;
}

std::vector<Finding> findings_of(std::span<const Effect> effects) {
    std::vector<Finding> findings;
    for (const Effect& effect : effects) {
        if (!effect.doubtful) findings.push_back({effect_key(effect.variables), effect.sign});
    }
    return findings;
}

}  // namespace mnm
