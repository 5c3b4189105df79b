#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <optional>
#include "methods/bootstrap/stability.hpp"
#include "report/view.hpp"

namespace mnm {

[[nodiscard]] std::unique_ptr<View> bootstrap_view(const ResultFile& file);

/// The `top` effects of each kind and the most central variables; after case dropping, the CS coefficients.
[[nodiscard]] std::string bootstrap_summary(const Bootstrap& bootstrap, std::size_t top = usual_top);
/// One effect's distribution, and the effects that it differs from. `variables` are ascending.
[[nodiscard]] std::string explain_resampled(const Bootstrap& bootstrap, std::span<const int> variables,
                                            const std::optional<Dataset>& data);
/// How to read the replicates' intervals and shares.
[[nodiscard]] std::string interval_reading(const Bootstrap& bootstrap);
/// What a CS coefficient allows, in a few words.
[[nodiscard]] const char* cs_reading(const Stability& statistic);
/// A sentence that names the statistics with a CS below 0.25, or nothing.
[[nodiscard]] std::string stability_warning(const std::vector<Stability>& statistics);
/// "12 draws: 'age' is constant (10), ...", or nothing.
[[nodiscard]] std::string describe_redraws(const Bootstrap& bootstrap);

/// The tables refer to the bootstrap.
[[nodiscard]] std::vector<NamedTable> bootstrap_tables(const Bootstrap& bootstrap);
[[nodiscard]] Manuscript bootstrap_manuscript(const Bootstrap& bootstrap, const std::string& name, Table table);
[[nodiscard]] Table resampled_centrality_table(const Bootstrap& bootstrap);
[[nodiscard]] Table redraws_table(const Bootstrap& bootstrap);
[[nodiscard]] Table cs_table(const std::vector<Stability>& statistics);
[[nodiscard]] Table stability_table(const std::vector<Stability>& statistics);

/// "people" or "blocks of time" if repeated measures were drawn by those; else nothing.
[[nodiscard]] std::string drawn_units(const Bootstrap& bootstrap);

}  // namespace mnm
