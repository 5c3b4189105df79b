#pragma once

#include <string>

#include "base/executor.hpp"
#include "methods/fit/fit.hpp"
#include "methods/test/result.hpp"
#include "methods/test/sample.hpp"

namespace mnm {

/// Does the network change with a moderator at all? A permutation test: see docs/reference/methods.md.
///
/// The moderator's effects on the nodes' means and sds are taken out, and each row gets its influence on each edge
/// (residuals.hpp). An edge changes as far as these influences go with the moderator (moderator.hpp). The changes of
/// all edges together, and the largest one, are compared with those for a shuffled moderator (permute.hpp,
/// p_values.hpp).
class ModeratorTests {
public:
    explicit ModeratorTests(const TestRows& rows);

    /// Why this variable cannot be tested, with the remedy; empty if it can.
    [[nodiscard]] std::string obstacle(int moderator) const;
    /// The variables that are no nodes because of their type, other than a sole moderator.
    [[nodiscard]] std::vector<std::string> unsuited(const TestOptions& options) const;
    /// Of the costliest moderator's test.
    [[nodiscard]] FitCost cost(const TestOptions& options) const;
    /// For one or more moderators without an obstacle. The result does not depend on the executor.
    [[nodiscard]] TestResult run(const TestOptions& options, Executor& executor) &&;

private:
    const TestRows& rows_;
    test::Sample sample_;
};

}  // namespace mnm
