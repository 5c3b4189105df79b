#include "data/occasions.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

namespace mnm {
namespace {

/// Each value's rank among the distinct ones, or 0 for all `rows` if there are no values.
std::vector<int> dense_ranks(const std::vector<double>& values, std::size_t rows) {
    std::vector<double> distinct = values;
    std::sort(distinct.begin(), distinct.end());
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    std::vector<int> ranks(rows);
    for (std::size_t row = 0; row < values.size(); ++row) {
        ranks[row] = static_cast<int>(std::ranges::lower_bound(distinct, values[row]) - distinct.begin());
    }
    return ranks;
}

bool constant_within(const std::vector<double>& values, std::span<const int> people, std::size_t count) {
    std::vector<double> first(count, NAN);
    for (std::size_t row = 0; row < values.size(); ++row) {
        if (std::isnan(values[row])) continue;
        if (std::isnan(first[people[row]])) first[people[row]] = values[row];
        if (first[people[row]] != values[row]) return false;
    }
    return true;
}

}  // namespace

std::vector<int> person_numbers(const Dataset& data) {
    return dense_ranks(data.occasions.person, data.rows());
}

std::size_t count_numbered(std::span<const int> numbers) {
    return numbers.empty() ? 0 : 1 + static_cast<std::size_t>(*std::max_element(numbers.begin(), numbers.end()));
}

void mark_traits(Dataset& data) {
    if (data.occasions.person.empty()) return;
    const std::vector<int> people = person_numbers(data);
    const std::size_t count = count_numbered(people);
    for (auto* columns : {&data.columns, &data.covariates}) {
        for (auto& [variable, values] : *columns) variable.trait = constant_within(values, people, count);
    }
}

Places::Places(const Dataset& data) : order_(data.rows()) {
    const Occasions& when = data.occasions;
    entries_.reserve(data.rows());
    for (std::size_t row = 0; row < data.rows(); ++row) {
        entries_.push_back({when.person.empty() ? 0 : when.person[row], when.day.empty() ? 0 : when.day[row],
                            when.place.empty() ? static_cast<double>(row) : when.place[row]});
    }
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_sort(order_.begin(), order_.end(), [&](auto a, auto b) { return entries_[a] < entries_[b]; });
}

std::span<const std::size_t> Places::rows_at(const Entry& wanted) const {
    const auto first = std::partition_point(order_.begin(), order_.end(), [&](auto r) { return entries_[r] < wanted; });
    return {first, std::partition_point(first, order_.end(), [&](auto r) { return entries_[r] == wanted; })};
}

bool Places::is_shared(std::size_t row) const {
    return rows_at(entries_[row]).size() > 1;
}

std::size_t Places::before(std::size_t row, double lag) const {
    const auto [person, day, place] = entries_[row];
    const auto found = rows_at({person, day, place - lag});
    return found.size() == 1 ? found.front() : none;
}

bool Places::is_early(std::size_t row, double lag) const {
    const auto [person, day, place] = entries_[row];
    const std::size_t first_of_series = *rows_at({person, day, -HUGE_VAL}).data();
    return place - lag < entries_[first_of_series].place;
}

std::vector<std::size_t> Places::in_order() const {
    return order_;
}

std::vector<int> independent_units(const Dataset& data, int largest_lag) {
    std::vector<int> units = person_numbers(data);
    if (count_numbered(units) > 1) return units;
    const auto cube_root = [](std::size_t count) { return static_cast<int>(std::lround(std::cbrt(count))); };
    units = dense_ranks(data.occasions.day, data.rows());
    int length = cube_root(count_numbered(units));
    if (count_numbered(units) <= 1) {
        const std::vector<std::size_t> order = Places(data).in_order();
        for (int rank = 0; rank < std::ssize(order); ++rank) units[order[rank]] = rank;
        length = std::max(cube_root(data.rows()), 10 * largest_lag);
    }
    for (int& unit : units) unit /= length;
    return units;
}

Dataset take_units(const Dataset& data, std::span<const std::size_t> rows, std::span<const int> units) {
    Dataset drawn = take_rows(data, rows);
    const bool several_people = count_numbered(person_numbers(data)) > 1;
    std::vector<double>& labels = several_people ? drawn.occasions.person : drawn.occasions.day;
    labels.resize(rows.size());
    std::map<std::pair<std::size_t, double>, double> renamed;
    std::size_t draw = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (i > 0 && (units[rows[i]] != units[rows[i - 1]] || rows[i] <= rows[i - 1])) ++draw;
        labels[i] = renamed.try_emplace({draw, labels[i]}, static_cast<double>(renamed.size())).first->second;
    }
    return drawn;
}

}  // namespace mnm
