#pragma once

#include "results/shared/kind.hpp"

namespace mnm {

/// The pictures of a model, of its bootstraps, or of these together.
[[nodiscard]] std::vector<PictureKind> model_pictures();
/// The picture that the options and the file suggest, or nothing for the network.
[[nodiscard]] std::string usual_model_picture(const ResultFile& file, const Arguments& arguments);

}  // namespace mnm
