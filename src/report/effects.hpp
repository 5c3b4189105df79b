#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/centrality.hpp"
#include "model/model.hpp"
#include "report/table.hpp"

/// How every view names an effect. `indices` are its two or three variables.
namespace mnm {

[[nodiscard]] std::vector<std::string> effect_variables(const std::vector<Variable>& variables,
                                                        std::span<const int> indices);
/// "lonely - depressed", or in a lagged model "stress -> mood" and "stress * tired -> mood (lag 2)".
[[nodiscard]] std::string effect_name(const std::vector<Variable>& variables, std::span<const int> indices);

/// "Pairwise" or "Lagged" for effects of two variables, and "Moderation" for those of three.
[[nodiscard]] const char* effect_kind(const std::vector<Variable>& variables, std::size_t order);

/// variable_1, variable_2 and variable_3, followed by `rest`. A lagged model has response, lag, variable_1, variable_2.
[[nodiscard]] std::vector<Heading> effect_headings(const std::vector<Variable>& variables,
                                                   const std::vector<Heading>& rest);
/// The cells under those headings; the last variable is blank for a pair.
[[nodiscard]] std::vector<Cell> effect_cells(const std::vector<Variable>& variables, std::span<const int> indices,
                                             const std::vector<Cell>& rest);

/// "sign conflict: 0.256, 0.205, -0.094", or nothing.
[[nodiscard]] std::string conflict_note(const Effect& effect);
/// That, or "no sign" where the weight is only a size, after any `doubt_note`.
[[nodiscard]] std::string effect_note(const Effect& effect);
/// A sentence that names the model's effects with a sign conflict, or nothing if it has none.
[[nodiscard]] std::string conflict_warning(const std::vector<Variable>& variables, std::span<const Effect> effects);

/// The variables that a user typed for `show`, ascending. Throws an InputError unless they are two or three different
/// ones. In a lagged model the last is the response, and the others are at the shortest lag unless one is typed as a
/// lagged copy, such as stress[t-2].
[[nodiscard]] std::vector<int> named_effect(const std::vector<Variable>& variables,
                                            const std::vector<std::string>& names);

/// "Pairwise effects" for the statistic "pairwise", and "In-strength" for "in_strength".
[[nodiscard]] std::string statistic_title(std::string_view statistic);
/// Closeness is tiny in a large network and betweenness mostly whole, so these two get significant digits.
[[nodiscard]] Heading measure_heading(Measure measure, int decimals = 3);

/// The first few names, and how many more there are.
[[nodiscard]] std::string some_of(const std::vector<std::string>& names, std::size_t most = 8);

}  // namespace mnm
