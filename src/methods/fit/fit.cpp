#include "methods/fit/fit.hpp"

#include "methods/fit/hierarchy.hpp"
#include "methods/fit/inference/fdr.hpp"
#include "methods/fit/nodewise/nodewise.hpp"
#include "methods/fit/repeated/networks.hpp"
#include "model/combine.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm {

Model unfitted_model(const Dataset& data, const FitOptions& options) {
    Model model{.options = options,
                .rows = data.rows(),
                .variables = variables_in(data.columns),
                .covariates = variables_in(data.covariates),
                .scalings = data.scalings};
    for (const auto* columns : {&data.columns, &data.covariates}) {
        for (std::size_t j = 0; data.scalings.empty() && j < columns->size(); ++j)
            model.scalings.push_back(learn_scaling((*columns)[j]));
    }
    return model;
}

Model fit(const Dataset& data, const FitOptions& options, Executor& executor) {
    if (is_repeated(data, options)) return fit_repeated(data, options, executor, fit);
    check_options(data, options);
    Model model = unfitted_model(data, options);
    if (options.select == Selection::fdr) {
        const Shortlist shortlist = shortlist_effects(data, model, executor);
        report_findings(final_fit(data, model, shortlist, executor), shortlist, model);
        model.options.shortlist.reset();
        return model;
    }
    model.nodes = options.hierarchy == Hierarchy::none ? fit_nodes(data, model.scalings, options, executor)
                                                       : fit_hierarchy(data, model, executor);
    model.effects = combine_effects(model);
    return model;
}

const char* kernel_name() {
    return kernels().name;
}

}  // namespace mnm
