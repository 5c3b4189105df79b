#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "data/dataset.hpp"

/// The order of repeated measures. A *series* is one person's day, or the person, or all rows, as far as the data's
/// `Occasions` name them. A row's *place* in its series is its beep or its position.
namespace mnm {

/// Per row, its person's number from 0. Without people, all rows have 0.
[[nodiscard]] std::vector<int> person_numbers(const Dataset& data);

/// One more than the largest of such numbers.
[[nodiscard]] std::size_t count_numbered(std::span<const int> numbers);

/// Sets `Variable::trait` of the variables and covariates that are constant within every person. Gaps are ignored.
void mark_traits(Dataset& data);

/// The rows in which some variable has a value that is neither a trait nor among the ascending `exogenous` ones. The
/// other rows are missed prompts.
[[nodiscard]] std::vector<std::size_t> answered_prompts(const Dataset& data, std::span<const int> exogenous = {});

/// Finds rows by their series and place. It takes O(n log n) time to build, and O(lag) to ask.
class Places {
public:
    /// In place of a row: its series has none so far back, or none at just that place.
    static constexpr std::size_t too_early = static_cast<std::size_t>(-2);
    static constexpr std::size_t missed = static_cast<std::size_t>(-1);

    explicit Places(const Dataset& data);

    /// Whether another row has the same series and place.
    [[nodiscard]] bool is_shared(std::size_t row) const;
    /// The row that lies `lag` places before this one.
    [[nodiscard]] std::size_t before(std::size_t row, double lag) const;
    /// The row's rank by person, day and place.
    [[nodiscard]] std::size_t rank(std::size_t row) const { return ranks_[row]; }

private:
    struct Entry {
        double person = 0;
        double day = 0;
        double place = 0;
        std::size_t row = 0;

        auto operator<=>(const Entry&) const = default;
        [[nodiscard]] bool in_series_of(const Entry& other) const { return person == other.person && day == other.day; }
    };

    std::vector<Entry> entries_;  ///< Sorted.
    std::vector<std::size_t> ranks_;
};

/// Per row, the number from 0 of its nearly independent unit, which resampling and folds keep whole. Of several people,
/// the units are the people. One person's D days form blocks of D^(1/3) days in a row, the usual rate for a block
/// bootstrap. Without days, n rows form blocks of n^(1/3), but of at least ten times the largest lag, as a block's
/// first rows lose their predecessors when it is drawn.
[[nodiscard]] std::vector<int> independent_units(const Dataset& data, int largest_lag);

/// As `take_rows`, for the rows of whole units, each unit's in ascending order. A unit that was drawn twice counts as
/// two people, or as two stretches of days, so that no lag leads from one draw into another.
[[nodiscard]] Dataset take_units(const Dataset& data, std::span<const std::size_t> rows, std::span<const int> units);

}  // namespace mnm
