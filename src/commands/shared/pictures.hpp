#pragma once

#include <optional>
#include <string>
#include <vector>

#include "options/command.hpp"
#include "plot/network_figure.hpp"
#include "store/result_file.hpp"

namespace mnm {

/// What `plot` writes. A network also has its graph and arrangement, for GraphML and --save-layout.
struct Picture {
    plot::Figure figure;
    plot::Graph graph;
    std::optional<plot::Arrangement> arrangement;
};

/// The picture of a kind that suits the files, with the options that the kind takes. Throws an InputError if the files
/// or the options leave nothing to draw.
[[nodiscard]] Picture draw_picture(const std::string& kind, const std::vector<ResultFile>& files,
                                   const Arguments& arguments);

}  // namespace mnm
