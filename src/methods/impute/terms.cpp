#include "methods/impute/terms.hpp"

#include <algorithm>
#include <cmath>

#include "data/gaps.hpp"
#include "methods/fit/hierarchy.hpp"
#include "methods/impute/evidence.hpp"
#include "methods/impute/search.hpp"

namespace mnm {
namespace {

/// The chance from which an effect is more than a remote possibility.
constexpr double plausible = 0.05;

std::vector<int> owners_of(const WorkingRows& rows, EffectKey cell) {
    std::vector<int> variables = variables_of(cell);
    for (int& index : variables) index = rows.variable[index];
    return variables;
}

/// A sweep leaves of a regression's starting error about the share of rows in which a term is incomplete.
int sweeps_needed(const Overlap& overlap, std::span<const EffectKey> effects, Index rows) {
    double slowest = 0;
    for (const EffectKey effect : effects) {
        const auto complete = static_cast<double>(overlap.rows_with(variables_of(effect)));
        slowest = std::max(slowest, 1 - complete / static_cast<double>(rows));
    }
    int sweeps = 2;
    while (sweeps < 20 && std::pow(slowest, sweeps) > 0.05) ++sweeps;
    return sweeps;
}

/// One call of `choose_imputation_model`, step by step.
class Choice {
public:
    Choice(const Dataset& data, const FitOptions& options)
        : options_(options), overlap_(data), rows_(data), search_(rows_, options) {}

    ImputationModel run(Executor& executor) && {
        const bool keeps_all = options_.select == Selection::none || options_.alpha == 0;
        add_suspects(search_.likely_pairs(executor), true);
        if (keeps_all) add_suspects(search_.all(), true);
        const Shortlist retested = options_.shortlist.value_or(Shortlist{});
        for (const EffectKey tested : retested.tested) {
            for (const std::vector<int>& cell : rows_.cells(variables_of(tested)))
                add_suspects({effect_key(cell)}, true);
        }
        impute_with_fitted(0);
        if (keeps_all) return std::move(model_);

        add_suspects(search_.strongest(weigh_evidence(rows_, suspects_), executor), false);
        judge();
        for (auto& [cell, suspect] : suspects_) suspect.fitted = suspect.fitted || suspect.chance > plausible;
        impute_with_fitted(1);
        if (options_.select == Selection::fdr) return std::move(model_);

        judge();
        for (auto& [cell, suspect] : suspects_) {
            const bool adjusts = owners_of(rows_, cell).back() >= rows_.nodes;
            suspect.fitted = suspect.fitted && (adjusts || suspect.chance > 0.5);
        }
        take_fitted();
        return std::move(model_);
    }

private:
    void add_suspects(const std::vector<EffectKey>& cells, bool fitted) {
        for (const EffectKey cell : cells) {
            const std::vector<int> variables = owners_of(rows_, cell);
            const bool distinct = std::ranges::adjacent_find(variables) == variables.end();
            if (distinct && overlap_.suffices(variables)) suspects_.try_emplace(cell, Suspect{fitted});
        }
    }

    void judge() {
        weigh_evidence(rows_, suspects_);
        set_chances(search_.possible_triples(), suspects_);
    }

    void take_fitted() {
        model_.effects.clear();
        for (const auto& [cell, suspect] : suspects_) {
            if (suspect.fitted) model_.effects.push_back(effect_key(owners_of(rows_, cell)));
        }
        sort_keys(model_.effects);
        model_.sweeps = sweeps_needed(overlap_, model_.effects, rows_.rows);
    }

    void impute_with_fitted(int round) {
        take_fitted();
        Chain chain(rows_, model_.effects, model_.start, Random(options_.seed, Purpose::imputation, 0, round));
        chain.use_given_weights();
        chain.run(model_.sweeps + 1);
        rows_ = chain.rows();
        model_.start = chain.donors();
    }

    const FitOptions& options_;
    Overlap overlap_;
    WorkingRows rows_;
    EffectSearch search_;
    Suspects suspects_;
    ImputationModel model_;
};

}  // namespace

ImputationModel choose_imputation_model(const Dataset& data, const FitOptions& options, Executor& executor) {
    return Choice(data, options).run(executor);
}

}  // namespace mnm
