#pragma once

#include "page/page.hpp"
#include "plot/network/network_figure.hpp"
#include "results/model/pictures/model_results.hpp"

namespace mnm::page {

/// The network with its sliders. The picture is that of `plot`, plus hidden edges for all that a slider can bring
/// about. With it go the coefficients from which web/condition.js conditions the model, and for the curves each
/// moderator's histogram and the bootstrap bands.
/// With a `series` there is a slider for time too, and the model of `results` has the effects of all times.
void add_explorer(Page& page, const plot::ModelResults& results, const plot::NetworkOptions& options,
                  const std::vector<Model>& series = {});

}  // namespace mnm::page
