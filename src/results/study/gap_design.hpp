#pragma once

#include <string>
#include <vector>

#include "methods/simulate/gap_maker.hpp"
#include "model/options.hpp"
#include "report/view.hpp"
#include "store/archive.hpp"

/// The gaps of a study or a power analysis in its file, summary and JSON. Each says nothing if there are none.
namespace mnm {

void store_gap_design(const Archive& options, GapDesign& design, std::size_t variables);
[[nodiscard]] std::string gap_design_fact(const GapDesign& design, const FitOptions& fit,
                                          const std::vector<std::string>& names);
void add_gap_design_json(const GapDesign& design, const std::vector<std::string>& names, Json& options);

}  // namespace mnm
