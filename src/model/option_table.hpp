#pragma once

#include <variant>

#include "model/options.hpp"
#include "options/command.hpp"

namespace mnm {

using VariableList = std::vector<int>;
using TripleList = std::vector<std::array<int, 3>>;
/// The value of a field of `FitOptions`. That of an enum is its word.
using OptionValue = std::variant<bool, std::int64_t, double, std::string, std::vector<double>,
                                 std::vector<std::int64_t>, VariableList, TripleList>;

/// What is known about one field of `FitOptions`.
struct FitOption {
    std::string key;  ///< Its name in result files and JSON.
    Option option;    ///< How users give it; without a name if it follows from other options.
    OptionValue (*get)(const FitOptions&) = nullptr;
    void (*set)(FitOptions&, const OptionValue&) = nullptr;
    /// Why it would have no effect beside the other options, or null. Giving it is then an error.
    const char* (*idle)(const FitOptions&) = nullptr;
    int since = 1;  ///< The first format version that has it. Older files get its default.
};

[[nodiscard]] const std::vector<FitOption>& fit_option_table();

/// The options of a fit for a command's description, --seed included. `without` leaves some out.
[[nodiscard]] Options fit_options();

/// The names of those that concern repeated measures, for a command that leaves them out.
[[nodiscard]] std::vector<std::string> repeated_option_names();

/// `base`, changed by the options that were given; `names` are the variables, which options name or number from 1.
/// Throws an InputError for options that contradict each other or would have no effect.
[[nodiscard]] FitOptions read_fit_options(const Arguments& arguments, const std::vector<std::string>& names,
                                          FitOptions base = {});

}  // namespace mnm
