#pragma once

#include "commands/context.hpp"
#include "results/model/file.hpp"

namespace mnm {

/// The work of `mnm fit` between reading and writing, which `bootstrap` and the library share. It fits `content.data`
/// with the options of `content.model`, after checking those and the memory, and gives the warnings that the data and
/// the result call for. With an output, the work is journalled beside it. Gaps are imputed, unless the user's own
/// `imputations` fill them.
void fit_model(ModelFile& content, Context& context, const OutputFile* output = nullptr,
               const std::vector<Fills>& imputations = {});

}  // namespace mnm
