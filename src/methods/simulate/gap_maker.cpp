#include "methods/simulate/gap_maker.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace mnm {

GapMaker::GapMaker(GapDesign design, std::uint64_t seed) : design_(std::move(design)), random_(seed, Purpose::gaps) {}

Dataset GapMaker::operator()(Dataset rows) {
    for (std::size_t row = 0; design_.share > 0 && row < rows.rows(); ++row) {
        const double chance = design_.cause < 0 ? design_.share : chance_at(rows.columns[design_.cause].values[row]);
        const double common = random_.uniform();
        for (int v = 0; v < std::ssize(rows.columns); ++v) {
            const bool chosen = design_.variables.empty() || std::ranges::binary_search(design_.variables, v);
            if (!chosen || v == design_.cause || (design_.together ? common : random_.uniform()) >= chance) continue;
            rows.columns[v].values[row] = std::numeric_limits<double>::quiet_NaN();
        }
    }
    return rows;
}

double GapMaker::chance_at(double cause) {
    constexpr std::size_t most_remembered = 1000;
    const auto [low, high] = std::equal_range(causes_.begin(), causes_.end(), cause);
    const auto twice_the_rank = static_cast<double>((low - causes_.begin()) + (high - causes_.begin()) + 1);
    const double place = twice_the_rank / static_cast<double>(causes_.size() + 1) - 1;  // From -1 to 1.
    if (causes_.size() < most_remembered) causes_.insert(high, cause);
    return design_.share + std::min(design_.share, 1 - design_.share) * place;
}

}  // namespace mnm
