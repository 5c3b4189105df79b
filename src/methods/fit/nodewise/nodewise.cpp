#include "methods/fit/nodewise/nodewise.hpp"

#include <algorithm>

#include "methods/fit/nodewise/node_fit.hpp"
#include "solver/gaussian/gram_path.hpp"
#include "solver/gaussian/ridge_path.hpp"
#include "solver/gaussian/screened_path.hpp"
#include "solver/glm/glm_path.hpp"

namespace mnm {
namespace {

Selected select_lambda(const WorkspaceView& work, const Regression& regression) {
    const FitOptions& options = work.settings.options;
    return select(regression, work.designs,
                  {options.gamma, options.alpha, options.path == PathExtent::early, options.moderation_penalty});
}

/// `grams` has a Gram matrix that holds the node's terms for each design, or none if the node is to be screened.
Selected solve_gaussian(const WorkspaceView& work, const TermSet& terms, std::span<const GramView> grams) {
    const Layout& layout = work.settings.coding.layout;
    const Design& full = work.designs[0];
    if (work.settings.options.select == Selection::none) {
        double loss = 0;
        Solution solution = least_squares(gram_problem(grams[0], layout, terms, 1), loss);
        return {.solution = std::move(solution), .point = {.deviance = full.total_weight * loss}};
    }
    const auto path = [&](std::size_t design, const Penalty& penalty) -> std::unique_ptr<Path> {
        if (grams.empty()) return screened_path(work.designs[design], terms, penalty);
        GramProblem problem = gram_problem(grams[design], layout, terms, penalty.product);
        const double total_weight = work.designs[design].total_weight;
        if (penalty.alpha == 0) return ridge_path(std::move(problem), total_weight);
        return std::make_unique<GramPath>(std::move(problem), total_weight, penalty.alpha);
    };
    const std::span response(full.column(layout.start[terms.response]), full.rows);
    return select_lambda(
        work, {Family::gaussian, response, count_terms(layout, terms), path, grams.empty() ? &terms : nullptr});
}

Selected solve_glm(const WorkspaceView& work, const TermSet& terms) {
    const Coding& coding = work.settings.coding;
    const Family family = family_of(coding.types[terms.response]);
    const int categories = coding.categories[terms.response];
    const std::vector<double> response = response_values(coding, work.designs[0], terms.response);
    if (work.settings.options.select == Selection::none) {
        Selected selected;
        selected.solution =
            glm_unpenalised(work.designs[0], terms, family, response, categories, selected.point.deviance);
        return selected;
    }
    const auto path = [&](std::size_t design, const Penalty& penalty) {
        return glm_path(work.designs[design], terms, family, response, categories, penalty);
    };
    return select_lambda(work, {family, response, count_terms(coding.layout, terms), path});
}

/// `common` are the Gram matrices of the nodes that are no moderators.
NodeFit fit_node(const WorkspaceView& work, const FitOptions& options, int node, std::span<const GramView> common) {
    const TermSet terms = candidates_of(node, options);
    std::span<const GramView> grams = common;
    if (terms.all_products && options.moderation == Moderation::listed) {
        grams = work.settings.plan.gram == GramUse::every_node ? work.grams : std::span<const GramView>{};
    }
    const bool gaussian = work.settings.coding.types[node] == VariableType::gaussian;
    return report_node(work, terms, gaussian ? solve_gaussian(work, terms, grams) : solve_glm(work, terms),
                       options.select == Selection::none ? Threshold::none : options.threshold);
}

/// One model of a sequential search.
Bytes model_task(const WorkspaceView& work, std::size_t task) {
    const int moderator = searched_moderators(work.settings.coding.layout.nodes(), work.settings.options)[task];
    std::vector<Gram> own;
    if (work.settings.plan.gram != GramUse::none) {
        for (std::size_t d = 0; d < work.designs.size(); ++d) {
            own.push_back(moderator_gram(work.designs[d], moderator, work.base_moments[d]));
        }
    }
    std::vector<GramView> grams(own.size());
    std::transform(own.begin(), own.end(), grams.begin(), [](const Gram& gram) { return gram.view(); });
    const FitOptions options = with_only_moderator(work.settings.options, moderator);
    std::vector<NodeFit> nodes;
    for (const int node : responses(options, work.settings.coding.layout.nodes())) {
        nodes.push_back(fit_node(work, options, node, grams));
    }
    return pack(nodes);
}

Bytes node_task(const WorkspaceView& work, std::size_t task) {
    return pack(fit_node(work, work.settings.options, work.responses[task], work.grams));
}

const JobKind node_tasks{"regressions", tasks_on<WorkspaceView, node_task>};
const JobKind model_tasks{"models", tasks_on<WorkspaceView, model_task>};

std::vector<NodeFit> search_moderators(const Dataset& data, const std::vector<Scaling>& scalings,
                                       const FitOptions& options, Executor& executor) {
    const std::vector<int> moderators = searched_moderators(static_cast<int>(data.columns.size()), options);
    std::vector<NodeFit> nodes;
    nodes.reserve(moderators.size() * data.columns.size());
    const auto append = [&](std::vector<NodeFit> model, int moderator) {
        for (NodeFit& node : model) nodes.emplace_back(std::move(node)).moderator = moderator;
    };
    if (FitSettings settings = plan_settings(data, options); settings.plan.task_per_model) {
        const Workspace work(data, scalings, std::move(settings), executor);
        executor.run({model_tasks, "models", moderators.size(), work.input()}, [&](std::size_t task, ByteView model) {
            append(unpack<std::vector<NodeFit>>(model), moderators[task]);
        });
    } else {
        for (const int moderator : moderators) {
            append(fit_nodes(data, scalings, with_only_moderator(options, moderator), executor), moderator);
        }
    }
    return nodes;
}

}  // namespace

std::vector<NodeFit> fit_nodes(const Dataset& data, const std::vector<Scaling>& scalings, const FitOptions& options,
                               Executor& executor) {
    if (options.sequential) return search_moderators(data, scalings, options, executor);
    return fit_nodes(Workspace(data, scalings, plan_settings(data, options), executor), executor);
}

std::vector<NodeFit> fit_nodes(const Workspace& work, Executor& executor) {
    std::vector<NodeFit> nodes(work.settings.coding.layout.nodes() - work.settings.options.exogenous.size());
    executor.run({node_tasks, "regressions", nodes.size(), work.input()},
                 [&](std::size_t task, ByteView node) { nodes[task] = unpack<NodeFit>(node); });
    return nodes;
}

}  // namespace mnm
