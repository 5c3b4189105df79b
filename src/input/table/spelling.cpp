#include "input/table/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>

#include "input/stream/encoding.hpp"

namespace mnm::input {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

bool only_digits(std::string_view text) {
    return !text.empty() && text.find_first_not_of(decimal_digits) == std::string_view::npos;
}

bool drop_prefix(std::string_view& text, std::string_view prefix) {
    if (!text.starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    return true;
}

bool drop_suffix(std::string_view& text, std::string_view suffix) {
    if (!text.ends_with(suffix)) return false;
    text.remove_suffix(suffix.size());
    return true;
}

/// Each run of digits as 9, and each month's name as M.
std::string outline(std::string_view text) {
    constexpr std::array months{"jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"};
    const std::string lower = lower_case(text);
    std::string shape;
    for (std::size_t i = 0; i < lower.size();) {
        const std::string_view rest = std::string_view(lower).substr(i);
        const bool month = std::any_of(months.begin(), months.end(), [&](auto name) { return rest.starts_with(name); });
        const bool digit = only_digits(rest.substr(0, 1));
        shape += digit ? '9' : month ? 'M' : rest.front();
        i = digit   ? lower.find_first_not_of(decimal_digits, i)
            : month ? lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz", i)
                    : i + 1;
    }
    return shape;
}

/// The whole number and the words of a numbered answer. A range such as "1-2 days" is none.
std::optional<std::pair<double, std::string_view>> numbered_answer(std::string_view text) {
    std::string_view number;
    std::string_view words;
    if (const std::size_t open = text.rfind('('); text.ends_with(')') && open != std::string_view::npos && open > 0 &&
                                                  spelt_number(text.substr(open + 1, text.size() - open - 2))) {
        number = text.substr(open + 1, text.size() - open - 2);
        words = trimmed(text.substr(0, open));
    } else {
        if (!drop_prefix(text, "(")) drop_prefix(text, "[");
        number = text.substr(0, text.find_first_not_of(decimal_digits, 1));
        words = text.substr(number.size());
        const std::size_t length = words.size();
        const auto drop_sign = [&](std::string_view sign) { return drop_prefix(words, sign); };
        constexpr std::array<std::string_view, 9> signs{" ", "-", "\u2013", "=", ":", ".", ")", "]", "("};
        bool marked = false;
        for (std::string_view before = words; std::ranges::any_of(signs, drop_sign); before = words) {
            marked = marked || before.front() != ' ';
        }
        // "4 Agree" is numbered, and "4 years" is a quantity.
        if (words.size() == length || words.empty() || (!marked && words[0] >= 'a' && words[0] <= 'z')) return {};
        if (only_digits(words.substr(0, 1))) return std::nullopt;
    }
    const auto spelt = spelt_number(number);
    if (!spelt || spelt->mark != 0) return std::nullopt;
    return std::pair(spelt->value, words);
}

}  // namespace

std::optional<SpeltNumber> spelt_number(std::string_view text) {
    // The no-break space of Windows-1252, which `trimmed` cannot tell from the end of a UTF-8 letter.
    while (drop_suffix(text, "\xA0") || drop_prefix(text, "\xA0")) text = trimmed(text);
    const bool negative = drop_prefix(text, "-") || drop_prefix(text, "\u2212") || drop_prefix(text, "\u2013");
    if (!negative) drop_prefix(text, "+");
    if (text.empty() || text.ends_with(',') || !(only_digits(text.substr(0, 1)) || text[0] == '.' || text[0] == ',')) {
        return std::nullopt;
    }
    SpeltNumber number;
    std::string pointed;
    if (const std::size_t at = text.find_first_of(".,"); at != std::string_view::npos) {
        number.mark = text[at];
        number.grouped =
            at >= 1 && at <= 3 && text[0] != '0' && text.size() == at + 4 && only_digits(text.substr(at + 1));
        if (number.mark == ',') {
            pointed = text;
            pointed[at] = '.';
            text = pointed;
        }
    }
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number.value);
    if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
    if (negative) number.value = -number.value;
    return number;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::array<std::string_view, 9> spaces{" ",      "\t",     "\r",     "\n",    "\x1a",
                                                     "\u00A0", "\u202F", "\u200B", "\uFEFF"};
    const auto plain = [](char letter) { return letter > ' ' && letter <= '~'; };
    for (bool again = true; again && !text.empty() && !(plain(text.front()) && plain(text.back()));) {
        again = false;
        for (const std::string_view space : spaces)
            again = drop_prefix(text, space) || drop_suffix(text, space) || again;
    }
    return text;
}

