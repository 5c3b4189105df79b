#pragma once

#include <memory>
#include <span>

#include "solver/design.hpp"
#include "solver/path.hpp"

namespace mnm {

/// The elastic net path of a Poisson or multinomial regression. `response` holds counts, or indices below
/// `categories`; it and the design must outlive the path. Every point meets its optimality conditions to 1e-9 (times
/// the mean, for counts above 1).
///
/// A multinomial response has a coefficient per category, also when there are two. Intercepts sum to 0, and where the
/// penalty leaves a term's coefficients open to a common shift, their median is 0.
[[nodiscard]] std::unique_ptr<Path> glm_path(const Design& design, const TermSet& terms, Family family,
                                             std::span<const double> response, int categories, const Penalty& penalty);

/// Maximum likelihood on all candidates. A column that is a combination of earlier ones gets no coefficient. Where the
/// terms separate the response there is no maximum: the result is then finite, and marked as not converged.
[[nodiscard]] Solution glm_unpenalised(const Design& design, const TermSet& terms, Family family,
                                       std::span<const double> response, int categories, double& deviance);

/// The same on the covariates and the terms listed.
[[nodiscard]] Solution glm_unpenalised(const Design& design, std::span<const Term> terms, Family family,
                                       std::span<const double> response, int categories, double& deviance);

}  // namespace mnm
