#include "input/advice/inspection.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "data/names.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

std::string column_word(const std::vector<std::string>& names, int column) {
    const std::string& name = names[column];
    const bool awkward = name.size() > 40 || name.find_first_of(",=") != std::string::npos ||
                         name.find(". ") != std::string::npos || name.starts_with('-');
    const std::string number = std::to_string(column + 1);
    return awkward && lookup_name(names, number) == column ? number : name;
}

}  // namespace

std::string column_list(const std::vector<std::string>& names, std::vector<int> columns) {
    constexpr std::size_t shortest_range = 6;
    std::ranges::sort(columns);
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
    std::vector<std::string> items;
    for (std::size_t first = 0, end = 0; first < columns.size(); first = end) {
        for (end = first + 1; end < columns.size() && columns[end] == columns[end - 1] + 1;) ++end;
        items.push_back(column_word(names, columns[first]));
        const std::string range = items.back() + ":" + column_word(names, columns[end - 1]);
        if (end - first >= shortest_range && range.find_first_of("*?") == std::string::npos) {
            items.back() = range;
        } else {
            end = first + 1;
        }
    }
    return join(items, ",");
}

std::string remedy_value(const std::vector<std::string>& names, const Remedy& remedy) {
    const bool both = !remedy.columns.empty() && !remedy.value.empty();
    return column_list(names, remedy.columns) + (both ? "=" : "") + remedy.value;
}

std::vector<Remedy> merged(const std::vector<Remedy>& remedies) {
    std::vector<Remedy> all;
    for (const Remedy& remedy : remedies) {
        const auto same = std::ranges::find_if(all, [&](const Remedy& other) {
            return other.option == remedy.option && other.value == remedy.value && other.remove == remedy.remove;
        });
        if (same == all.end()) {
            all.push_back(remedy);
        } else {
            same->columns.insert(same->columns.end(), remedy.columns.begin(), remedy.columns.end());
        }
    }
    return all;
}

std::vector<Remedy> declaring_missing(int column, const std::vector<std::string>& labels) {
    std::vector<Remedy> remedies;
    std::vector<std::string> plain;
    for (const std::string& label : labels) {
        if (label.find(',') == std::string::npos) {
            plain.push_back(label);
        } else {
            remedies.push_back({"missing", {column}, label});
        }
    }
    if (!plain.empty()) remedies.push_back({"missing", {column}, join(plain, ",")});
    return remedies;
}

void Inspection::warn(std::string text, std::vector<Remedy> remedies) {
    findings.push_back({Finding::Level::warning, std::move(text), std::move(remedies)});
}

std::string Inspection::spelt(const std::vector<Remedy>& remedies) const {
    std::vector<std::string> words;
    for (const Remedy& remedy : merged(remedies)) {
        if (remedy.remove) continue;
        words.push_back("--" + remedy.option);
        if (const std::string value = remedy_value(names, remedy); !value.empty()) words.push_back(shell_word(value));
    }
    return join(words, " ");
}

std::string Inspection::quoted(const std::vector<int>& columns) const {
    std::vector<std::string> shown;
    shown.reserve(columns.size());
    for (const int j : columns) shown.push_back(excerpt(names[j]));
    return first_few(shown);
}

std::vector<Remedy> Inspection::leaving_out(int column) const {
    const Assignment& use = plan[column];
    if (use.moderator || table.columns[column].item) return {};
    if (use.role == Role::covariate) return {{"covariates", {column}, "", true}, {"exclude", {column}}};
    if (use.role == Role::variable) return {{"exclude", {column}}};
    return {};
}

std::vector<Remedy> Inspection::cure_of(int column) const {
    for (const Finding& finding : findings) {
        const auto cures = [&](const Remedy& remedy) {
            return remedy.option != "missing" && std::ranges::count(remedy.columns, column) > 0;
        };
        if (finding.stage == Finding::Stage::columns && std::ranges::any_of(finding.remedies, cures)) {
            return finding.remedies;
        }
    }
    return {};
}

}  // namespace mnm::input
