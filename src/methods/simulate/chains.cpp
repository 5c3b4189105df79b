#include "methods/simulate/chains.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <optional>
#include "base/random.hpp"

namespace mnm {
namespace {

constexpr int lane_count = 16;
constexpr int gibbs_sweeps = 100;
/// Products square the size of a runaway chain in every sweep: from this multiple of its bound it does not return.
constexpr float diverged_ratio = 30;

/// One number for each of the chains that run side by side.
using Lanes = Eigen::Array<float, lane_count, 1>;

/// An influence whose factors are slots of the chains' state. Slot 0 always holds 1.
struct SlotProduct {
    int first = 0;
    int second = 0;
    float slope = 0;
};

struct Predictor {
    float intercept = 0;
    std::vector<SlotProduct> products;
};

/// A variable of the group. A categorical one has a slot, its indicator, and a predictor for each category.
struct Site {
    int variable = 0;
    VariableType type = VariableType::gaussian;
    int slot = 0;
    float sd = 1;
    float inverse_bound = 0;
    std::vector<Predictor> predictors;
    std::span<const float> observed;
};

std::vector<Site> sites_of(const Generator& generator, const std::vector<int>& group) {
    std::vector<Site> sites;
    int next_slot = 1;
    for (const int variable : group) {
        const Conditional& conditional = generator.conditionals[variable];
        Site site{variable, conditional.variable.type, next_slot, static_cast<float>(conditional.sd)};
        if (site.type != VariableType::categorical) site.inverse_bound = static_cast<float>(1 / conditional.bound);
        site.observed = conditional.observed;
        for (const double intercept : conditional.intercepts)
            site.predictors.push_back({static_cast<float>(intercept)});
        next_slot += static_cast<int>(site.predictors.size());
        sites.push_back(std::move(site));
    }
    const auto slot_of = [&](Factor factor) {
        if (factor.variable < 0) return 0;
        return sites[std::lower_bound(group.begin(), group.end(), factor.variable) - group.begin()].slot + factor.level;
    };
    for (Site& site : sites) {
        for (const Influence& influence : generator.conditionals[site.variable].influences) {
            site.predictors[influence.category].products.push_back(
                {slot_of(influence.first), slot_of(influence.second), static_cast<float>(influence.slope)});
        }
    }
    return sites;
}

class ChainRunner {
public:
    ChainRunner(const Generator& generator, const std::vector<int>& group, const RowRange& rows)
        : sites_(sites_of(generator, group)),
          rows_(rows),
          sweeps_(group.size() == 1 ? 1 : gibbs_sweeps),
          state_(sites_.back().slot + sites_.back().predictors.size(), Lanes::Zero()) {
        state_[0].setOnes();
    }

    ChainTally run(std::span<float> values) {
        for (int lane = 0; lane < lane_count; ++lane) take_next_row(lane);
        ChainTally tally;
        while (tally.accepted < rows_.count && !tally.hopeless()) {
            const Lanes extent = sweep();
            for (int lane = 0; lane < lane_count; ++lane) {
                Chain& chain = chains_[lane];
                if (!chain.running || (++chain.sweeps < sweeps_ && extent[lane] < diverged_ratio)) continue;
                if (extent[lane] < 1) {
                    ++tally.accepted;
                    write_row(lane, values);
                    take_next_row(lane);
                } else {
                    ++tally.rejected;
                    restart(lane);
                }
            }
        }
        return tally;
    }

private:
    struct Chain {
        Random random{0, Purpose::rows};
        std::size_t row = 0;
        int sweeps = 0;
        bool running = false;
    };

    void take_next_row(int lane) {
        Chain& chain = chains_[lane];
        chain.running = next_row_ < rows_.count;
        if (!chain.running) return;
        chain.row = next_row_++;
        chain.random = Random(rows_.seed, Purpose::rows, rows_.first + chain.row, sites_.front().variable);
        restart(lane);
    }

    void restart(int lane) {
        chains_[lane].sweeps = 0;
        std::optional<std::size_t> observed_row;
        for (const Site& site : sites_) {
            if (!site.observed.empty()) {
                if (!observed_row) observed_row = chains_[lane].random.below(site.observed.size());
                hold(site, lane, site.observed[*observed_row]);
            } else if (site.type == VariableType::gaussian) {
                state_[site.slot][lane] = static_cast<float>(chains_[lane].random.normal());
            } else {
                logits_.clear();
                for (const Predictor& predictor : site.predictors) logits_.push_back(predictor.intercept);
                draw_discrete(site, lane);
            }
        }
    }

