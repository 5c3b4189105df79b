#pragma once

#include <set>
#include <string>
#include <string_view>

#include "page/page.hpp"

namespace mnm::page {

/// In the order of a list of references.
enum class Work {
    false_discovery_rate,
    fused_graphical_lasso,
    bootstrap,
    three_networks,
    ebic,
    graphical_lasso,
    moderated_networks,
    time_varying,
    predictability,
    mixed_models,
    nonparanormal,
    threshold,
    nodewise,
    lasso,
    comparison_test,
    elastic_net,
};

/// A methods paragraph that keeps track of what it cites.
class Prose {
public:
    void add(std::string_view sentence);

    /// "Tibshirani, 1996".
    [[nodiscard]] std::string cite(Work work);

    /// The section "Methods", with its references.
    void write_to(Page& page) const;

private:
    std::string text_;
    std::set<Work> cited_;
};

/// "a, b and c".
[[nodiscard]] std::string in_words(std::vector<std::string> items);

}  // namespace mnm::page
