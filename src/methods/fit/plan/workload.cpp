#include "methods/fit/plan/workload.hpp"

#include <algorithm>

namespace mnm {
namespace {

double gram_path_seconds(double terms) {
    return 1e-5 + 6e-8 * terms;
}

double screened_seconds(double rows, double terms, double columns) {
    return 5e-5 + rows * (3e-7 + 2.1e-11 * terms + 1e-9 * columns) + 6e-9 * terms;
}

double glm_seconds(double rows, double terms, double columns, int categories) {
    const double responses = categories <= 2 ? 1 : categories;
    return responses * (screened_seconds(rows, terms, columns) + 2e-6 * rows * (0.7 + 0.3 * responses));
}

}  // namespace

double gram_seconds(double rows, double terms) {
    return terms * terms * (rows * 2.3e-11 + 4e-9);
}

Workload::Workload(const Coding& coding, Index rows, const FitOptions& options)
    : rows_(static_cast<double>(rows)), columns_(coding.layout.columns()) {
    const Layout& layout = coding.layout;
    const double other_columns = 1 + layout.columns() - layout.node_columns();
    common_terms_ = other_columns + static_cast<double>(count_terms(layout, common_products(options)));
    const bool own_regressions = regresses_moderator(options);
    const auto all_terms = static_cast<double>(count_terms(layout, {.response = -1, .all_products = true}));
    every_terms_ = own_regressions ? other_columns + all_terms : common_terms_;

    std::vector<int> triples_of(layout.nodes());
    for (const auto& triple : options.triples) {
        for (const int node : triple) ++triples_of[node];
    }
    for (const int node : responses(options, layout.nodes())) {
        const bool moderates =
            own_regressions && std::binary_search(options.moderators.begin(), options.moderators.end(), node);
        double terms = moderates ? all_terms : common_terms_;
        // A scan for listed triples covers a whole row of products for each.
        if (options.moderation == Moderation::triples)
            terms = columns_ * (1 + std::min<double>(triples_of[node], columns_ / 2));
        widest_ = std::max(widest_, terms);
        if (coding.types[node] != VariableType::gaussian) {
            glm_ += glm_seconds(rows_, terms, columns_, coding.categories[node]);
        } else {
            (moderates ? moderators_ : others_).add(screened_seconds(rows_, terms, columns_));
        }
    }
}

double Workload::seconds(GramUse use, const Effort& effort) const {
    const double glm = effort.glm * glm_;
    if (use == GramUse::every_node) {
        return glm + gram_seconds(rows_, every_terms_) +
               (moderators_.count + others_.count) * effort.gram_paths * gram_path_seconds(every_terms_);
    }
    const double own = glm + effort.screening * moderators_.seconds;
    if (use == GramUse::none) return own + effort.screening * others_.seconds;
    return own + gram_seconds(rows_, common_terms_) +
           others_.count * effort.gram_paths * gram_path_seconds(common_terms_);
}

FitOptions one_model(const Coding& coding, const FitOptions& options) {
    if (!options.sequential) return options;
    const std::vector<int> moderators = searched_moderators(coding.layout.nodes(), options);
    const std::vector<int> regressed = responses_among(options, moderators);
    return with_only_moderator(options, regressed.empty() ? moderators.at(0) : regressed.front());
}

}  // namespace mnm
