#include "methods/fit/plan/plan.hpp"

#include <algorithm>
#include <cmath>

#include "methods/fit/plan/workload.hpp"

namespace mnm {
namespace {

GramUse cheapest_use(const Workload& work, Index rows, const FitOptions& options) {
    if (!work.has_gaussian_nodes()) return GramUse::none;
    if (options.select == Selection::none || options.alpha == 0) return GramUse::every_node;
    // Screening grows dearer with the number of active terms, and a Gram matrix does not.
    const bool long_paths = options.path == PathExtent::full || options.select == Selection::cv;
    const double factor =
        (rows > 10'000 ? 3 : 1.3) * (long_paths ? 4 : 1) * static_cast<double>(options.moderation_penalty.size());
    const double most_terms = most_gram_terms / std::sqrt(design_count(options));
    GramUse best = GramUse::none;
    for (const GramUse use : {GramUse::common, GramUse::every_node}) {
        if (work.gram_terms(use) <= most_terms && work.seconds(use, {factor}) < work.seconds(best, {factor}))
            best = use;
    }
    return best;
}

}  // namespace

Plan plan_fit(const Coding& coding, Index rows, const FitOptions& options) {
    const Workload work(coding, rows, one_model(coding, options));
    Plan plan{.gram = cheapest_use(work, rows, options)};
    plan.screens = work.screens(plan.gram);
    const auto gaussian = [](VariableType type) { return type == VariableType::gaussian; };
    const bool all_gaussian = std::all_of(coding.types.begin(), coding.types.begin() + coding.layout.nodes(), gaussian);
    plan.third_moments = all_gaussian && coding.layout.lags.empty() && plan.gram == GramUse::none &&
                         options.moderation == Moderation::all && coding.layout.nodes() >= 200 &&
                         coding.layout.columns() == coding.layout.nodes();
    if (options.sequential) {
        const std::size_t models = searched_moderators(coding.layout.nodes(), options).size();
        const double widest_block = *std::max_element(coding.categories.begin(), coding.categories.end());
        const double own_terms = coding.layout.columns() * (1 + widest_block);
        plan.task_per_model =
            own_terms * std::sqrt(design_count(options)) <= 2500 && (models >= 16 || work.seconds(plan.gram) < 1);
        // The model that was costed may differ from the others in the type of its moderator.
        if (!plan.task_per_model || plan.gram != GramUse::every_node || !all_gaussian) plan.screens = true;
    }
    return plan;
}

std::optional<TermSet> shared_gram_products(const Plan& plan, const FitOptions& options) {
    if (plan.gram == GramUse::none || (plan.gram == GramUse::common && options.sequential)) return std::nullopt;
    TermSet products = common_products(options);
    if (plan.gram == GramUse::every_node && regresses_moderator(options)) {
        products = {.response = -1, .all_products = true};
    }
    return products;
}

}  // namespace mnm
