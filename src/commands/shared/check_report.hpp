#pragma once

#include <string>

#include "data/diagnostics.hpp"
#include "input/prepare/prepare.hpp"
#include "methods/fit/fit.hpp"

/// The sections that `mnm check` prints.
namespace mnm {

/// What `fit` spends besides fitting: on starting, reading and writing.
struct Overhead {
    double seconds = 0;
    double resident_bytes = 0;
    double peak_bytes = 0;
};

[[nodiscard]] std::string reading_section(const input::RawTable& table);
/// `diagnostics` supplies the skewness, and may be empty.
[[nodiscard]] std::string columns_section(const input::Prepared& prepared, const Diagnostics& diagnostics);
[[nodiscard]] std::string diagnostics_section(const Dataset& data, const Diagnostics& diagnostics);
/// The model's size, the time and memory of a fit on that many threads, and a SLURM request.
[[nodiscard]] std::string cost_section(const FitCost& cost, const Overhead& overhead, int threads);

[[nodiscard]] double bytes_needed(const FitCost& cost, const Overhead& overhead, double threads);

}  // namespace mnm
