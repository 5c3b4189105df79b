#include "data/names.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <cctype>
#include <charconv>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mnm {
namespace {

std::optional<int> exact_name(const std::vector<std::string>& names, std::string_view name) {
    const auto found = std::find(names.begin(), names.end(), name);
    return found == names.end() ? std::nullopt : std::optional<int>(found - names.begin());
}

/// The only name that is this code followed by a question, as LimeSurvey writes them: "mood[A1]. How often ...".
std::optional<int> name_with_code(const std::vector<std::string>& names, std::string_view code) {
    const auto has_code = [start = std::string(code) + ". "](const std::string& name) {
        return name.starts_with(start);
    };
    if (std::count_if(names.begin(), names.end(), has_code) != 1) return std::nullopt;
    return static_cast<int>(std::find_if(names.begin(), names.end(), has_code) - names.begin());
}

[[noreturn]] void refuse_name(const std::vector<std::string>& names, std::string_view name, std::string_view option) {
    std::string hint = suggestion(name, names);
    if (!name.empty() && name.find_first_not_of("0123456789") == std::string_view::npos) {
        hint = fmt::format(" Numbers run from 1 to {}.", names.size());
    } else if (hint.empty()) {
        hint = fmt::format(" The names are {}.", first_few(names, 12));
    }
    throw InputError(fmt::format("{}{}there is no variable '{}'.{}", option, option.empty() ? "" : ": ", name, hint));
}

std::vector<int> names_in_range(const std::vector<std::string>& names, std::string_view item, std::string_view option) {
    for (std::size_t at = 0; (at = item.find_first_of(":-", at + 1)) != std::string_view::npos;) {
        const auto first = lookup_name(names, item.substr(0, at));
        const auto last = lookup_name(names, item.substr(at + 1));
        if (!first || !last) continue;
        if (*first > *last) {
            throw InputError(fmt::format("{}: the range '{}' runs backwards, as '{}' comes after '{}'. Swap its ends.",
                                         option, item, names[*first], names[*last]));
        }
        std::vector<int> range;
        for (int i = *first; i <= *last; ++i) range.push_back(i);
        return range;
    }
    if (const std::size_t colon = item.find(':'); colon != std::string_view::npos) {
        const std::string_view first = item.substr(0, colon);
        refuse_name(names, lookup_name(names, first) ? item.substr(colon + 1) : first, option);
    }
    refuse_name(names, item, option);
}

std::vector<int> names_matching(const std::vector<std::string>& names, const std::string& item,
                                std::string_view option) {
    std::string pattern;
    for (const char letter : item) {
        if (letter == '[' || letter == '\\') pattern += '\\';
        pattern += letter;
    }
    std::vector<int> matches;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (fnmatch(pattern.c_str(), names[i].c_str(), 0) == 0) matches.push_back(static_cast<int>(i));
    }
    if (matches.empty()) refuse_name(names, item, option);
    return matches;
}

/// The list's items; parts that together spell a name stay together.
std::vector<std::string> list_items(const std::vector<std::string>& names, std::string_view list) {
    std::vector<std::string> items;
    while (!list.empty()) {
        std::size_t length = std::min(list.find(','), list.size());
        for (const std::string& name : names) {
            if (name.size() > length && list.starts_with(name) &&
                (name.size() == list.size() || list[name.size()] == ',')) {
                length = name.size();
            }
        }
        std::string_view item = list.substr(0, length);
        while (item.ends_with(' ') && !exact_name(names, item)) item.remove_suffix(1);
        if (!item.empty()) items.emplace_back(item);
        list.remove_prefix(std::min(list.find_first_not_of(' ', length + 1), list.size()));
    }
    return items;
}

}  // namespace

std::vector<std::string> names_of(const std::vector<Variable>& variables) {
    std::vector<std::string> names;
    names.reserve(variables.size());
    for (const Variable& variable : variables) names.push_back(variable.name);
    return names;
}

std::vector<std::string> names_of(const std::vector<Column>& columns) {
    std::vector<std::string> names;
    names.reserve(columns.size());
    for (const Column& column : columns) names.push_back(column.variable.name);
    return names;
}

std::optional<int> lookup_name(const std::vector<std::string>& names, std::string_view name) {
    if (const auto index = exact_name(names, name)) return index;
    std::size_t number = 0;
    const char* end = name.data() + name.size();
    if (std::from_chars(name.data(), end, number).ptr != end) return name_with_code(names, name);
    if (number < 1 || number > names.size()) return {};
    return static_cast<int>(number - 1);
}

int find_variable(const std::vector<std::string>& names, std::string_view name, std::string_view option) {
    if (const auto index = lookup_name(names, name)) return *index;
    refuse_name(names, name, option);
}

int find_variable(const std::vector<Variable>& variables, std::string_view name, std::string_view option) {
    return find_variable(names_of(variables), name, option);
}

std::vector<int> find_variables(const std::vector<std::string>& names, std::string_view list, std::string_view option) {
    std::vector<int> found;
    std::vector<bool> taken(names.size());
    for (const std::string& item : list_items(names, list)) {
        const auto single = lookup_name(names, item);
        const bool pattern = item.find_first_of("*?") != std::string::npos;
        for (const int index : single    ? std::vector{*single}
                               : pattern ? names_matching(names, item, option)
                                         : names_in_range(names, item, option)) {
            if (!taken[index]) found.push_back(index);
            taken[index] = true;
        }
    }
    if (found.empty()) throw InputError(fmt::format("{}: the list is empty. Give at least one name.", option));
    return found;
}

std::string first_few(const std::vector<std::string>& items, std::size_t shown) {
    if (items.size() <= shown) return join(items, ", ");
    return fmt::format("{} and {} more", join({items.begin(), items.begin() + shown}, ", "), items.size() - shown);
}

std::string shell_word(std::string_view text) {
    const auto plain = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter >= 0x80 ||
               std::string_view("_-+.,:=/%@").find(letter) != std::string_view::npos;
    };
    if (!text.empty() && std::all_of(text.begin(), text.end(), plain)) return std::string(text);
    return fmt::format("'{}'", join(split(text, '\''), "'\\''"));
}

}  // namespace mnm
