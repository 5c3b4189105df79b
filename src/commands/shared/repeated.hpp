#pragma once

#include "base/executor.hpp"
#include "options/command.hpp"
#include "results/model/file.hpp"

/// What the commands add for repeated measures.
namespace mnm {

/// --network and --at-time, for a command that reads a model file.
[[nodiscard]] Options part_options();

/// Opens a result file. If one of the `part_options` was given, it presents that model alone, as a model file would.
[[nodiscard]] ResultFile open_part(const std::filesystem::path& path, const Arguments& arguments, Context& context);

/// Says how many rows are usable and why the others are not, and warns of what may mislead in a within-person model.
/// Returns the rows as the regressions see them, without lagged copies, for the diagnostics.
[[nodiscard]] Dataset remark_on_repeated(const Dataset& data, const FitOptions& options, Context& context);

/// Fits the models of a time-varying result to `content.data`, and first chooses their bandwidth if the options say so.
void fit_time_varying(ModelFile& content, Executor& executor, Context& context);

/// Adds the contemporaneous network to a lagged model, and the between-person network to a model of people. A note says
/// why if the data do not allow one.
void fit_networks_beside(ModelFile& content, Executor& executor, Context& context);

}  // namespace mnm
