#include <algorithm>
#include <cmath>

#include "methods/fit/fit.hpp"
#include "methods/fit/plan/workload.hpp"
#include "methods/fit/repeated/networks.hpp"
#include "model/directed.hpp"

namespace mnm {
namespace {

/// From 0 for unrelated columns to 1 for the items of one scale, whose regressions select many more terms. It looks at
/// a few pairs of distant columns.
double relatedness(const Dataset& data) {
    const std::size_t half = data.columns.size() / 2;
    const std::size_t pairs = std::min<std::size_t>(half, 12);
    const std::size_t step = data.rows() / 500 + 1;
    double sum = 0;
    for (std::size_t pair = 0; pair < pairs; ++pair) {
        const std::vector<double>& a = data.columns[pair * half / pairs].values;
        const std::vector<double>& b = data.columns[pair * half / pairs + half].values;
        double count = 0, x = 0, y = 0, xx = 0, yy = 0, xy = 0;
        std::size_t first = 0;
        for (std::size_t row = 0; row < data.rows(); row += step) {
            if (std::isnan(a[row] + b[row])) continue;
            if (++count == 1) first = row;
            const double u = a[row] - a[first], v = b[row] - b[first];
            x += u, y += v, xx += u * u, yy += v * v, xy += u * v;
        }
        const double variances = (xx - x * x / count) * (yy - y * y / count);
        if (variances > 0) sum += std::abs(xy - x * y / count) / std::sqrt(variances) - 0.8 / std::sqrt(count);
    }
    return std::clamp(sum / (0.25 * static_cast<double>(pairs) + 1e-9), 0.0, 1.0);
}

}  // namespace

FitCost fit_cost(const Dataset& data, const FitOptions& options) {
    if (is_repeated(data, options)) {
        const RegressionRows rows = rows_to_fit(data, options);
        return fit_cost(rows.table, rows.options);
    }
    const Coding coding = code_variables(data, options.overparameterize);
    const auto rows = static_cast<Index>(data.rows());
    const FitOptions model = one_model(coding, options);
    const Workload work(coding, rows, model);
    const Plan plan = plan_fit(coding, rows, options);
    const double nodes = coding.layout.nodes();
    const double columns = coding.layout.columns();
    const double designs = design_count(options);
    const auto models =
        static_cast<double>(options.sequential ? searched_moderators(coding.layout.nodes(), options).size() : 1);

    const EffectCounts effects = count_effects(variables_in(data.columns), options);
    const std::vector<int> regressed = responses(options, coding.layout.nodes());
    FitCost cost{.pairs = effects.pairs,
                 .triples = effects.triples,
                 .regressions = static_cast<double>(regressed.size()) * models};
    for (const int node : regressed) {
        const auto terms = static_cast<double>(count_terms(coding.layout, candidates_of(node, model)));
        cost.largest_terms = std::max(cost.largest_terms, terms);
    }

    const double cells = static_cast<double>(rows) * columns;
    const double gram_terms = work.gram_terms(plan.gram);
    const double product_sds = plan.screens && options.moderation != Moderation::none ? columns * columns / 2 : 0;
    const double related = relatedness(data);
    const double longer = options.select == Selection::cv ? 5 : options.select == Selection::fdr ? 1.6 : 1;
    const double net = options.alpha < 1 ? 1.4 : 1;  // The elastic net starts anew at each point of its path.
    const Effort effort{.screening = 0.6 * net * longer * (1 + 0.5 * related),
                        .gram_paths = 1.3 * net * longer * (1 + related),
                        .glm = 0.6 * longer * (1 + related)};
    const double fits = models * designs * static_cast<double>(options.moderation_penalty.size()) *
                        (options.hierarchy == Hierarchy::none ? 1 : 2);
    cost.seconds = 1e-8 * cells + designs * 4 * gram_seconds(static_cast<double>(rows), std::sqrt(product_sds)) +
                   fits * work.seconds(plan.gram, effort);
    if (options.select == Selection::fdr) {
        const double tests = std::min(cost.pairs + cost.triples, std::max(72 * nodes, 30'000.0));
        cost.seconds += 5e-9 * tests * static_cast<double>(rows) * (1 + 1.5 * related);
    }
    cost.shared_bytes =
        20 * cells + designs * (8 * gram_terms * gram_terms + 4 * product_sds) + 2000 * cost.regressions;
    cost.worker_bytes = 1e6;
    if (options.select == Selection::fdr) cost.worker_bytes += 1e7 + 15 * cells;
    // Each fold keeps the columns of its working set, which has hundreds of terms if the variables are related.
    if (plan.screens) cost.worker_bytes += (designs - 1) * (450 + 6000 * related) * static_cast<double>(rows);
    if (plan.screens)
        cost.worker_bytes += designs * 20 * work.widest() + std::min(800.0 * static_cast<double>(rows), 1e8);
    return cost;
}

}  // namespace mnm
