#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

/// R's binary serialisation, versions 2 and 3, as saveRDS and save write it ("Serialization Formats" in R Internals).
///
/// The format gives no object's size in bytes, so reaching a data frame means walking through all that precedes it:
/// fitted models, environments, byte code. librdata, the only packaged C reader, stops at those and at most of the
/// compact vectors of R 3.5 and later. Nothing is evaluated. Time and memory are linear in the file's size.
namespace mnm::input {

/// A vector or a list. Functions, environments and the like are `other`, and their content is not kept.
struct RValue {
    enum class Kind { other, logical, integer, real, sequence, text, list };

    Kind kind = Kind::other;
    std::size_t size = 0;
    std::string tag;                 ///< The name of an attribute, of a workspace's object or of a symbol.
    std::string_view bytes;          ///< The numbers, still in the file.
    double first = 0;                ///< A sequence such as 1:n is not written out.
    double step = 0;                 ///< Likewise.
    std::vector<std::string> texts;  ///< With "NA" for a missing one.
    std::vector<RValue> items;       ///< Of a list.
    std::vector<RValue> attributes;

    [[nodiscard]] bool is_numeric() const { return kind != Kind::other && kind != Kind::text && kind != Kind::list; }
    /// NaN for NA, for what is no number, and beyond the end.
    [[nodiscard]] double number(std::size_t i) const;
    /// A text, or a number spelt out, since R stores as.character(x) as x. Empty beyond the end.
    [[nodiscard]] std::string text(std::size_t i) const;
    /// An empty `other` if there is none.
    [[nodiscard]] const RValue& attribute(std::string_view name) const;
    [[nodiscard]] bool inherits(std::string_view class_name) const;
};

/// The objects of a workspace, or the one object of an .rds file, which has no tag. They view the `content`. Texts
/// that are not UTF-8 are converted from `encoding`, or else from the one that the file names.
[[nodiscard]] std::vector<RValue> read_r_values(std::string_view content, const std::string& encoding);

[[noreturn]] void refuse_damaged_r_file();

}  // namespace mnm::input
