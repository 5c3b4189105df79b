#include "methods/compare/differences.hpp"

#include "methods/compare/fgl/fgl.hpp"
#include "methods/compare/nct/nct.hpp"

namespace mnm {
namespace {

std::vector<EdgeDifference> flagged_edges(const NetworkPair& pair) {
    std::vector<EdgeDifference> flagged;
    for (const EdgeComparison& edge : pair.edges) {
        if (edge.differs) flagged.push_back({edge.a, edge.b, edge.difference});
    }
    return flagged;
}

}  // namespace

std::vector<EdgeDifference> nct_differences(std::span<const Column> columns, const Groups& groups,
                                            const NctOptions& options) {
    const std::vector<double> packed = pack_rows(columns);
    const RowTable table(packed, columns.size());
    NetworkPair pair = estimate_separately(table, groups, options, GridSearch::bounded);
    decide_edges(pair, table, groups, options);
    return flagged_edges(pair);
}

std::vector<EdgeDifference> fgl_differences(std::span<const Column> columns, const Groups& groups,
                                            const FglOptions& options) {
    const std::vector<double> packed = pack_rows(columns);
    return flagged_edges(estimate_jointly(RowTable(packed, columns.size()), groups, options, GridSearch::bounded));
}

}  // namespace mnm
