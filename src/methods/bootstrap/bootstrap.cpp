#include "methods/bootstrap/bootstrap.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include <set>
#include "base/error.hpp"
#include "data/defects.hpp"
#include "methods/bootstrap/draws.hpp"
#include "methods/impute/estimate.hpp"
#include "methods/refit/refits.hpp"
#include "model/combine.hpp"
#include "model/directed.hpp"

namespace mnm {
namespace {

/// A replicate is given up after this many draws.
constexpr int most_attempts = 1000;

struct BootstrapInput {
    Dataset data;
    FitOptions fit_options;
    std::vector<FixedValue> fixed;
    BootstrapOptions options;
    std::size_t variables = 0;  ///< Of the full sample's model.

    void fields(auto& visit) { visit(data, fit_options, fixed, options, variables); }
};

struct Outcome {
    std::optional<Replicate> replicate;
    std::vector<Redraws> redraws;

    void fields(auto& visit) { visit(replicate, redraws); }
};

void tally(std::vector<Redraws>& redraws, const Redraws& more) {
    const auto same =
        std::find_if(redraws.begin(), redraws.end(), [&](const Redraws& known) { return known.cause == more.cause; });
    if (same == redraws.end()) {
        redraws.push_back(more);
    } else {
        same->count += more.count;
    }
}

void sort_commonest_first(std::vector<Redraws>& redraws) {
    std::stable_sort(redraws.begin(), redraws.end(),
                     [](const Redraws& a, const Redraws& b) { return a.count > b.count; });
}

std::optional<std::string> why_unfittable(const Dataset& draw, const FitOptions& options) {
    if (const auto defect = find_defect(draw)) return defect->cause;
    try {
        check_options(draw, options);
    } catch (const InputError&) {
        return "too few rows for the options of the fit";  // They suit the full sample, and nothing else has changed.
    }
    return std::nullopt;
}

/// The final fit of a model that is not conditioned, in which only its findings are tested.
Shortlist shortlist_of_findings(const Model& model) {
    std::set<EffectKey> held;
    for (const NodeFit& node : model.nodes) {
        for (const Coefficient& one : node.coefficients) {
            if (!one.kept) held.insert(effect_key(node.node, one.first.variable, one.second.variable));
        }
    }
    Shortlist shortlist{.held = {held.begin(), held.end()}, .null_exponent = model.null_exponent};
    for (const Effect& effect : model.effects) shortlist.tested.push_back(effect_key(effect.variables));
    return shortlist;
}

class Resampler {
public:
    explicit Resampler(BootstrapInput input)
        : input_(std::move(input)), draws_(input_.data, input_.options, input_.fit_options) {
        input_.data.groupings.clear();
    }

    /// The replicate's first draw that can be fitted. The others are added to `redraws`.
    std::optional<Dataset> draw(int number, std::vector<Redraws>& redraws) const {
        for (int attempt = 0; attempt < most_attempts; ++attempt) {
            Dataset drawn = draws_.draw(input_.data, number, attempt);
            const auto cause = why_unfittable(drawn, input_.fit_options);
            if (!cause) return drawn;
            tally(redraws, {*cause, 1});
        }
        return std::nullopt;
    }

    Outcome refit(int number, Executor& executor) const {
        Outcome outcome;
        const auto drawn = draw(number, outcome.redraws);
        if (!drawn) return outcome;
        Model model = estimate_model(*drawn, input_.fit_options, executor);
        // Only a between-person network can lose a variable, or gain one, by who is drawn.
        if (model.variables.size() != input_.variables) return outcome;
        if (!input_.fixed.empty()) model = condition(model, input_.fixed);
        outcome.replicate = {
            .number = number,
            .effects = estimates_of(model),
            .slopes = input_.options.drop_cases ? std::vector<NodewiseSlope>{} : nodewise_slopes(model),
            .centrality = centrality(model),
            .converged = std::all_of(model.nodes.begin(), model.nodes.end(),
                                     [](const NodeFit& node) { return node.converged; })};
        return outcome;
    }

private:
    BootstrapInput input_;
    RowDraws draws_;
};

RefitFunction make_replicates(ByteView input) {
    return [resampler = std::make_shared<const Resampler>(unpack<BootstrapInput>(input))](std::size_t number,
                                                                                          Executor& executor) {
        return pack(resampler->refit(static_cast<int>(number), executor));
    };
}

const RefitsBy<make_replicates> replicate_refits("replicate");

}  // namespace

void update_bridges(Bootstrap& bootstrap) {
    const Model& model = bootstrap.model;
    if (!has_bridges(model)) return;
    set_bridges(model, model.effects, bootstrap.centrality);
    for (Replicate& replicate : bootstrap.replicates) {
        std::vector<Effect> edges;
        for (const ReplicateEffect& one : replicate.effects) {
            if (is_moderation(one.key)) break;
            Effect& edge = edges.emplace_back(Effect{.variables = variables_of(one.key), .weight = one.weight});
            if (!one.tied && has_sign(model, edge.variables)) edge.sign = one.weight < 0 ? -1 : 1;
        }
        set_bridges(model, edges, replicate.centrality);
    }
}

void check_bootstrap(const Dataset& data, const FitOptions& fit_options, const BootstrapOptions& options) {
    if (options.drop_cases && options.replicates < drop_levels) {
        throw InputError(
            fmt::format("--drop-cases spreads its replicates over {0} drop shares, so --replicates must "
                        "be at least {0}. The usual number is 1000.",
                        drop_levels));
    }
    std::vector<Redraws> redraws;
    if (Resampler({data, fit_options, {}, options}).draw(0, redraws)) return;
    sort_commonest_first(redraws);
    throw InputError(
        fmt::format("none of {} draws from these data could be fitted, most often for this cause: {}. "
                    "Merge rare categories, leave out columns that hardly vary, or supply more rows.",
                    most_attempts, redraws.front().cause));
}

Bootstrap bootstrap(Model model, const Dataset& data, const BootstrapOptions& options, Executor& executor,
                    const ReplicateWatcher& watch) {
    check_bootstrap(data, model.options, options);
    const FitCost cost = estimation_cost(data, model.options);
    const EffectCounts candidates = count_effects(model.variables, model.options);
    FitOptions fit_options = model.options;
    if (retests_findings(fit_options, options)) {
        fit_options.shortlist =
            shortlist_of_findings(model.fixed.empty() ? model : estimate_model(data, model.options, executor));
    }
    const Bytes input = pack(BootstrapInput{data, fit_options, model.fixed, options, model.variables.size()});
    Bootstrap result{.model = std::move(model),
                     .options = options,
                     .candidate_pairs = candidates.pairs,
                     .candidate_triples = candidates.triples,
                     .units = RowDraws(data, options, fit_options).units()};
    result.centrality = centrality(result.model);
    result.replicates.reserve(options.replicates);
    run_refits(replicate_refits, input, options.replicates, cost, executor, [&](std::size_t, ByteView bytes) {
        auto outcome = unpack<Outcome>(bytes);
        for (const Redraws& redraws : outcome.redraws) tally(result.redraws, redraws);
        if (!outcome.replicate) return;
        result.replicates.push_back(std::move(*outcome.replicate));
        if (watch) watch(result);
    });
    sort_commonest_first(result.redraws);
    update_bridges(result);
    return result;
}

}  // namespace mnm
