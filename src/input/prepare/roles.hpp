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
    bool excluded = false;   ///< By name, and not merely absent from --columns.
    bool declared = false;   ///< Whether an option gave its type.
    bool moderator = false;  ///< Named as one.
};

/// One for each column. Throws an InputError for an unknown name or for options that contradict each other.
[[nodiscard]] std::vector<Assignment> assign_roles(const RawTable& table, const Roles& roles);

/// Where NAMES=VALUE divides. Both may hold '=' themselves: it is the first one after a column's name, or else the very
/// first.
[[nodiscard]] std::size_t dividing_sign(const std::vector<std::string>& names, const std::string& item);

}  // namespace mnm::input
