#include "report/width.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <numeric>
#include <set>

#include "base/text.hpp"

namespace mnm {
namespace {

constexpr std::string_view ellipsis = "...";

bool continues_letter(char byte) {
    return (byte & 0xC0) == 0x80;
}

/// Whole letters from the start, or from the end, that take at most that width.
std::string_view end_of(std::string_view text, std::size_t width, bool start) {
    for (std::size_t bytes = std::min(text.size(), 4 * width);; --bytes) {
        const std::size_t at = start ? bytes : text.size() - bytes;
        const std::string_view part = start ? text.substr(0, at) : text.substr(at);
        if (bytes == 0 || ((at == text.size() || !continues_letter(text[at])) && display_width(part) <= width)) {
            return part;
        }
    }
}

/// Short forms of the names. Those that would look alike show the place where they differ instead of their ends.
std::map<std::string, std::string> short_forms(const std::set<std::string>& names, std::size_t width) {
    const std::size_t room = width - ellipsis.size();
    std::map<std::string, std::vector<std::string>> sharing;
    for (const std::string& name : names) {
        const bool fits = display_width(name) <= width;
        const std::size_t tail =
            name.starts_with('\'') ? 0 : room / 2;  // A list of quoted values is read from its start.
        sharing[fits ? name
                     : fmt::format("{}{}{}", end_of(name, room - tail, true), ellipsis, end_of(name, tail, false))]
            .push_back(name);
    }
    std::map<std::string, std::string> forms;
    for (const auto& [form, alike] : sharing) {
        for (const std::string& name : alike) {
            std::size_t at = 0;
            for (const std::string& other : alike) {
                if (other == name) continue;
                at = std::max<std::size_t>(at, std::ranges::mismatch(name, other).in1 - name.begin());
            }
            for (std::size_t back = 0; at > 0 && back < room / 3 && name[at - 1] != ' '; ++back) --at;
            while (at > 0 && continues_letter(name[at])) --at;
            const std::string_view rest = end_of(std::string_view(name).substr(at), room - ellipsis.size(), true);
            forms[name] =
                at == 0 || form.ends_with(ellipsis) || name == form ? form : fmt::format("{0}{1}{0}", ellipsis, rest);
        }
    }
    return forms;
}

/// The two or three names of an effect or a product, and what joins them; else the text alone.
std::pair<std::vector<std::string>, std::string_view> names_within(std::string_view text) {
    for (const std::string_view link : {" - ", " x "}) {
        std::vector<std::string> names;
        std::size_t start = 0;
        for (std::size_t at = 0; (at = text.find(link, start)) != std::string_view::npos; start = at + link.size()) {
            names.emplace_back(text.substr(start, at - start));
        }
        names.emplace_back(text.substr(start));
        if ((names.size() == 2 || names.size() == 3) && !text.starts_with('\'')) return {names, link};
    }
    return {{std::string(text)}, ""};
}

void narrow_column(std::vector<std::string>& texts, std::size_t width) {
    std::map<std::size_t, std::set<std::string>> names;  // By how many share a text.
    for (const std::string& text : texts) {
        const std::vector<std::string> parts = names_within(text).first;
        names[parts.size()].insert(parts.begin(), parts.end());
    }
    std::map<std::size_t, std::map<std::string, std::string>> forms;
    for (const auto& [count, all] : names) forms[count] = short_forms(all, (width - 3 * (count - 1)) / count);
    for (std::string& text : texts) {
        if (display_width(text) <= width) continue;
        auto [parts, link] = names_within(text);
        for (std::string& part : parts) part = forms[parts.size()][part];
        text = join(parts, link);
    }
}

}  // namespace

std::size_t display_width(std::string_view text) {
    // fmt knows which characters are wide; combining accents take no room.
    const std::size_t room = 2 * text.size() + 1;
    std::size_t width = room - (fmt::formatted_size("{:<{}}", text, room) - text.size());
    for (std::size_t i = 0; i + 1 < text.size(); ++i) {
        const int pair = static_cast<unsigned char>(text[i]) << 8 | static_cast<unsigned char>(text[i + 1]);
        if (pair >= 0xCC80 && pair <= 0xCDAF && width > 0) --width;  // U+0300 to U+036F.
    }
    return width;
}

std::size_t terminal_width() {
    const char* variable = std::getenv("COLUMNS");
    if (const long given = variable == nullptr ? 0 : std::strtol(variable, nullptr, 10); given > 0) return given;
    winsize size{};
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 120;
}

void fit_to_width(std::vector<std::vector<std::string>>& columns, std::size_t width) {
    constexpr std::size_t narrowest = 33;
    std::vector<std::size_t> widths(columns.size());
    for (std::size_t j = 0; j < columns.size(); ++j) {
        if (columns[j].front().empty()) continue;
        for (const std::string& text : columns[j]) widths[j] = std::max(widths[j], display_width(text));
    }
    const auto total = [&](std::size_t limit) {
        return std::accumulate(widths.begin(), widths.end(), std::size_t{0},
                               [&](std::size_t sum, std::size_t each) { return sum + 2 + std::min(each, limit); });
    };
    std::size_t limit = widths.empty() ? 0 : std::min(width, std::ranges::max(widths));
    while (limit > narrowest && total(limit) > width) --limit;
    limit = std::max(limit, narrowest);
    for (std::size_t j = 0; j < columns.size(); ++j) {
        if (widths[j] > limit) narrow_column(columns[j], limit);
    }
}

}  // namespace mnm
