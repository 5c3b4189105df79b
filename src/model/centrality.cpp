#include "model/centrality.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <queue>
#include <set>
#include <string>
#include <utility>
#include "model/directed.hpp"

namespace mnm {
namespace {

constexpr double unreached = std::numeric_limits<double>::infinity();

struct Link {
    int to;
    double length;
};
using Links = std::vector<std::vector<Link>>;

/// Paths that differ by the rounding of their sums are equally short.
bool equally_short(double a, double b) {
    return std::abs(a - b) <= 1e-12 * std::min(a, b);
}

/// The shortest paths from one source at a time.
class PathSearch {
public:
    explicit PathSearch(const Links& links)
        : links_(links), distance_(links.size(), unreached), paths_(links.size()), share_(links.size()) {}

    /// Dijkstra's algorithm, which also counts the shortest paths.
    void search(int source) {
        for (const int node : reached_) {
            distance_[node] = unreached;
            share_[node] = 0;
        }
        reached_.clear();
        distance_[source] = 0;
        paths_[source] = 1;
        waiting_.emplace(0, source);
        while (!waiting_.empty()) {
            const auto [distance, node] = waiting_.top();
            waiting_.pop();
            if (distance > distance_[node]) continue;
            reached_.push_back(node);
            for (const auto& [to, length] : links_[node]) {
                if (distance_[to] <= distance) continue;
                if (equally_short(distance + length, distance_[to])) {
                    paths_[to] += paths_[node];
                } else if (distance + length < distance_[to]) {
                    distance_[to] = distance + length;
                    paths_[to] = paths_[node];
                    waiting_.emplace(distance_[to], to);
                }
            }
        }
    }

    /// The source's component, nearest first.
    [[nodiscard]] const std::vector<int>& reached() const { return reached_; }

    [[nodiscard]] double total_distance() const {
        double total = 0;
        for (const int node : reached_) total += distance_[node];
        return total;
    }

    /// Adds half of each node's share of the paths from the source; the search from their other end adds the rest.
    void add_betweenness(std::vector<double>& betweenness) {
        for (std::size_t i = reached_.size() - 1; i > 0; --i) {
            const int node = reached_[i];
            for (const auto& [to, length] : links_[node]) {
                if (distance_[to] < distance_[node] && equally_short(distance_[to] + length, distance_[node])) {
                    share_[to] += paths_[to] / paths_[node] * (1 + share_[node]);
                }
            }
            betweenness[node] += share_[node] / 2;
        }
    }

private:
    using Waiting = std::pair<double, int>;

    const Links& links_;
    std::vector<double> distance_;
    std::vector<double> paths_;
    std::vector<double> share_;
    std::vector<int> reached_;
    std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> waiting_;
};

/// Of equally large components, the one with the earliest variable counts as the largest.
void add_path_measures(const Links& links, Centrality& result) {
    std::vector<double> totals(links.size());
    std::vector<int> largest;
    PathSearch paths(links);
    for (std::size_t source = 0; source < links.size(); ++source) {
        if (links[source].empty()) continue;
        paths.search(static_cast<int>(source));
        paths.add_betweenness(result[Measure::betweenness]);
        totals[source] = paths.total_distance();
        if (paths.reached().size() > largest.size()) largest = paths.reached();
    }
    result[Measure::closeness].assign(links.size(), std::numeric_limits<double>::quiet_NaN());
    for (const int node : largest) result[Measure::closeness][node] = 1 / totals[node];
}

Centrality lagged_centrality(const Model& model) {
    Centrality result = centrality(model.variables.size(), {}, model.options.exogenous);
    for (const Effect& effect : model.effects) {
        const auto [response, lag, predictors] = arrow_of(model.variables, effect.variables);
        const double size = std::abs(effect.weight);
        if (predictors.size() == 2) {
            for (const int variable : predictors) result[Measure::moderator][variable] += effect.doubtful ? 0 : size;
        } else if (predictors.front() != response && !is_exogenous(model.options, predictors.front())) {
            result[Measure::in_strength][response] += size;
            result[Measure::out_strength][predictors.front()] += size;
        }
    }
    return result;
}

}  // namespace

std::string_view measure_name(Measure measure) {
    constexpr std::array<std::string_view, measure_count> names{
        "strength",     "expected_influence", "closeness",
        "betweenness",  "moderator",          "in_strength",
        "out_strength", "bridge_strength",    "bridge_expected_influence"};
    return names[static_cast<int>(measure)];
}

Centrality centrality(std::size_t variables, std::span<const Effect> effects, std::span<const int> exogenous) {
    Centrality result;
    result.values.fill(std::vector<double>(variables));
    Links links(variables);
    for (const Effect& effect : effects) {
        const double size = std::abs(effect.weight);
        if (effect.variables.size() == 3) {
            for (const int variable : effect.variables)
                result[Measure::moderator][variable] += effect.doubtful ? 0 : size;
            continue;
        }
        if (std::ranges::find_first_of(effect.variables, exogenous) != effect.variables.end()) continue;
        for (const int end : {0, 1}) {
            const int variable = effect.variables[end];
            result[Measure::strength][variable] += size;
            result[Measure::expected_influence][variable] += effect.sign * size;
            if (size > 0) links[variable].push_back({effect.variables[1 - end], 1 / size});
        }
    }
    add_path_measures(links, result);
    for (std::vector<double>& values : result.values) {
        for (const int variable : exogenous) values[variable] = std::numeric_limits<double>::quiet_NaN();
    }
    return result;
}

bool has_bridges(const Model& model) {
    std::set<std::string> groups;
    for (const int v : responses(model.options, model.variables.size())) groups.insert(model.variables[v].group);
    groups.erase("");
    return groups.size() > 1;
}

std::vector<Measure> measures_of(const Model& model) {
    using enum Measure;
    std::vector measures{strength, expected_influence, closeness, betweenness, moderator};
    if (is_lagged(model.variables)) measures = {in_strength, out_strength, moderator};
    if (has_bridges(model)) measures.insert(measures.end(), {bridge_strength, bridge_expected_influence});
    return measures;
}

void set_bridges(const Model& model, std::span<const Effect> effects, Centrality& result) {
    std::vector<double>& strength = result[Measure::bridge_strength];
    std::vector<double>& influence = result[Measure::bridge_expected_influence];
    strength.assign(model.variables.size(), std::numeric_limits<double>::quiet_NaN());
    for (const int v : responses(model.options, strength.size())) {
        if (!model.variables[v].group.empty()) strength[v] = 0;
    }
    influence = strength;
    const bool lagged = is_lagged(model.variables);
    for (const Effect& effect : effects) {
        if (effect.variables.size() != 2) break;
        int from = effect.variables[0];
        int to = effect.variables[1];
        if (lagged) {
            const Arrow arrow = arrow_of(model.variables, effect.variables);
            from = arrow.predictors.front();
            to = arrow.response;
        }
        if (std::isnan(strength[from] + strength[to]) || model.variables[from].group == model.variables[to].group)
            continue;
        const double size = std::abs(effect.weight);
        strength[from] += size;
        strength[to] += size;
        influence[from] += effect.sign * size;
        if (!lagged) influence[to] += effect.sign * size;
    }
}

Centrality centrality(const Model& model) {
    Centrality result = is_lagged(model.variables)
                            ? lagged_centrality(model)
                            : centrality(model.variables.size(), model.effects, model.options.exogenous);
    set_bridges(model, model.effects, result);
    return result;
}

}  // namespace mnm
