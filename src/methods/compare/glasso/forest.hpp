#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "methods/compare/glasso/glasso.hpp"

namespace mnm {

/// The graphical lasso in closed form, for the large penalties at which its graph has no cycle.
///
/// The connected components of the solution are those of the graph |S_ij| > lambda (Mazumder and Hastie 2012). On a
/// tree, W_ij is S_ij moved lambda towards zero for an edge and the product along the path for any other pair, and
/// K follows edge by edge. The candidate is the maximum spanning forest, grown in Kruskal's order; it is the solution
/// exactly if every other pair has |S_ij - W_ij| <= lambda. Checking that costs one product a connected pair.
class Forest {
public:
    explicit Forest(std::size_t variables);

    /// Starts again without edges. The matrix must outlive the calls that follow.
    void reset(const Square& correlation);
    /// The largest absolute correlation that has not been offered to the forest; 0 when none is left.
    [[nodiscard]] double next_correlation() const { return waiting_.empty() ? 0 : waiting_.front().size; }
    /// Makes that pair an edge, unless it would close a cycle.
    void grow();
    [[nodiscard]] std::size_t edges() const { return edges_.size(); }

    /// tr(SK) - log det K at a penalty below all the edges' correlations, if the forest is the solution there.
    [[nodiscard]] std::optional<double> loss(double lambda);
    /// The solution at a penalty that `loss` accepted, now or before the forest grew.
    void write(double lambda, GaussianModel& model) const;

private:
    struct Pair {
        double size;
        unsigned a, b;
        bool operator<(const Pair& other) const { return size < other.size; }
    };
    /// A run of `following_`. Joining two trees appends one run to the other, which leaves both readable.
    struct Tree {
        unsigned first, last, nodes;
    };
    struct Edge {
        unsigned a, b;
        Tree tree_a, tree_b;  ///< The trees that it joined.
    };

    [[nodiscard]] double shrunk(const Edge& edge, double lambda) const;
    double connect(const Edge& edge, double weight, Square& covariance) const;

    const Square* correlation_ = nullptr;
    std::vector<Pair> waiting_;  ///< A heap.
    std::vector<Edge> edges_;
    std::vector<unsigned> tree_of_;  ///< Per node, the first node of its tree.
    std::vector<unsigned> following_;
    std::vector<Tree> trees_;  ///< By first node.
    Square covariance_;
};

}  // namespace mnm