bool spells_missing(std::string_view text) {
    constexpr std::array<std::string_view, 10> spellings{"",    "NA", "NaN",    "nan",  "-nan",
                                                         "NAN", ".",  "#NULL!", "#N/A", "\xA0"};
    return std::find(spellings.begin(), spellings.end(), text) != spellings.end();
}

bool spells_date(std::string_view text) {
    constexpr std::array<std::string_view, 11> shapes{"9-9-9", "9/9/9",  "9.9.9",  "9. 9. 9", "9:9", "9-M",
                                                      "9 M 9", "9. M 9", "M 9, 9", "M 9 9",   "9M9"};
    const std::string shape = outline(text.substr(0, 40));
    if (shape == "9.9.9.9") return false;  // An IP address.
    return std::any_of(shapes.begin(), shapes.end(), [&](std::string_view start) { return shape.starts_with(start); });
}

bool spells_quantity(std::string_view text) {
    drop_prefix(text, "-");
    return text.find_first_of(decimal_digits) != std::string_view::npos &&
           text.find_first_not_of("0123456789.,' %$()€£\u00A0\u202F") == std::string_view::npos;
}

bool spells_ticks(std::string_view text) {
    const std::size_t sign = text.find_first_of(",;|");
    if (sign == std::string_view::npos) return false;
    return std::ranges::all_of(split(text, text[sign]), [](const std::string& part) {
        return only_digits(trimmed(part)) && trimmed(part).size() <= 2;
    });
}

std::string answer_key(std::string_view text) {
    std::string key;
    for (text = trimmed(text); !text.empty();) {
        if (drop_prefix(text, "\u2019") || drop_prefix(text, "\u00B4") || drop_prefix(text, "`")) {
            key += '\'';
        } else if (drop_prefix(text, " ") || drop_prefix(text, "\u00A0")) {
            if (!key.ends_with(' ')) key += ' ';
        } else {
            key += text.front();
            text.remove_prefix(1);
        }
    }
    return lower_case(key);
}

std::optional<double> answer_number(std::string_view text) {
    if (const auto plain = spelt_number(text)) return plain->value;
    const auto answer = numbered_answer(text);
    return answer ? std::optional(answer->first) : std::nullopt;
}

std::string_view answer_wording(std::string_view text) {
    const auto answer = numbered_answer(text);
    return answer ? answer->second : text;
}

bool marks_gap(std::string_view text) {
    constexpr std::array<std::string_view, 18> marks{"n/a",     "na",    "n.a.",  "n.a",    "<na>",   "null",
                                                     "missing", "?",     "-",     "--",     "\u2013", "#div/0!",
                                                     "#value!", "#num!", "#ref!", "#name?", "inf",    "-inf"};
    return std::ranges::count(marks, lower_case(text)) > 0;
}

bool means_no_answer(std::string_view text) {
    constexpr std::array<std::string_view, 53> starts{
        "don't know",    "dont know",      "do not know",         "can't choose",     "cannot choose",
        "can't say",     "cannot say",     "can't tell",          "cannot judge",     "can't judge",
        "don't want to", "do not want to", "no opinion",          "unknown",          "refus",
        "declined",      "missing",        "not applicable",      "inapplicable",     "no answer",
        "no response",   "not answered",   "not asked",           "not stated",       "not available",
        "skipped",       "prefer not",     "rather not",          "would rather not", "n/a",
        "weiß nicht",    "weiss nicht",    "weiß ich nicht",      "kann ich nicht",   "keine angabe",
        "keine antwort", "verweigert",     "nicht beantwortet",   "weet niet",        "weet ik niet",
        "geen antwoord", "geen mening",    "niet van toepassing", "wil niet zeggen",  "ne sait pas",
        "ne sais pas",   "je ne sais pas", "sans réponse",        "no sabe",          "no sé",
        "no contesta",   "non so",         "non risponde"};
    const std::string key = answer_key(answer_wording(text));
    const std::string_view rest = std::string_view(key).substr(key.starts_with("i ") ? 2 : 0);
    // "Does not apply at all" is the end of a scale.
    return marks_gap(text) || key == "does not apply" || key == "dk" ||
           std::ranges::any_of(starts, [&](std::string_view start) { return rest.starts_with(start); });
}

std::string excerpt(std::string_view text) {
    std::size_t length = std::min<std::size_t>(text.size(), 40);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
    const std::string_view start = text.substr(0, length);
    std::string shown = is_utf8(start) ? std::string(start) : to_utf8(start, "WINDOWS-1252");
    std::replace_if(
        shown.begin(), shown.end(), [](unsigned char byte) { return std::iscntrl(byte) != 0; }, ' ');
    return fmt::format("'{}{}'", shown, length < text.size() ? "..." : "");
}

}  // namespace mnm::input
