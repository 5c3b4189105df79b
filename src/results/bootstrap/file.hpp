#pragma once

#include "methods/bootstrap/bootstrap.hpp"
#include "results/model/file.hpp"

namespace mnm {

/// A file of kind "bootstrap", with or without case dropping. The full sample's model is in "/model", and the analysed
/// rows, unless they are null, in "/data". For the `ties`, see `ModelFile`.
void write_bootstrap_file(const OutputFile& output, const Provenance& provenance, const Bootstrap& bootstrap,
                          const Dataset* data, std::vector<Effect> ties);

/// Throws an InputError for a file of another kind.
[[nodiscard]] Bootstrap read_bootstrap(const ResultFile& file);

}  // namespace mnm
