#pragma once

#include <vector>

#include "base/executor.hpp"
#include "methods/fit/plan/plan.hpp"
#include "solver/gaussian/gram.hpp"
#include "solver/screen/rounded.hpp"
#include "solver/screen/third_moments.hpp"

namespace mnm {

/// The small part of what the tasks of a fit share.
struct FitSettings {
    FitOptions options;
    Coding coding;
    Layout reference_layout;  ///< Without `overparameterize`: the threshold counts its terms.
    Plan plan;
    Index rows = 0;
    Index measured_rows = 0;  ///< The threshold's n: the rows, or the repeated measures that they were made from.
    std::vector<double> total_weights;  ///< Per design.
    std::vector<Term> gram_terms;       ///< Of the shared Gram matrices; empty if there are none.

    void fields(auto& visit) {
        visit(options, coding, reference_layout, plan, rows, measured_rows, total_weights, gram_terms);
    }
};

/// The settings as far as the sizes decide them; a `Workspace` adds the rest.
[[nodiscard]] FitSettings plan_settings(const Dataset& data, const FitOptions& options);

/// Owns all that the tasks of a fit share: the base columns and, for the full data and each fold, the weights and what
/// the plan needs. Moments are computed in panels, as tasks, where they take long.
class Workspace {
public:
    Workspace(const Dataset& data, const std::vector<Scaling>& scalings, FitSettings planned, Executor& executor);

    /// A view of this workspace, for a job whose tasks read it through a `WorkspaceView`.
    [[nodiscard]] JobInput input() const;

    FitSettings settings;

private:
    struct PerDesign {
        Block<double> weights;
        Block<float> inverse_sds;
        Gram gram;
        std::vector<double> base_moments;
    };

    void add_designs(const Dataset& data, BlockMemory memory);
    void add_grams(const TermSet& products, Executor& executor);
    void add_screening(Executor& executor);
    void add_third_moments(Executor& executor);

    Block<double> values_;
    RoundedColumns rounded_;
    ThirdMoments third_moments_;
    std::vector<PerDesign> designs_;
};

/// A workspace as its tasks see it, on any rank.
struct WorkspaceView {
    explicit WorkspaceView(const JobInput& input);
    WorkspaceView(const WorkspaceView&) = delete;
    WorkspaceView& operator=(const WorkspaceView&) = delete;
    ~WorkspaceView() = default;

    FitSettings settings;
    std::vector<int> responses = mnm::responses(settings.options, settings.coding.layout.nodes());
    BlockReader blocks;  ///< For those that a job adds after the workspace's own.
    ThirdMomentsView third_moments;
    std::vector<Design> designs;                        ///< The full data, then the folds.
    std::vector<GramView> grams;                        ///< Per design, or none.
    std::vector<std::span<const double>> base_moments;  ///< Per design, for the models of a sequential search.
};

}  // namespace mnm
