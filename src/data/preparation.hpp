#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "base/words.hpp"

namespace mnm {

/// Something that was done to a file's table before the fit, and is done again to new rows.
struct PreparationStep {
    enum class Kind {
        rename,   ///< `words` holds the column's former name.
        missing,  ///< `words` are codes for missing values; without a `column`, in all columns.
        answers,  ///< `words` become the scores 1, 2, ...
        ordered,  ///< Answers such as "4 - Agree" become their numbers.
        mean,     ///< Of the items in `words`. One with a finite entry in `numbers` is subtracted from that entry.
        where,    ///< `words` holds a comparison, such as ">=", and a value.
    };

    Kind kind = Kind::rename;
    std::string column;
    std::vector<std::string> words;
    std::vector<double> numbers;

    void fields(auto& visit) { visit(kind, column, words, numbers); }
};

inline constexpr Words<PreparationStep::Kind, 6> step_words{
    {"rename", "missing", "answers", "ordered", "mean", "where"}};

/// Whether it has the words and numbers that its kind needs.
[[nodiscard]] bool is_whole_step(const PreparationStep& step);

/// The steps that bear on the results, as phrases that can follow "We": "kept the rows with age >= 18". Like steps
/// share a phrase, which names at most that many of their columns.
[[nodiscard]] std::vector<std::string> describe_preparation(const std::vector<PreparationStep>& steps,
                                                            std::size_t shown);

}  // namespace mnm
