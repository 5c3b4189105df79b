#include "plot/layout/springs.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/fruchterman_reingold.hpp>
#include <boost/graph/topology.hpp>
#include <boost/random/mersenne_twister.hpp>

namespace mnm::plot {
namespace {

using SpringGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Spring>;

/// Boost's plane with plain square roots for distances; its own guard against overflow at many times the cost.
struct Plane : boost::square_topology<boost::mt19937> {
    using square_topology::square_topology;

    [[nodiscard]] static double norm(point_difference_type d) { return std::sqrt(d[0] * d[0] + d[1] * d[1]); }
    [[nodiscard]] double distance(point_type a, point_type b) const { return norm(difference(a, b)); }
};

}  // namespace

std::vector<Point> relax_springs(std::size_t nodes, const std::vector<Spring>& springs, unsigned seed) {
    SpringGraph graph(nodes);
    for (const Spring& spring : springs) boost::add_edge(spring.first, spring.second, spring, graph);

    const double side = std::sqrt(static_cast<double>(nodes));
    constexpr double room = 20;  // The plane is so much wider than the drawing that its walls press on nothing.
    boost::mt19937 generator(seed);
    const Plane plane(generator, room * side);
    std::vector<Plane::point_type> positions(nodes);
    for (auto& position : positions) {
        position = plane.move_position_toward(plane.center(), 1 / room, plane.random_point());
    }
    std::vector<Plane::point_difference_type> displacements(nodes);

    // The springs of a dense graph are slackened, or they would squeeze its middle.
    double total = 0;
    for (const Spring& spring : springs) total += spring.strength * spring.strength;
    const double stiffness = 1.5 * side * side / total;
    const auto attraction = [stiffness](auto edge, double, double distance, const SpringGraph& g) {
        return stiffness * g[edge].strength * g[edge].strength * distance * distance;
    };
    // The graph first unfolds freely. Then the pull to the middle sets in, and near neighbours repel each other more.
    double progress = 0;
    const auto repulsion = [&](auto, auto, double, double distance, const SpringGraph&) {
        const double late = std::clamp(3 * progress - 0.8, 0.0, 1.0);
        return 1 / distance + late * (0.5 / (distance * distance * distance) - 2.2 * distance / (side * side));
    };
    const auto cooling = [&progress, side] {
        constexpr int steps = 250;
        progress += 1.0 / steps;
        return progress < 1 ? 0.5 * side * std::pow(1 - progress, 3) + 0.002 : 0;
    };
    const auto index = boost::get(boost::vertex_index, graph);
    boost::fruchterman_reingold_force_directed_layout(
        graph, boost::make_iterator_property_map(positions.begin(), index), plane, attraction, repulsion,
        boost::all_force_pairs(), cooling, boost::make_iterator_property_map(displacements.begin(), index));

    std::vector<Point> points;
    points.reserve(nodes);
    for (const auto& position : positions) points.push_back({position[0], position[1]});
    return points;
}

}  // namespace mnm::plot
