#include "data/occasions.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <utility>

namespace mnm {
namespace {

/// Each value's rank among the distinct ones, or 0 for all `rows` if there are no values.
std::vector<int> dense_ranks(const std::vector<double>& values, std::size_t rows) {
    std::vector<double> distinct;
    std::unique_copy(values.begin(), values.end(), std::back_inserter(distinct));
    std::sort(distinct.begin(), distinct.end());
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    std::vector<int> ranks(rows);
    for (std::size_t row = 0; row < values.size(); ++row) {
        ranks[row] = row > 0 && values[row] == values[row - 1]
                         ? ranks[row - 1]
                         : static_cast<int>(std::ranges::lower_bound(distinct, values[row]) - distinct.begin());
    }
    return ranks;
}

bool constant_within(const std::vector<double>& values, const std::vector<double>& people) {
    std::map<double, double> first;
    for (std::size_t row = 0; row < values.size(); ++row) {
        if (std::isnan(values[row]) || std::isnan(people[row])) continue;
        if (first.try_emplace(people[row], values[row]).first->second != values[row]) return false;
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
    for (auto* columns : {&data.columns, &data.covariates}) {
        for (auto& [variable, values] : *columns) variable.trait = constant_within(values, data.occasions.person);
    }
}

std::vector<std::size_t> answered_prompts(const Dataset& data, std::span<const int> exogenous) {
    std::vector<const std::vector<double>*> answers;
    for (int v = 0; v < std::ssize(data.columns); ++v) {
        if (!data.columns[v].variable.trait && !std::ranges::binary_search(exogenous, v))
            answers.push_back(&data.columns[v].values);
    }
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < data.rows(); ++row) {
        const auto is_given = [row](const std::vector<double>* values) { return !std::isnan((*values)[row]); };
        if (answers.empty() || std::ranges::any_of(answers, is_given)) rows.push_back(row);
    }
    return rows;
}

Places::Places(const Dataset& data) : ranks_(data.rows()) {
    const Occasions& when = data.occasions;
    entries_.reserve(data.rows());
    for (std::size_t row = 0; row < data.rows(); ++row) {
        entries_.push_back({when.person.empty() ? 0 : when.person[row], when.day.empty() ? 0 : when.day[row],
                            when.place.empty() ? static_cast<double>(row) : when.place[row], row});
    }
    if (!std::is_sorted(entries_.begin(), entries_.end())) std::sort(entries_.begin(), entries_.end());
    for (std::size_t rank = 0; rank < entries_.size(); ++rank) ranks_[entries_[rank].row] = rank;
}

bool Places::is_shared(std::size_t row) const {
    const std::size_t rank = ranks_[row];
    const auto same = [&](std::size_t other) {
        return entries_[other].in_series_of(entries_[rank]) && entries_[other].place == entries_[rank].place;
    };
    return (rank > 0 && same(rank - 1)) || (rank + 1 < entries_.size() && same(rank + 1));
}

std::size_t Places::before(std::size_t row, double lag) const {
    const Entry& own = entries_[ranks_[row]];
    for (std::size_t rank = ranks_[row]; rank-- > 0 && entries_[rank].in_series_of(own);) {
        if (entries_[rank].place <= own.place - lag)
            return entries_[rank].place == own.place - lag ? entries_[rank].row : missed;
    }
    return too_early;
}

std::vector<int> independent_units(const Dataset& data, int largest_lag) {
    std::vector<int> units = person_numbers(data);
    if (count_numbered(units) > 1) return units;
    const auto cube_root = [](std::size_t count) { return static_cast<int>(std::lround(std::cbrt(count))); };
    units = dense_ranks(data.occasions.day, data.rows());
    int length = cube_root(count_numbered(units));
    if (count_numbered(units) <= 1) {
        const Places places(data);
        for (std::size_t row = 0; row < units.size(); ++row) units[row] = static_cast<int>(places.rank(row));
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
