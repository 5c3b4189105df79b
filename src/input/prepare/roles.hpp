#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/prepare/prepare.hpp"

namespace mnm::input {

/// What the options say about one column.
struct Assignment {
    Role role = Role::variable;
    std::optional<VariableType> type;
    std::optional<Transform> transform;
    std::optional<std::string> reference;
    bool excluded = false;  ///< By name, and not merely absent from --columns.
};

/// One for each column. Throws an InputError for an unknown name or for options that contradict each other.
[[nodiscard]] std::vector<Assignment> assign_roles(const std::vector<std::string>& names, const Roles& roles);

/// Makes cells missing that hold one of the codes: each item is CODES or NAMES=CODES.
void apply_missing_codes(RawTable& table, const std::vector<std::string>& items);

}  // namespace mnm::input
