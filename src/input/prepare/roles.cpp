#include "input/prepare/roles.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

[[noreturn]] void refuse_two_roles(const std::string& name, std::string_view first, std::string_view second) {
    throw InputError(fmt::format("'{}' is named by both {} and {}. Take it out of one of them.", name, first, second));
}

/// A mean takes the place of its items, unless --columns spells one out. A column that --where left constant goes.
void follow_preparation(const RawTable& table, const Roles& roles, std::vector<Assignment>& all) {
    const std::vector<std::string> spelt_out = split(roles.columns, ',');
    for (std::size_t j = 0; j < all.size(); ++j) {
        const RawColumn& column = table.columns[j];
        if (column.made == Made::mean) all[j].role = Role::variable;
        if (column.item && std::ranges::count(spelt_out, column.name) == 0) all[j].role = Role::unused;
        if (column.filter && column.is_constant()) all[j].role = Role::unused;
    }
}

/// Moderators are named, and counted, among the variables.
void mark_moderators(const std::vector<std::string>& names, const Roles& roles, std::vector<Assignment>& all) {
    if (roles.moderators.empty() || roles.moderators == "all" || roles.moderators == "none") return;
    std::vector<std::string> variables;
    std::vector<std::size_t> places;
    for (std::size_t j = 0; j < all.size(); ++j) {
        if (all[j].role != Role::variable) continue;
        variables.push_back(names[j]);
        places.push_back(j);
    }
    for (const int v : find_variables(variables, roles.moderators, "--moderators")) all[places[v]].moderator = true;
}

}  // namespace

std::size_t dividing_sign(const std::vector<std::string>& names, const std::string& item) {
    for (std::size_t at = item.find('='); at != std::string::npos; at = item.find('=', at + 1)) {
        if (lookup_name(names, item.substr(0, at))) return at;
    }
    return item.find('=');
}

std::vector<Assignment> assign_roles(const RawTable& table, const Roles& roles) {
    const std::vector<std::string> names = table.names();
    const auto listed = [&](const std::string& list, std::string_view option) {
        return list.empty() ? std::vector<int>{} : find_variables(names, list, option);
    };
    std::vector<Assignment> all(names.size(), {.role = roles.columns.empty() ? Role::variable : Role::unused});
    for (const int j : listed(roles.columns, "--columns")) all[j].role = Role::variable;
    follow_preparation(table, roles, all);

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
    for (const auto& [option, name] : roles.occasions.given()) {
        const int j = find_variable(names, name, option);
        // Time may be read from the days or the beeps, or be a covariate too.
        if (option != std::string_view("--time") || claimant[j].empty()) claim(j, Role::occasion, option);
    }
    for (const int j : listed(roles.exclude, "--exclude")) {
        if (all[j].role == Role::weights || all[j].role == Role::group || all[j].role == Role::occasion)
            continue;  // They are no variables anyway.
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
    for (Assignment& each : all) each.declared = each.type.has_value();
    mark_moderators(names, roles, all);
    return all;
}

}  // namespace mnm::input
