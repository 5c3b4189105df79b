#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "input/stream/source.hpp"
#include "input/table/header.hpp"

namespace mnm::input {

class TableBuilder;

/// Cuts delimited text into fields, through a buffer that stays in the cache. Lines end in LF, CR LF or CR. A plain
/// number is parsed where it lies; any other field is copied first.
class Scanner {
public:
    /// A space as separator stands for any run of spaces and tabs.
    Scanner(Source& source, char separator);

    void skip_lines(std::size_t count);
    /// Adds records until the sample is full or the text ends.
    void fill(Sample& sample);
    /// Adds all remaining rows.
    void fill(TableBuilder& table);

    [[nodiscard]] std::size_t bytes_scanned() const { return bytes_read_ - (end_ - at_); }

private:
    static constexpr int end_of_text = -1;

    [[nodiscard]] int peek() { return at_ < end_ || refill() ? static_cast<unsigned char>(*at_) : end_of_text; }
    [[nodiscard]] bool refill();
    [[nodiscard]] bool separates(int letter) const {
        return letter == separator_ || (separator_ == ' ' && letter == '\t');
    }
    void skip_spaces();
    /// Passes a line end if one comes next.
    bool end_line();
    /// Passes the separator after a field; false if the record ends instead.
    [[nodiscard]] bool next_field();
    [[nodiscard]] bool plain_number(char mark, double& value);
    [[nodiscard]] std::string_view text_field();
    void quoted_part();

    Source& source_;
    char separator_;
    std::vector<char> buffer_;
    const char* at_ = nullptr;
    const char* end_ = nullptr;
    std::size_t bytes_read_ = 0;
    std::size_t line_ = 1;
    std::string field_;
};

}  // namespace mnm::input
