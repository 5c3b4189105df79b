#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "options/command.hpp"
#include "page/page.hpp"
#include "plot/network/network_figure.hpp"
#include "report/view.hpp"

namespace mnm {

/// The files that `plot` or `report` was given. The first one decides the kind.
using ResultFiles = std::vector<ResultFile>;

/// What `plot` writes. A network also has its graph and arrangement, for GraphML and --save-layout.
struct Picture {
    plot::Figure figure;
    plot::Graph graph;
    std::optional<plot::Arrangement> arrangement;
};

/// One value of `plot --kind`.
struct PictureKind {
    std::string name;
    std::string takes;  ///< The options that it heeds besides those of every picture, separated by spaces.
    /// Throws an InputError if the files or the options leave nothing to draw.
    std::function<Picture(const ResultFiles&, const Arguments&)> draw;
};

/// All that `show`, `export`, `plot` and `report` know about one kind of result file.
struct ResultKind {
    std::string name;  ///< As in `Provenance::kind`.
    std::function<std::unique_ptr<View>(const ResultFile&)> view;
    std::vector<PictureKind> pictures;
    /// The picture to draw without --kind. If the function is absent or returns nothing, the first is drawn.
    std::function<std::string(const ResultFile&, const Arguments&)> usual_picture;
    /// Gives the page its title and sections. It must add no row of the data.
    std::function<void(page::Page&, const ResultFiles&, const Arguments&)> report;
    bool shown_with_others = false;  ///< Whether `plot` and `report` take it together with other files.
};

}  // namespace mnm
