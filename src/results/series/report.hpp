#pragma once

#include "results/shared/kind.hpp"

namespace mnm {

void add_series_report(page::Page& page, const ResultFiles& files, const Arguments& arguments);

}  // namespace mnm
