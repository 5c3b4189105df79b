#include "input/prepare/occasions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <numeric>
#include <optional>

#include "base/error.hpp"
#include "data/names.hpp"
#include "input/prepare/typing.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

/// Takes fields from the front of a date and time.
struct IsoReader {
    std::string_view rest;
    bool failed = false;

    bool skip(std::string_view signs) {
        const bool found = !rest.empty() && signs.find(rest.front()) != std::string_view::npos;
        if (found) rest.remove_prefix(1);
        return found;
    }
    /// One to `most` digits, which may make `largest` at most.
    int number(int most, int largest) {
        int value = 0;
        int digits = 0;
        for (; digits < most && !rest.empty() && rest.front() >= '0' && rest.front() <= '9'; ++digits) {
            value = 10 * value + (rest.front() - '0');
            rest.remove_prefix(1);
        }
        failed = failed || digits == 0 || value > largest;
        return value;
    }
};

struct IsoTime {
    double day = 0;      ///< From 1970-01-01, as written.
    double seconds = 0;  ///< From the start of that day, less the offset of the time zone.
};

/// 2024-01-31, 2024-01-31 09:15 or 2024-01-31T09:15:30.25+01:00.
std::optional<IsoTime> iso_time(std::string_view text) {
    IsoReader in{text};
    const int year = in.number(4, 9999);
    const unsigned month = in.skip("-") ? in.number(2, 12) : 0;
    const unsigned day = in.skip("-") ? in.number(2, 31) : 0;
    const std::chrono::year_month_day date{std::chrono::year(year), std::chrono::month(month), std::chrono::day(day)};
    if (year < 1000 || !date.ok()) return std::nullopt;
    IsoTime time{.day = static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count())};
    if (in.skip("T ")) {
        time.seconds = 3600 * in.number(2, 24);
        if (in.skip(":")) time.seconds += 60 * in.number(2, 59);
        if (in.skip(":")) time.seconds += in.number(2, 60);
        double unit = in.skip(".,") ? 0.1 : 0;
        for (; unit > 0 && in.rest.find_first_of("0123456789") == 0; unit /= 10) time.seconds += unit * in.number(1, 9);
        in.skip(" ");
        const int east = in.skip("+") ? 1 : in.skip("-") ? -1 : 0;
        if (east != 0) time.seconds -= east * 3600 * in.number(2, 14);
        if (east != 0 && (in.skip(":") || !in.rest.empty())) time.seconds -= east * 60 * in.number(2, 59);
        if (in.rest == "Z" || in.rest == "UTC") in.rest = {};
    }
    return in.failed || !in.rest.empty() ? std::nullopt : std::optional(time);
}

/// Numbers stay, and ISO dates become days, with the time of day as a fraction if `with_clock`. Other texts stay too.
std::vector<double> numbers_and_dates(const RawColumn& column, bool with_clock) {
    constexpr double seconds_a_day = 86'400;
    std::vector<std::optional<IsoTime>> times(column.texts.size());
    std::transform(column.texts.begin(), column.texts.end(), times.begin(), iso_time);
    std::vector<double> values = column.cells;
    // SPSS counts its dates in seconds.
    const auto midnight = [](double cell) { return !is_number(cell) || std::fmod(cell, seconds_a_day) == 0; };
    const bool in_seconds = column.declared == Declared::date && std::ranges::all_of(values, midnight);
    for (double& value : values) {
        if (is_number(value) && in_seconds) value /= seconds_a_day;
        if (is_number(value) && column.declared == Declared::factor) {
            // A factor's numbers are only the places of its levels.
            const std::string label = column.label(value);
            const auto number = spelt_number(label);
            const auto time = iso_time(label);
            value = number ? number->value
                    : time ? time->day + (with_clock ? time->seconds / seconds_a_day : 0)
                           : text_cell(0);
        } else if (is_text(value) && times[text_index(value)]) {
            const IsoTime time = *times[text_index(value)];
            value = time.day + (with_clock ? time.seconds / seconds_a_day : 0);
        }
    }
    return values;
}

