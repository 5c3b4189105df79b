#pragma once

#include <vector>

#include "base/executor.hpp"
#include "methods/study/study_result.hpp"

namespace mnm {

/// The variables of a study's models.
[[nodiscard]] std::vector<std::string> study_names(const StudyOptions& options);

/// The methods that the paper compares in a design; for the design `null`, the fits with all moderators.
[[nodiscard]] std::vector<StudyMethod> usual_methods(StudyDesign design);

/// The most rows that a task of the study holds: the largest size, or the population that intervals are judged against.
[[nodiscard]] std::size_t largest_sample(const StudyOptions& options);

/// Runs the simulation study of Haslbeck, Borsboom and Waldorp. Of random graphs it draws a third more than it needs,
/// and keeps those whose chains are least often rejected. Each model gives one sample, whose first rows are the smaller
/// ones. A method's figures depend neither on the executor nor on the other methods.
///
/// Throws an InputError, before the long work, if the options cannot be met.
[[nodiscard]] StudyResult run_study(const StudyOptions& options, Executor& executor);

}  // namespace mnm
