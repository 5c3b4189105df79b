#include "plot/layout/names.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "plot/canvas/lettering.hpp"

namespace mnm::plot {
namespace {

constexpr std::string_view word_ends = " _-./:";
constexpr std::string_view numerals = "0123456789";
constexpr double name_margin = 1;

/// Each with the space or mark that ends it.
std::vector<std::string> words_of(std::string_view name) {
    std::vector<std::string> words;
    while (!name.empty()) {
        name.remove_prefix(
            words.emplace_back(name.substr(0, name.find_first_not_of(word_ends, name.find_first_of(word_ends))))
                .size());
    }
    return words;
}

/// The radius of the circle round these lines, in units of the font's size.
double reach_of(const std::vector<std::string>& lines) {
    double widest = 0;
    for (const std::string& line : lines) widest = std::max(widest, text_width(line, 1));
    return std::hypot(widest, lines.size() == 1 ? 0.5 : 0.7 + name_leading) / 2;
}

/// In one line, unless two are much rounder.
std::vector<std::string> lines_of(const std::string& label) {
    std::vector<std::string> best = {label};
    double least = 0.8 * reach_of(best);
    std::string first;
    for (const std::string& word : words_of(label)) {
        first += word;
        const std::vector lines = {first.substr(0, first.find_last_not_of(' ') + 1), label.substr(first.size())};
        if (reach_of(lines) >= least) continue;
        least = reach_of(lines);
        best = lines;
    }
    return best;
}

/// Takes a letter from the end of a word, before any number, and marks the gap with a full stop. Returns false if
/// the word is short already.
bool clip(std::string& word) {
    const std::size_t end = word.find_last_not_of(std::string(word_ends).append(numerals)) + 1;
    if (text_width(std::string_view(word).substr(0, end), 1) < 2.4) return false;
    std::size_t last = end - 1;
    while (last > 0 && (static_cast<unsigned char>(word[last]) & 0xC0U) == 0x80) --last;  // Within a letter of UTF-8.
    word.replace(last, end - last, end < word.size() && (word[end] == '.' || word[end] == '_') ? "" : ".");
    return true;
}

/// A form of the name within that reach, or nothing.
std::string short_form(const std::string& name, double reach) {
    const auto fits = [&](const std::string& label) { return reach_of(lines_of(label)) <= reach; };
    std::vector<std::string> words = words_of(name);
    std::string code;
    for (std::size_t k = 0; k < 2 && k + 1 < words.size(); ++k) {
        code += words[k];
        if (words[k].find_first_of(numerals) == std::string::npos) continue;
        code.erase(code.find_last_not_of(word_ends) + 1);
        if (fits(code)) return code;
    }
    if (words.size() > 3) return "";  // No part of a sentence stands for the whole.
    while (!fits(join(words, ""))) {
        if (!clip(*std::ranges::max_element(words, {}, [](const std::string& word) { return text_width(word, 1); })))
            return "";
    }
    return join(words, "");
}

}  // namespace

NodeNames fit_names(const Graph& graph, double radius, double font) {
    const double whole_reach = (radius - name_margin) / (0.64 * font);
    const double short_reach = (radius - name_margin) / (0.72 * font);
    NodeNames result{std::vector<NodeName>(graph.nodes.size())};
    std::vector<std::size_t> shortened;
    std::map<std::string, int> uses;
    for (std::size_t v = 0; v < graph.nodes.size(); ++v) {
        const Node& node = graph.nodes[v];
        if (!node.shown) continue;
        std::string& label = result.names[v].label = node.label.empty() ? node.name : node.label;
        if (reach_of(lines_of(label)) > whole_reach) {
            label = short_form(label, short_reach);
            shortened.push_back(v);
        }
        ++uses[label];
    }
    for (const std::size_t v : shortened) {
        std::string& label = result.names[v].label;
        if (!label.empty() && uses[label] == 1) continue;
        label = std::to_string(v + 1);
        while (uses.contains(label)) label.insert(0, "#");
    }

    std::vector<double> reaches = {0};
    for (NodeName& name : result.names) {
        if (!name.label.empty()) reaches.push_back(reach_of(name.lines = lines_of(name.label)));
    }
    // Most names share one font, and only the longest shrink further.
    std::ranges::sort(reaches);
    const double usual = reaches[reaches.size() * 3 / 4];
    const double wanted = std::max(font * usual + 3, 0.72 * font * reaches.back() + name_margin);
    result.radius = std::ceil(std::clamp(wanted, 0.7 * radius, radius));
    for (NodeName& name : result.names) {
        const double fitting = (result.radius - name_margin) / std::max(usual, reach_of(name.lines));
        name.font = std::min(font, std::floor(10 * fitting) / 10);
    }
    return result;
}

}  // namespace mnm::plot
