#pragma once

#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "methods/fit/inference/statistic.hpp"
#include "methods/fit/inference/unpenalised.hpp"
#include "methods/fit/nodewise/workspace.hpp"
#include "model/effect_key.hpp"

namespace mnm {

/// What a job of tests adds to the input of its workspace.
struct TestBlocks {
    std::span<const EffectKey> fitted;  ///< The effects in the regressions; ascending.
    std::span<const EffectKey> tested;
    std::span<const int> clusters;  ///< As in `Dataset`.

    void fields(auto& visit) { visit(fitted, tested, clusters); }
};

[[nodiscard]] JobInput test_input(const Workspace& workspace, const TestBlocks& blocks);

/// A workspace with no more than unpenalised regressions need.
[[nodiscard]] Workspace plain_workspace(const Dataset& data, const Model& model, Executor& executor);

/// The sandwich variance of sums, from each row's part in them. Rows of one cluster are added up first.
class SandwichVariance {
public:
    /// `clusters` is empty, or gives each row's as a number below `cluster_count`.
    SandwichVariance(Index sums, std::span<const int> clusters, Index cluster_count)
        : clusters_(clusters), totals_(clusters.empty() ? sums : cluster_count, sums) {}

    void add(MatrixView parts, Index first_row);
    [[nodiscard]] Matrix value() const;

private:
    std::span<const int> clusters_;
    Matrix totals_;  ///< Of the parts' cross-products, or of each cluster's parts.
};

/// The unpenalised regressions on a set of effects, as the tasks of a job of tests see them. Each is fitted when first
/// asked for, by whichever thread.
class Refits {
public:
    explicit Refits(const JobInput& input);

    [[nodiscard]] const Refit& of(int node) const;
    /// The same regression, not kept.
    [[nodiscard]] Refit fit(int node) const { return {coding, design, weight_roots_, node, parameters_[node]}; }

    /// A task's share of the tested effects. There are `batch_count` of them.
    [[nodiscard]] std::span<const EffectKey> batch(std::size_t index) const;

    [[nodiscard]] SandwichVariance sandwich(Index sums) const { return {sums, given.clusters, clusters_}; }
    /// That of all rows at once.
    [[nodiscard]] Matrix variance(MatrixView parts) const;
    /// The degrees of freedom of such a variance: infinite for rows, and one less than the number of clusters.
    [[nodiscard]] double error_df() const;
    /// `Refit::estimates`, whose influence also allows for the leverage of each row's cluster.
    [[nodiscard]] Refit::Estimates estimates(int node, const Hypothesis& hypothesis) const;

    WorkspaceView work;
    TestBlocks given = work.blocks.next<TestBlocks>();
    const FitOptions& options = work.settings.options;
    const Coding& coding = work.settings.coding;
    const Design& design = work.designs[0];

private:
    Index clusters_ = 0;
    Block<double> weight_roots_;
    std::vector<std::vector<Parameter>> parameters_;
    mutable std::vector<std::once_flag> once_;
    mutable std::vector<std::unique_ptr<Refit>> fits_;
};

[[nodiscard]] std::size_t batch_count(std::size_t tested);

/// The effects in an order that gives a batch few regressions, each of which it has to read.
[[nodiscard]] std::vector<EffectKey> in_batch_order(std::vector<EffectKey> effects);

/// The pairs that a test of this effect adjusts for, selected or not. A product with an indicator or a count is not
/// centred, and would otherwise stand in for its factors.
[[nodiscard]] std::vector<EffectKey> marginal_effects(const Coding& coding, EffectKey effect);

/// Adds the marginal effects of these effects, and sorts all.
void add_marginal_effects(const Coding& coding, const FitOptions& options, std::vector<EffectKey>& effects);

/// An effect and its marginal effects in the regression of one of its variables.
[[nodiscard]] Hypothesis hypothesis_of(const Coding& coding, EffectKey effect, int node);

}  // namespace mnm
