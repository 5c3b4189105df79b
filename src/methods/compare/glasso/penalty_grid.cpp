#include "methods/compare/glasso/penalty_grid.hpp"

#include <array>
#include <cmath>

namespace mnm {

double grid_penalty(double largest, int step) {
    static const auto ratios = [] {
        std::array<double, grid_steps> table{};
        for (int t = 0; t < grid_steps; ++t) table[t] = std::pow(0.01, t / (grid_steps - 1.0));
        return table;
    }();
    return largest * ratios[step];
}

double ebic_edge_cost(std::size_t rows, std::size_t variables, double gamma) {
    return std::log(static_cast<double>(rows)) + 4 * gamma * std::log(static_cast<double>(variables));
}

std::size_t count_edges(const Square& precision) {
    return count_firm_edges(precision, precision);
}

std::size_t count_firm_edges(const Square& sparser, const Square& denser) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < sparser.size; ++i) {
        for (std::size_t j = 0; j < i; ++j) count += is_firm(sparser(i, j), denser(i, j)) ? 1 : 0;
    }
    return count;
}

}  // namespace mnm
