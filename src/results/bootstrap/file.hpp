#pragma once

#include <functional>

#include "methods/bootstrap/bootstrap.hpp"
#include "results/model/file.hpp"

namespace mnm {

/// A bootstrap that has yet to run, and what else its file holds.
struct BootstrapWork {
    int replicates = 0;
    std::function<Bootstrap(const ReplicateWatcher&)> resample;
    std::function<Provenance(const Bootstrap&)> provenance;
    const Dataset* data = nullptr;  ///< The analysed rows, if they are to be stored.
    std::vector<Effect> ties;       ///< See `ModelFile`.
};

/// Runs it and writes a file of kind "bootstrap", with or without case dropping. The full sample's model is in
/// "/model", and the rows in "/data". Thousands of replicates are written as they arrive, while the other ranks still
/// compute. Their nodewise slopes, half of the memory, are then only in the file.
[[nodiscard]] Bootstrap write_bootstrap_file(const OutputFile& output, BootstrapWork work);

/// Throws an InputError for a file of another kind.
[[nodiscard]] Bootstrap read_bootstrap(const ResultFile& file);

}  // namespace mnm
