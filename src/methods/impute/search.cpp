#include "methods/impute/search.hpp"

#include <algorithm>
#include <functional>

#include "methods/fit/fit.hpp"
#include "methods/fit/hierarchy.hpp"
#include "methods/fit/nodewise/workspace.hpp"
#include "solver/screen/screen.hpp"

namespace mnm {
namespace {

/// What a job adds to the blocks of its workspace.
struct ScannedResiduals {
    std::span<const double> values;

    void fields(auto& visit) { visit(values); }
};

struct ScanInput {
    explicit ScanInput(const JobInput& input) : work(input), residuals(work.blocks.next<ScannedResiduals>().values) {}

    WorkspaceView work;
    std::span<const double> residuals;
};

Bytes scan_column(const ScanInput& input, std::size_t task) {
    constexpr Index named_by_each = 8;
    const Design& design = input.work.designs[0];
    const auto column = static_cast<int>(task);
    Screen screen(design, candidates_of(column, input.work.settings.options), 1);
    screen.start(input.residuals.subspan(column * design.rows, design.rows));
    std::vector<EffectKey> keys;
    for (const Term term : screen.strongest(named_by_each)) keys.push_back(effect_key(column, term.first, term.second));
    return pack(keys);
}

const JobKind scan_job("imputation scans", tasks_on<ScanInput, scan_column>);

}  // namespace

EffectSearch::EffectSearch(const WorkingRows& rows, const FitOptions& options)
    : options_{.moderation = options.moderation} {
    if (std::ranges::adjacent_find(rows.weights, std::not_equal_to<>()) != rows.weights.end()) {
        columns_.weights = rows.weights;
    }
    for (int c = 0; c < rows.columns(); ++c) {
        (rows.variable[c] < rows.nodes ? columns_.columns : columns_.covariates).push_back({{}, rows.column(Term{c})});
        if (std::ranges::binary_search(options.moderators, rows.variable[c])) options_.moderators.push_back(c);
    }
    for (const auto& triple : options.triples) {
        for (const std::vector<int>& cell : rows.cells(triple)) options_.triples.push_back({cell[0], cell[1], cell[2]});
    }
}

std::vector<EffectKey> EffectSearch::all() const {
    const auto nodes = static_cast<int>(columns_.columns.size());
    std::vector<EffectKey> keys;
    for (int a = 0; a < nodes; ++a) {
        for (int b = a + 1; b < nodes; ++b) keys.push_back(effect_key(a, b));
    }
    for (const EffectKey triple : admitted_triples(options_, nodes, keys)) keys.push_back(triple);
    return keys;
}

std::vector<EffectKey> EffectSearch::likely_pairs(Executor& executor) const {
    Dataset data{.columns = columns_.columns, .weights = columns_.weights};
    data.columns.insert(data.columns.end(), columns_.covariates.begin(), columns_.covariates.end());
    const FitOptions liberal{
        .moderation = Moderation::none, .gamma = 0, .rule = Rule::any_nonzero, .threshold = Threshold::none};
    std::vector<EffectKey> keys;
    for (const Effect& effect : fit(data, liberal, executor).effects) keys.push_back(effect_key(effect.variables));
    return keys;
}

std::vector<EffectKey> EffectSearch::strongest(std::span<const double> residuals, Executor& executor) const {
    FitSettings settings = plan_settings(columns_, options_);
    settings.plan = {.screens = true};
    const std::vector<Scaling> unchanged(columns_.columns.size() + columns_.covariates.size());
    const Workspace work(columns_, unchanged, std::move(settings), executor);
    JobInput input = work.input();
    input.add(ScannedResiduals{residuals});
    std::vector<EffectKey> keys;
    executor.run({scan_job, "scans for the imputation", columns_.columns.size(), input},
                 [&](std::size_t, ByteView bytes) {
                     for (const EffectKey key : unpack<std::vector<EffectKey>>(bytes)) keys.push_back(key);
                 });
    return keys;
}

std::vector<double> EffectSearch::possible_triples() const {
    const Layout layout = plan_settings(columns_, options_).coding.layout;
    std::vector<double> counts(layout.nodes());
    for (int column = 0; column < layout.nodes(); ++column) {
        counts[column] = static_cast<double>(count_terms(layout, candidates_of(column, options_)) - layout.nodes() + 1);
    }
    return counts;
}

}  // namespace mnm
