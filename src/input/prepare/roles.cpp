#include "input/prepare/roles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

[[noreturn]] void refuse_two_roles(const std::string& name, std::string_view first, std::string_view second) {
    throw InputError(fmt::format("'{}' is named by both {} and {}. Take it out of one of them.", name, first, second));
}

/// Names and labels may hold '=' themselves: the first one after a column's name divides, or else the very first.
std::size_t dividing_sign(const std::vector<std::string>& names, const std::string& item) {
    for (std::size_t at = item.find('='); at != std::string::npos; at = item.find('=', at + 1)) {
        if (lookup_name(names, item.substr(0, at))) return at;
    }
    return item.find('=');
}

/// Whether any cell held one of the codes.
bool blank_out(RawColumn& column, const std::vector<std::string>& codes) {
    std::vector<double> numbers;
    const auto is_code = [&](const std::string& text) { return std::count(codes.begin(), codes.end(), text) > 0; };
    for (const std::string& code : codes) {
        // A factor's numbers are only the places of its levels.
        if (const auto number = spelt_number(code);
            number && number->mark != ',' && column.declared != Declared::factor) {
            numbers.push_back(number->value);
        }
    }
    for (const auto& [value, label] : column.labels) {
        if (is_code(label)) numbers.push_back(value);
    }
    std::vector<bool> coded(column.texts.size());
    std::transform(column.texts.begin(), column.texts.end(), coded.begin(), is_code);
    bool any = false;
    for (double& cell : column.cells) {
        if (is_text(cell) ? !coded[text_index(cell)] : std::count(numbers.begin(), numbers.end(), cell) == 0) continue;
        cell = missing_cell;
        any = true;
    }
    return any;
}

}  // namespace

std::vector<Assignment> assign_roles(const std::vector<std::string>& names, const Roles& roles) {
    const auto listed = [&](const std::string& list, std::string_view option) {
        return list.empty() ? std::vector<int>{} : find_variables(names, list, option);
    };
    std::vector<Assignment> all(names.size(), {.role = roles.columns.empty() ? Role::variable : Role::unused});
    for (const int j : listed(roles.columns, "--columns")) all[j].role = Role::variable;

    std::vector<std::string_view> claimant(names.size());
    const auto claim = [&](int j, Role role, std::string_view option) {
        if (!claimant[j].empty()) refuse_two_roles(names[j], claimant[j], option);
        claimant[j] = option;
        all[j].role = role;
    };
    for (const int j : listed(roles.covariates, "--covariates")) claim(j, Role::covariate, "--covariates");
    if (!roles.weights.empty()) claim(find_variable(names, roles.weights, "--weights"), Role::weights, "--weights");
    if (!roles.group.empty()) {
        claim(find_variable(names, roles.group, roles.group_option), Role::group, roles.group_option);
    }
    for (const int j : listed(roles.exclude, "--exclude")) {
        if (all[j].role == Role::weights || all[j].role == Role::group) continue;  // They are no variables anyway.
        claim(j, Role::unused, "--exclude");
        all[j].excluded = true;
    }

    for (const int j : listed(roles.categorical, "--categorical")) {
        if (all[j].role == Role::weights) refuse_two_roles(names[j], "--weights", "--categorical");
        all[j].type = VariableType::categorical;
    }
    for (const int j : listed(roles.count, "--count")) {
        if (all[j].type) refuse_two_roles(names[j], "--categorical", "--count");
        all[j].type = VariableType::count;
    }
    for (const auto& [list, transform] : roles.transforms) {
        for (const int j : listed(list, "--transform")) {
            if (all[j].transform && all[j].transform != transform) {
                throw InputError(fmt::format("--transform gives '{}' two transforms. Choose one.", names[j]));
            }
            all[j].transform = transform;
        }
    }
    for (const std::string& item : roles.references) {
        const std::size_t sign = dividing_sign(names, item);
        if (sign == std::string::npos) {
            throw InputError(fmt::format("--reference takes NAME=LABEL, such as sex=female, not {}.", excerpt(item)));
        }
        const int j = find_variable(names, item.substr(0, sign), "--reference");
        if (all[j].reference) throw InputError(fmt::format("--reference is given twice for '{}'.", names[j]));
        all[j].reference = item.substr(sign + 1);
    }
    return all;
}

void apply_missing_codes(RawTable& table, const std::vector<std::string>& items) {
    const std::vector<std::string> names = table.names();
    for (const std::string& item : items) {
        std::vector<int> columns(names.size());
        std::iota(columns.begin(), columns.end(), 0);
        std::string list = item;
        if (const std::size_t sign = dividing_sign(names, item); sign != std::string::npos && sign > 0) {
            columns = find_variables(names, item.substr(0, sign), "--missing");
            list = item.substr(sign + 1);
        }
        std::vector<std::string> codes{list};  // A label may hold commas.
        for (const std::string& code : split(list, ',')) codes.emplace_back(trimmed(code));
        bool any = false;
        for (const int j : columns) any = blank_out(table.columns[j], codes) || any;
        if (!any) table.notes.push_back(fmt::format("--missing {} matches no value.", shell_word(item)));
    }
}

}  // namespace mnm::input
