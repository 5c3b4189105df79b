#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "input/table/raw_table.hpp"

namespace mnm::input {

/// How a file's decimal mark is decided.
struct DecimalRule {
    std::optional<char> given;
    char usual = '.';            ///< Wins a tie.
    bool points_certain = true;  ///< Whether 1.234 needs no proof, as between commas.
};

/// Collects a column's cells. Every reader passes its texts through here, so they mean the same in every format.
class ColumnBuilder {
public:
    RawColumn column;

    /// Any NaN is missing, and infinity is a stray word.
    void add_number(double value) {
        if (std::isfinite(value)) {
            column.cells.push_back(value);
        } else {
            add_text(std::isnan(value) ? "" : value > 0 ? "Inf" : "-Inf");
        }
    }
    /// A number with either decimal mark, a missing value or a word.
    void add_text(std::string_view text);

    /// A mark that this column has shown to be decimal; numbers with it may be given to `add_number`. Until then, a
    /// character that no number has.
    [[nodiscard]] char proven_mark() const { return proven_mark_; }

    /// Moves the columns into the table. Decides the file's decimal mark, which it returns, and casts doubt on the
    /// columns that contradict it or leave it open.
    static char finish(std::vector<ColumnBuilder>& builders, const DecimalRule& rule, RawTable& table);

private:
    /// The numbers seen with one mark. They are counted only until one of them proves it to be decimal.
    struct MarkUse {
        std::size_t count = 0;
        bool proven = false;
        std::size_t first_row = 0;
        std::string first_text;
    };
    struct TextHash : std::hash<std::string_view> {
        using is_transparent = void;
    };

    [[nodiscard]] MarkUse& use_of(char mark) { return marks_[mark == ',' ? 1 : 0]; }
    [[nodiscard]] std::string doubt(std::optional<char> decimal, const DecimalRule& rule, const RawTable& table);

    char proven_mark_ = '\x7f';
    std::array<MarkUse, 2> marks_;
    std::unordered_map<std::string, std::size_t, TextHash, std::equal_to<>> indices_;
};

}  // namespace mnm::input
