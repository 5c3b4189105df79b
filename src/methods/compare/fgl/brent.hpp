#pragma once

#include <functional>

namespace mnm {

/// Searches [low, high] for a local minimum by golden sections and parabolas (Brent 1973, chapter 5), and returns the
/// best argument tried. An information criterion has many local minima, and which one is found depends on every step.
/// This starts at the golden section of the interval and uses an absolute tolerance, as R's optimize does; Boost's
/// version does neither.
double minimise_brent(const std::function<double(double)>& function, double low, double high, double tolerance);

}  // namespace mnm
