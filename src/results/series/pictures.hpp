#pragma once

#include <string>
#include <vector>

#include "results/shared/kind.hpp"

namespace mnm {

/// The pictures of a time-varying result. Those of a single model are among them, and ask for --at-time.
[[nodiscard]] std::vector<PictureKind> series_pictures();
[[nodiscard]] std::string usual_series_picture(const ResultFile& file, const Arguments& arguments);

/// A panel for each effect, with its weight against time. Without `top`, the 12 of each kind that change most.
[[nodiscard]] plot::Figure time_figure(const std::vector<Model>& series, const plot::Excerpt& excerpt);

/// The networks that are nearest to these times, or else those of the start, the middle and the end.
[[nodiscard]] plot::Panels time_panels(const std::vector<Model>& series, std::vector<double> times = {});

/// The effects that any model has, each at its largest size.
[[nodiscard]] plot::Graph series_graph(const std::vector<Model>& series);

}  // namespace mnm
