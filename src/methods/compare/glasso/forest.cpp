#include "methods/compare/glasso/forest.hpp"

#include <algorithm>
#include <cmath>

namespace mnm {

Forest::Forest(std::size_t variables)
    : tree_of_(variables), following_(variables), trees_(variables), covariance_(identity(variables)) {}

void Forest::reset(const Square& correlation) {
    correlation_ = &correlation;
    edges_.clear();
    waiting_.resize(correlation.size * (correlation.size - 1) / 2);
    auto pair = waiting_.begin();
    for (unsigned a = 0; a < correlation.size; ++a) {
        tree_of_[a] = a;
        trees_[a] = {a, a, 1};
        for (unsigned b = 0; b < a; ++b) *pair++ = {std::abs(correlation(a, b)), a, b};
    }
    std::make_heap(waiting_.begin(), waiting_.end());
}

void Forest::grow() {
    std::pop_heap(waiting_.begin(), waiting_.end());
    const Pair pair = waiting_.back();
    waiting_.pop_back();
    if (tree_of_[pair.a] == tree_of_[pair.b]) return;

    const Tree tree_a = trees_[tree_of_[pair.a]];
    const Tree tree_b = trees_[tree_of_[pair.b]];
    edges_.push_back({pair.a, pair.b, tree_a, tree_b});
    following_[tree_a.last] = tree_b.first;
    trees_[tree_a.first] = {tree_a.first, tree_b.last, tree_a.nodes + tree_b.nodes};
    for (unsigned n = 0, i = tree_b.first; n < tree_b.nodes; ++n, i = following_[i]) tree_of_[i] = tree_a.first;
}

double Forest::shrunk(const Edge& edge, double lambda) const {
    const double correlation = (*correlation_)(edge.a, edge.b);
    return std::copysign(std::max(std::abs(correlation) - lambda, 0.0), correlation);
}

/// Fills in the covariances between the two trees of an edge, and returns their largest distance from S.
double Forest::connect(const Edge& edge, double weight, Square& covariance) const {
    double distance = 0;
    for (unsigned m = 0, i = edge.tree_a.first; m < edge.tree_a.nodes; ++m, i = following_[i]) {
        const double to_b = covariance(i, edge.a) * weight;
        for (unsigned n = 0, j = edge.tree_b.first; n < edge.tree_b.nodes; ++n, j = following_[j]) {
            const double value = to_b * covariance(edge.b, j);
            covariance(i, j) = covariance(j, i) = value;
            distance = std::max(distance, std::abs((*correlation_)(i, j) - value));
        }
    }
    return distance;
}

// At the optimum tr(SK) = p - lambda sum |K_ij|; an edge of weight w has |K_ij| = |w| / (1 - w^2), and adds
// log(1 - w^2) to log det W.
std::optional<double> Forest::loss(double lambda) {
    auto total = static_cast<double>(correlation_->size);
    double determinant = 1;
    for (const Edge& edge : edges_) {
        const double weight = shrunk(edge, lambda);
        if (connect(edge, weight, covariance_) > lambda + 1e-14) return std::nullopt;
        const double unexplained = 1 - weight * weight;
        total -= 2 * lambda * std::abs(weight) / unexplained;
        determinant *= unexplained;
    }
    if (!std::isnormal(determinant)) return std::nullopt;  // Hundreds of strong edges: leave it to the solver.
    return total + std::log(determinant);
}

void Forest::write(double lambda, GaussianModel& model) const {
    const std::size_t p = correlation_->size;
    for (Square* matrix : {&model.precision, &model.covariance}) {
        matrix->size = p;
        matrix->values.assign(p * p, 0);
        for (std::size_t i = 0; i < p; ++i) (*matrix)(i, i) = 1;
    }
    for (const Edge& edge : edges_) {
        const double weight = shrunk(edge, lambda);
        if (weight == 0) break;
        connect(edge, weight, model.covariance);
        const double entry = -weight / (1 - weight * weight);
        model.precision(edge.a, edge.b) = model.precision(edge.b, edge.a) = entry;
        model.precision(edge.a, edge.a) -= weight * entry;
        model.precision(edge.b, edge.b) -= weight * entry;
    }
}

}  // namespace mnm
