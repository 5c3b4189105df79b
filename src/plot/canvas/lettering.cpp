#include "plot/canvas/lettering.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.hpp"

namespace mnm::plot {
namespace {

constexpr char32_t replacement = 0xFFFD;

/// Removes the first character from `text`, which must not be empty.
char32_t take_character(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    text.remove_prefix(1);
    if (lead < 0x80) return lead;
    const std::size_t more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < more) return replacement;
    char32_t code = lead & (0x3FU >> more);
    for (std::size_t i = 0; i < more; ++i) {
        const auto next = static_cast<unsigned char>(text[i]);
        if ((next & 0xC0U) != 0x80) return replacement;
        code = code << 6U | (next & 0x3FU);
    }
    text.remove_prefix(more);
    constexpr std::array<char32_t, 4> smallest = {0, 0x80, 0x800, 0x10000};
    return code < smallest[more] ? replacement : code;
}

bool allowed_in_xml(char32_t code) {
    return (code >= 0x20 && code < 0xD800) || (code >= 0xE000 && code < replacement) ||
           (code >= 0x10000 && code <= 0x10FFFF);
}

/// In hundredths of the font's size.
int character_width(char32_t code) {
    static constexpr std::array<int, 95> ascii = {
        32, 40, 46, 84, 64, 95, 78, 27, 39,  39, 50, 84, 32, 36, 32, 34, 64, 64, 64, 64, 64, 64, 64, 64,
        64, 64, 34, 34, 84, 84, 84, 53, 100, 68, 69, 70, 77, 63, 58, 77, 75, 29, 29, 66, 56, 86, 75, 79,
        60, 79, 69, 63, 61, 73, 68, 99, 69,  61, 69, 39, 34, 39, 84, 50, 50, 61, 63, 55, 63, 62, 35, 63,
        63, 28, 28, 58, 28, 97, 63, 61, 63,  63, 41, 52, 39, 63, 59, 82, 59, 59, 52, 64, 34, 64, 84};
    if (code >= 32 && code < 127) return ascii[code - 32];
    if (code >= 0x300 && code < 0x370) return 0;  // Combining accents.
    if (code >= 0x1F000) return 128;              // Emoji.
    if (code == U'–') return 50;
    if (code == U'−') return 84;
    return code >= 0x1100 ? 100 : 76;
}

/// Removes as much from the start of a word as fits, up to an underscore or a hyphen if there is one.
std::string_view take_piece(std::string_view& word, double size, double width) {
    std::size_t fitting = 0;
    for (std::string_view rest = word; !rest.empty();) {
        take_character(rest);
        const std::size_t taken = word.size() - rest.size();
        if (fitting > 0 && text_width(word.substr(0, taken), size) > width) break;
        fitting = taken;
    }
    const std::size_t joint = word.substr(0, fitting).find_last_of("_-");
    const bool at_joint = fitting < word.size() && joint != std::string_view::npos && joint > fitting / 3;
    const std::string_view piece = word.substr(0, at_joint ? joint + 1 : fitting);
    word.remove_prefix(piece.size());
    return piece;
}

}  // namespace

std::string escaped(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const char* const start = text.data();
        const char32_t code = take_character(text);
        if (code == '&') {
            result += "&amp;";
        } else if (code == '<') {
            result += "&lt;";
        } else if (code == '>') {
            result += "&gt;";
        } else if (code == '"' || code == '\t' || code == '\n' || code == '\r') {
            result += fmt::format("&#{};", static_cast<int>(code));
        } else if (allowed_in_xml(code)) {
            result.append(start, text.data());
        } else {
            result += "\uFFFD";
        }
    }
    return result;
}

double text_width(std::string_view text, double size) {
    int width = 0;
    while (!text.empty()) width += character_width(take_character(text));
    return width * size / 100;
}

std::vector<std::string> wrapped(std::string_view text, double size, double width) {
    const double longest_word = std::max(width, 15 * size);
    std::vector<std::string> lines;
    for (const std::string& word : split(text, ' ')) {
        if (lines.empty() || text_width(lines.back() + ' ' + word, size) > width) {
            std::string_view rest = word;
            lines.emplace_back(take_piece(rest, size, longest_word));
            while (!rest.empty()) lines.emplace_back(take_piece(rest, size, longest_word));
        } else {
            lines.back() += ' ' + word;
        }
    }
    return lines;
}

std::string with_true_minus(std::string number) {
    if (number.front() != '-') return number;
    number.erase(0, 1);
    return number.find_first_of("123456789") == std::string::npos ? number : "−" + number;
}

std::string decimal_text(double value, int decimals) {
    return with_true_minus(fmt::format("{:.{}f}", value, decimals));
}

std::string short_text(double value) {
    if (std::abs(value) < 1e-12) return "0";  // What rounding leaves of the mean of standardised data.
    return std::abs(value) >= 100 ? decimal_text(value, 0) : with_true_minus(fmt::format("{:.3g}", value));
}

std::string p_value_text(double p_value) {
    return number_text(p_value, {"", NumberStyle::p_value});
}

std::string p_phrase(std::string_view name, double p_value) {
    const std::string text = p_value_text(p_value);
    return fmt::format("{} {}{}", name, text[0] == '<' ? "" : "= ", text);
}

}  // namespace mnm::plot