    /// Gives a variable this value, or the category with this index.
    void hold(const Site& site, int lane, float value) {
        state_[site.slot][lane] = value;
        if (site.type != VariableType::categorical) return;
        for (std::size_t k = 0; k < site.predictors.size(); ++k) {
            state_[site.slot + k][lane] = static_cast<float>(k) == value ? 1 : 0;
        }
    }

    /// Draws a count or a category from the linear predictors in `logits_`.
    void draw_discrete(const Site& site, int lane) {
        hold(site, lane, draw_response(family_of(site.type), logits_, chains_[lane].random));
    }

    /// Two standard normal numbers per lane from one draw of its stream, by the Box-Muller transform.
    void refill_noise() {
        Eigen::Array<int, lane_count, 1> high;
        Eigen::Array<int, lane_count, 1> low;
        for (int lane = 0; lane < lane_count; ++lane) {
            const std::uint64_t bits = chains_[lane].random();
            high[lane] = static_cast<int>(bits >> 33);
            low[lane] = static_cast<int>(bits & 0xffffff);
        }
        const Lanes uniform = (high.cast<float>() + 0.5F) * 0x1p-31F;
        const Lanes angle = low.cast<float>() * (2 * std::numbers::pi_v<float> * 0x1p-24F);
        Lanes radius = -2 * uniform.log();
        // Eigen's own square root starts from an approximation that differs between makes of processor.
        for (float& value : radius) value = std::sqrt(value);
        noise_ = {radius * angle.cos(), radius * angle.sin()};
    }

    [[nodiscard]] Lanes evaluate(const Predictor& predictor) const {
        Lanes sum = Lanes::Constant(predictor.intercept);
        for (const SlotProduct& term : predictor.products) sum += term.slope * state_[term.first] * state_[term.second];
        return sum;
    }

    void update_discrete(const Site& site) {
        predicted_.clear();
        for (const Predictor& predictor : site.predictors) predicted_.push_back(evaluate(predictor));
        logits_.resize(predicted_.size());
        for (int lane = 0; lane < lane_count; ++lane) {
            if (!chains_[lane].running) continue;
            for (std::size_t k = 0; k < logits_.size(); ++k) logits_[k] = predicted_[k][lane];
            draw_discrete(site, lane);
        }
    }

    /// Draws every variable once. Returns each chain's largest |x| / bound. Its maximum never takes up a NaN, which
    /// arises only after a huge value has ended the chain anyway.
    Lanes sweep() {
        Lanes extent = Lanes::Zero();
        std::size_t normals = 0;
        for (const Site& site : sites_) {
            if (!site.observed.empty()) continue;
            if (site.type == VariableType::gaussian) {
                if (normals % 2 == 0) refill_noise();
                state_[site.slot] = evaluate(site.predictors[0]) + site.sd * noise_[normals++ % 2];
            } else {
                update_discrete(site);
            }
            extent = extent.max(state_[site.slot].abs() * site.inverse_bound);
        }
        return extent;
    }

    void write_row(int lane, std::span<float> values) const {
        for (const Site& site : sites_) {
            float value = state_[site.slot][lane];
            if (site.type == VariableType::categorical) {
                int category = 0;
                while (state_[site.slot + category][lane] == 0) ++category;
                value = static_cast<float>(category);
            }
            values[site.variable * rows_.count + chains_[lane].row] = value;
        }
    }

    std::vector<Site> sites_;
    RowRange rows_;
    int sweeps_;
    std::size_t next_row_ = 0;
    std::array<Chain, lane_count> chains_;
    std::vector<Lanes> state_;  ///< By slot.
    std::array<Lanes, 2> noise_;
    std::vector<Lanes> predicted_;
    std::vector<float> logits_;
};

}  // namespace

ChainTally run_chains(const Generator& generator, const std::vector<int>& group, const RowRange& rows,
                      std::span<float> values) {
    return ChainRunner(generator, group, rows).run(values);
}

}  // namespace mnm
