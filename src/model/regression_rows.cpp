#include "model/regression_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <utility>
#include "base/error.hpp"
#include "data/occasions.hpp"
#include "model/directed.hpp"

namespace mnm {
namespace {

using RowList = std::vector<std::size_t>;

/// Of the answered prompts, those that no other row shares.
RowList rows_with_own_place(const Dataset& data, const FitOptions& options, RegressionRows& result) {
    RowList answered = answered_prompts(data, options.exogenous);
    result.unanswered = data.rows() - answered.size();
    if (options.lags.empty()) return answered;
    const Places places = result.unanswered == 0 ? Places(data) : Places(take_rows(data, answered));
    RowList rows;
    for (std::size_t i = 0; i < answered.size(); ++i) {
        if (!places.is_shared(i)) rows.push_back(answered[i]);
    }
    result.use.shared_place = answered.size() - rows.size();
    if (2 * rows.size() >= answered.size()) return rows;
    throw InputError(fmt::format(
        "{} of {} rows share their beep with another row of the same series, so their order is unknown. {}",
        result.use.shared_place, answered.size(),
        options.person.empty() ? "If the rows belong to several people, name their column with --person; if the beeps "
                                 "start anew each day, add --day."
        : options.day.empty()  ? "If the beeps start anew each day, add --day; else check --person and --beep."
                               : "Check the columns of --person, --day and --beep, and remove repeated rows."));
}

/// The values become deviations from the person's mean, after the transform.
void centre_within(Column& column, const std::vector<int>& people, const Scaling& scaling) {
    column.values = transformed_values(column, scaling);
    const std::vector<double> means = person_means(column.values, people);
    for (std::size_t row = 0; row < people.size(); ++row) column.values[row] -= means[people[row]];
    column.variable.centred = std::exchange(column.variable.transform, Transform::none);
}

/// A trait that any of a person's rows gives holds in all of them.
void complete_trait(std::vector<double>& values, const std::vector<int>& people) {
    const std::vector<double> means = person_means(values, people);
    for (std::size_t row = 0; row < people.size(); ++row) {
        if (std::isnan(values[row])) values[row] = means[people[row]];
    }
}

/// Centres the columns that are to be centred, and returns their scalings: `known` ones, or else their own.
std::vector<Scaling> centre_and_scale(std::vector<Column>& columns, const std::vector<int>& people,
                                      std::span<const Scaling> known) {
    std::vector<Scaling> scalings;
    for (Column& column : columns) {
        if (column.variable.trait && !people.empty()) complete_trait(column.values, people);
        Scaling scaling = known.empty() ? learn_scaling(column) : known[scalings.size()];
        if (!people.empty() && column.variable.type == VariableType::gaussian && !column.variable.trait) {
            centre_within(column, people, scaling);
            const Scaling own = learn_scaling(column);
            if (known.empty()) scaling = {own.mean, own.sd, own.min, own.max, scaling.knots, scaling.scores};
        }
        scalings.push_back(std::move(scaling));
    }
    return scalings;
}

/// The given weights count as usual, with the largest as 1. The weights of a person's rows add up to the degrees of
/// freedom that centring leaves.
void weigh_people(Dataset& data, const std::vector<int>& people, RowUse& use) {
    if (data.weights.empty()) data.weights.assign(data.rows(), 1);
    const double largest = *std::max_element(data.weights.begin(), data.weights.end());
    for (double& weight : data.weights) weight /= largest;
    std::vector<double> sizes(count_numbered(people));
    for (const int person : people) ++sizes[person];
    for (std::size_t row = 0; row < people.size(); ++row) data.weights[row] *= 1 - 1 / sizes[people[row]];
    use.people = sizes.size();
    use.people_with_one_row = std::count(sizes.begin(), sizes.end(), 1.0);
}

/// Scales the times to 0 .. 1 over the rows after the first `largest_lag`, unless the options hold that span already.
std::vector<double> scaled_times(const Dataset& data, FitOptions& options) {
    std::vector<double> times = data.occasions.time;
    if (options.time_span.empty()) {
        std::vector<double> sorted = times;
        std::sort(sorted.begin(), sorted.end());
        options.time_span = {sorted[std::min<std::size_t>(options.largest_lag(), sorted.size() - 1)], sorted.back()};
    }
    const double start = options.time_span.front();
    const double length = options.time_span.back() - start;
    if (!(length > 0)) throw InputError("--bandwidth needs rows at different times. Check the column of --time.");
    for (double& time : times) time = (time - start) / length;
    return times;
}

/// A normal kernel, which is 1 at the nearest row within the span.
void weigh_times(Dataset& data, const std::vector<double>& times, const FitOptions& options) {
    const auto exponent = [&](double time) { return std::pow((time - options.at_time) / options.bandwidth, 2) / 2; };
    double least = HUGE_VAL;
    for (const double time : times) least = time >= 0 ? std::min(least, exponent(time)) : least;
    for (std::size_t row = 0; row < times.size(); ++row) {
        data.weights[row] *= std::exp(std::min(0.0, least - exponent(times[row])));
    }
}

/// The usable rows, and after them their predecessors at each lag.
std::vector<RowList> link_rows(const Dataset& data, const FitOptions& options, RowUse& use) {
    const Places places(data);
    std::vector<RowList> linked(1 + options.lags.size());
    RowList found(linked.size());
    for (std::size_t row = 0; row < data.rows(); ++row) {
        found[0] = row;
        for (std::size_t k = 1; k < found.size(); ++k)
            found[k] = places.before(row, static_cast<double>(options.lags[k - 1]));
        if (found.back() == Places::too_early) {
            ++use.first_in_series;
        } else if (std::ranges::count(found, Places::missed) > 0) {
            ++use.after_gap;
        } else {
            for (std::size_t k = 0; k < found.size(); ++k) linked[k].push_back(found[k]);
        }
    }
    if (!linked.front().empty()) return linked;
    throw InputError(
        "no row has an earlier row at every lag of --lags. Lags count beeps, and do not cross from one --day to the "
        "next: for a diary with one row a day, give the days to --beep and leave out --day.");
}

void add_lagged_copies(const Dataset& data, const std::vector<RowList>& linked, RegressionRows& result) {
    for (std::size_t k = 0; k < result.options.lags.size(); ++k) {
        for (int source = 0; source < std::ssize(data.columns); ++source) {
            const auto& [variable, values] = data.columns[source];
            if (variable.trait) continue;
            const auto lag = static_cast<int>(result.options.lags[k]);
            Column& copy = result.table.columns.emplace_back(Column{lagged_copy(variable, source, lag)});
            copy.values.reserve(linked[k + 1].size());
            for (const std::size_t row : linked[k + 1]) copy.values.push_back(values[row]);
            result.table.scalings.push_back(Scaling(result.table.scalings[source]));
        }
    }
}

template <class T>
void keep_each_once(std::vector<T>& items) {
    std::sort(items.begin(), items.end());
    items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// In a lagged model a variable moderates through its copies, and each variable of a triple is in turn the response.
FitOptions table_options(const FitOptions& given, const std::vector<Variable>& variables) {
    FitOptions options = measured_options(given, variables);
    for (int v = 0; v < std::ssize(variables); ++v) {
        if (variables[v].trait || variables[v].lag > 0) options.exogenous.push_back(v);
    }
    keep_each_once(options.exogenous);
    if (options.lags.empty()) return options;

    for (const int moderator : std::exchange(options.moderators, {})) {
        for (const int copy : predictors_of(variables, moderator)) options.moderators.push_back(copy);
    }
    for (const auto& [a, b, c] : std::exchange(options.triples, {})) {
        for (const std::int64_t lag : options.lags) {
            for (const auto& [response, first, second] : {std::array{a, b, c}, {b, a, c}, {c, a, b}}) {
                if (std::ranges::binary_search(options.exogenous, response)) continue;
                const std::vector<int> triple =
                    variables_of(variables, {response, static_cast<int>(lag), {first, second}});
                options.triples.push_back({triple[0], triple[1], triple[2]});
            }
        }
    }
    keep_each_once(options.moderators);
    keep_each_once(options.triples);
    return options;
}

/// Rows without a place or a time have their position for it.
Dataset take_placed_rows(const Dataset& data, const RowList& rows) {
    Dataset taken = take_rows(data, rows);
    for (std::vector<double>* values : {&taken.occasions.place, &taken.occasions.time}) {
        if (values->empty()) values->assign(rows.begin(), rows.end());
    }
    taken.groupings.clear();
    return taken;
}

RegressionRows make_rows(const Dataset& given, const FitOptions& options, std::span<const Scaling> known) {
    RegressionRows result{.options = options};
    const RowList placed = rows_with_own_place(given, options, result);
    Dataset data = take_placed_rows(given, placed);

    const std::vector<int> people = data.occasions.person.empty() ? std::vector<int>{} : person_numbers(data);
    const std::vector<Column> uncentred = known.empty() || people.empty() ? std::vector<Column>{} : data.columns;
    data.scalings = centre_and_scale(data.columns, people, known);
    const auto of_covariates =
        centre_and_scale(data.covariates, people, known.empty() ? known : known.last(data.covariates.size()));
    weigh_people(data, people, result.use);
    if (options.bandwidth > 0) {
        data.occasions.time = scaled_times(data, result.options);
        weigh_times(data, data.occasions.time, options);
    }

    const std::vector<RowList> linked = link_rows(data, options, result.use);
    Dataset& table = result.table = take_rows(data, linked.front());
    add_lagged_copies(data, linked, result);
    table.scalings.insert(table.scalings.end(), of_covariates.begin(), of_covariates.end());
    result.options = table_options(result.options, variables_in(table.columns));
    table.clusters = independent_units(table, options.largest_lag());
    for (const std::size_t row : linked.front()) result.rows.push_back(placed[row]);
    result.means.resize(uncentred.size());
    for (std::size_t v = 0; v < uncentred.size(); ++v) {
        if (!table.columns[v].variable.centred) continue;
        const std::vector<double> means = person_means(transformed_values(uncentred[v], known[v]), people);
        for (const std::size_t row : linked.front()) result.means[v].push_back(means[people[row]]);
    }
    result.times = std::exchange(table.occasions, {}).time;
    result.use.total_weight = std::accumulate(table.weights.begin(), table.weights.end(), 0.0);
    if (std::ranges::all_of(table.weights, [](double weight) { return weight == 1; })) table.weights.clear();
    table.measured_rows = data.rows();
    return result;
}

}  // namespace

bool is_repeated(const Dataset& data, const FitOptions& options) {
    return data.measured_rows == 0 &&
           (!data.occasions.person.empty() || !options.lags.empty() || options.bandwidth > 0);
}

RegressionRows regression_rows(const Dataset& data, const FitOptions& options) {
    return make_rows(data, options, {});
}

RegressionRows regression_rows(const Dataset& data, const Model& model) {
    return make_rows(data, model.options, model.scalings);
}

std::vector<Variable> measured_variables(const std::vector<Variable>& variables) {
    std::vector<Variable> measured;
    for (Variable variable : variables) {
        if (variable.centred) variable.transform = *std::exchange(variable.centred, std::nullopt);
        if (variable.lag == 0) measured.push_back(std::move(variable));
    }
    return measured;
}

FitOptions measured_options(FitOptions options, const std::vector<Variable>& variables) {
    std::erase_if(options.exogenous, [&](int v) { return variables[v].trait || variables[v].lag > 0; });
    for (int& moderator : options.moderators) moderator = measured_index(variables, moderator);
    for (std::array<int, 3>& triple : options.triples) {
        for (int& variable : triple) variable = measured_index(variables, variable);
        std::sort(triple.begin(), triple.end());
    }
    keep_each_once(options.moderators);
    keep_each_once(options.triples);
    return options;
}

std::vector<double> transformed_values(const Column& column, const Scaling& scaling) {
    return to_model_scale(column, {.knots = scaling.knots, .scores = scaling.scores});
}

std::vector<double> person_means(const std::vector<double>& values, const std::vector<int>& people) {
    // Sums of differences from a person's first value are exact if the values are all the same.
    std::vector<double> means(count_numbered(people), NAN);
    std::vector<double> sums(means.size());
    std::vector<double> sizes(means.size());
    for (std::size_t row = 0; row < people.size(); ++row) {
        if (std::isnan(values[row])) continue;
        const int person = people[row];
        if (++sizes[person] == 1) means[person] = values[row];
        sums[person] += values[row] - means[person];
    }
    for (std::size_t person = 0; person < means.size(); ++person) means[person] += sums[person] / sizes[person];
    return means;
}

Variable lagged_copy(Variable variable, int source, int lag) {
    variable.name += fmt::format("[t-{}]", lag);
    variable.lag = lag;
    variable.source = source;
    return variable;
}

}  // namespace mnm
