#include "solver/screen/term_grid.hpp"

#include <algorithm>

#include "solver/kernels/buffer.hpp"
#include "solver/moments.hpp"

namespace mnm {
namespace {

/// For each node that gets rows, the nodes that it is multiplied with there. Every product is listed once, under the
/// node with more of them, so that there are few rows.
std::vector<std::vector<int>> partners_by_node(const Layout& layout, const TermSet& terms) {
    const int nodes = layout.nodes();
    std::vector<std::vector<int>> partners(nodes);
    for (const int moderator : terms.moderators) {
        if (moderator == terms.response) continue;
        for (int other = 0; other < nodes; ++other) {
            if (other != moderator && other != terms.response && partners[other].empty() &&
                layout.multiplies(moderator, other)) {
                partners[moderator].push_back(other);
            }
        }
    }
    std::vector<int> degree(nodes);
    for (const auto& pair : terms.pairs) {
        for (const int node : pair) ++degree[node];
    }
    for (const auto& [a, b] : terms.pairs) {
        if (!layout.multiplies(a, b)) continue;
        const bool under_a = degree[a] >= degree[b];
        partners[under_a ? a : b].push_back(under_a ? b : a);
    }
    return partners;
}

}  // namespace

TermGrid::TermGrid(const Design& design, const TermSet& terms, double product_penalty, int first_column)
    : width(static_cast<int>(round_up(design.layout->node_columns(), 16))) {
    const Layout& layout = *design.layout;
    const int columns = layout.node_columns();
    const auto add_row = [&](int column, int first, double penalty) {
        const int begin = first / 16 * 16;
        rows.push_back({column, begin, first, std::ssize(factors) - begin, static_cast<float>(penalty)});
        factors.resize(factors.size() + width - begin);
        return rows.back().offset;
    };
    const auto clear_response = [&](const Row& row) {
        if (terms.response < 0) return;
        for (int b = std::max(row.begin, layout.start[terms.response]); b < layout.start[terms.response + 1]; ++b) {
            factors[row.offset + b] = 0;
        }
    };
    const auto share = static_cast<float>(1 / product_penalty);

    if (terms.all_products)
        factors.reserve(static_cast<std::size_t>(width - first_column + 16) * (width - first_column + 20) / 2);
    const Index alone = add_row(-1, first_column, 1);
    for (int b = first_column; b < columns; ++b) {
        const bool redundant = std::binary_search(layout.redundant.begin(), layout.redundant.end(), b);
        factors[alone + b] = redundant || !layout.predicts(layout.variable[b]) ? 0 : design.inverse_sds[b];
    }
    clear_response(rows.back());

    if (terms.all_products) {
        for (int a = first_column; a < columns; ++a) {
            const int first = layout.start[layout.variable[a] + 1];
            if (layout.variable[a] == terms.response || !layout.predicts(layout.variable[a]) || first == columns)
                continue;
            const Index offset = add_row(a, first, product_penalty);
            const float* inverse_sds = inverse_sds_with(design, a);
            for (int b = first; b < columns; ++b) factors[offset + b] = share * inverse_sds[b];
            for (int b = first; !layout.lags.empty() && b < columns; ++b) {
                if (!layout.multiplies(layout.variable[a], layout.variable[b])) factors[offset + b] = 0;
            }
            clear_response(rows.back());
        }
        return;
    }
    const auto partners = partners_by_node(layout, terms);
    for (int a = 0; a < columns; ++a) {
        if (partners[layout.variable[a]].empty()) continue;
        const Index offset = add_row(a, 0, product_penalty);
        for (const int node : partners[layout.variable[a]]) {
            for (int b = layout.start[node]; b < layout.start[node + 1]; ++b) {
                factors[offset + b] = share * inverse_sds_with(design, std::min(a, b))[std::max(a, b)];
            }
        }
    }
}

Term TermGrid::term(Index entry) const {
    const Row& row = *(
        std::partition_point(rows.begin(), rows.end(), [&](const Row& r) { return r.offset + r.begin <= entry; }) - 1);
    const auto other = static_cast<int>(entry - row.offset);
    return row.column < 0 ? Term{other} : Term{std::min(row.column, other), std::max(row.column, other)};
}

}  // namespace mnm