/// Each row's label as a number, in the order in which the labels first occur.
std::vector<double> numbered_labels(const RawColumn& column) {
    std::map<int, double> numbers;
    std::vector<double> values;
    for (const int label : cell_indices(column, distinct_cells(column))) {
        values.push_back(label < 0 ? missing_cell : numbers.try_emplace(label, numbers.size()).first->second);
    }
    return values;
}

void require_all(const RawTable& table, const RawColumn& column, const std::vector<double>& values,
                 bool (*is_wrong)(double), std::string_view option, std::string_view wanted) {
    const auto wrong = std::find_if(values.begin(), values.end(), is_wrong);
    if (wrong == values.end()) return;
    const std::size_t row = wrong - values.begin();
    throw InputError(fmt::format("{}: column '{}' holds {} in {}, but {} takes {}. Correct it, or name another column.",
                                 table.file, column.name, excerpt(column.label(column.cells[row])), table.place(row),
                                 option, wanted));
}

/// A row without a person, or one that --where left out, may be anybody's, so it leaves a gap in every series.
std::vector<double> positions_by_person(const RawTable& table, const std::vector<double>& people) {
    const std::size_t rows = table.rows();
    std::map<double, double> earlier;
    double unknown = 0;
    std::vector<double> positions(rows);
    for (std::size_t row = 0; row < rows; ++row) {
        const double person = people.empty() ? 0 : people[row];
        positions[row] = is_number(person) ? unknown + earlier[person]++ : unknown++;
        positions[row] += static_cast<double>(table.file_row(row) - row);
    }
    return positions;
}

std::vector<double> ranks_in_time(const Occasions& when) {
    std::vector<std::size_t> order(when.place.size());
    std::iota(order.begin(), order.end(), 0);
    const auto key = [&](std::size_t row) { return std::pair(when.day.empty() ? 0 : when.day[row], when.place[row]); };
    std::erase_if(order, [&](std::size_t row) { return !is_number(key(row).first + key(row).second); });
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
    std::vector<double> ranks(when.place.size(), missing_cell);
    for (std::size_t rank = 0; rank < order.size(); ++rank) ranks[order[rank]] = static_cast<double>(rank);
    return ranks;
}

}  // namespace

std::vector<std::pair<const char*, std::string>> OccasionColumns::given() const {
    std::vector<std::pair<const char*, std::string>> all{
        {"--person", person}, {"--day", day}, {"--beep", beep}, {"--time", time}};
    std::erase_if(all, [](const auto& one) { return one.second.empty(); });
    return all;
}

Occasions read_occasions(const RawTable& table, const OccasionColumns& columns) {
    if (!columns.lagged && !columns.timed && columns.given().empty()) return {};
    const auto column_of = [&](const std::string& name, const char* option) -> const RawColumn& {
        const RawColumn& column = table.columns[find_variable(table.names(), name, option)];
        if (column.is_doubtful()) throw InputError(fmt::format("{}: column '{}' {}.", table.file, name, column.doubt));
        return column;
    };
    Occasions when;
    if (!columns.person.empty()) when.person = numbered_labels(column_of(columns.person, "--person"));
    if (!columns.day.empty()) {
        const RawColumn& column = column_of(columns.day, "--day");
        when.day = numbers_and_dates(column, false);
        if (std::ranges::any_of(when.day, is_text)) when.day = numbered_labels(column);
    }
    if (columns.beep.empty()) {
        when.place = positions_by_person(table, when.person);
    } else {
        const RawColumn& column = column_of(columns.beep, "--beep");
        when.place = numbers_and_dates(column, true);
        const auto is_no_beep = [](double v) { return !is_missing(v) && !(v == std::floor(v) && std::abs(v) < 1e15); };
        require_all(table, column, when.place, is_no_beep, "--beep",
                    "the whole numbers of the prompts, or the dates of a daily diary as in 2024-01-31");
    }
    if (columns.time.empty()) {
        if (columns.timed) when.time = ranks_in_time(when);
    } else {
        const RawColumn& column = column_of(columns.time, "--time");
        when.time = numbers_and_dates(column, true);
        require_all(table, column, when.time, is_text, "--time", "numbers, or dates and times as in 2024-01-31 09:15");
    }
    return when;
}

}  // namespace mnm::input
