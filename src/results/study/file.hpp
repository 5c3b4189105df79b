#pragma once

#include "methods/study/power_result.hpp"
#include "methods/study/study_result.hpp"
#include "store/result_file.hpp"

namespace mnm {

/// Files of the kinds "study" and "power". The readers throw an InputError for any other kind.
void write_study(const OutputFile& output, const Provenance& provenance, const StudyResult& study);
[[nodiscard]] StudyResult read_study(const ResultFile& file);

void write_power(const OutputFile& output, const Provenance& provenance, const PowerResult& power);
[[nodiscard]] PowerResult read_power(const ResultFile& file);

}  // namespace mnm
