#include "results/model/stored_options.hpp"

#include <nlohmann/json.hpp>

#include "model/option_table.hpp"
#include "model/regression_rows.hpp"
#include "report/effects.hpp"

namespace mnm {
namespace {

/// A single value is an attribute, and a list is a dataset. When reading, `value` comes in as the default.
template <class T>
void store_option(const Archive& file, const FitOption& row, std::size_t variables, T& value) {
    if constexpr (std::is_same_v<T, TripleList>) {
        file.tuples(row.key, value, variables);
    } else if constexpr (std::is_same_v<T, VariableList>) {
        file.reading() ? void(value = file->read_indices(row.key, 0, variables)) : file->write(row.key, value);
    } else if constexpr (std::is_same_v<T, std::vector<double>> || std::is_same_v<T, std::vector<std::int64_t>>) {
        const bool may_be_empty = value.empty();
        file.list(row.key, value);
        file->require(may_be_empty || !value.empty(), row.key, "is empty");
    } else {
        file(row.key, value);
    }
    if constexpr (std::is_same_v<T, std::string>) {
        if (!row.option.choices.empty()) std::ignore = file.known_word(row.key, value, row.option.choices);
    }
}

}  // namespace

void store_fit_options(const Archive& file, FitOptions& options, std::size_t variables) {
    for (const FitOption& row : fit_option_table()) {
        if (row.since > 1 && !file.holds(row.key)) continue;
        OptionValue value = row.get(options);
        std::visit([&](auto& held) { store_option(file, row, variables, held); }, value);
        if (file.reading()) row.set(options, value);
    }
}

Json options_json(const FitOptions& of_model, const std::vector<Variable>& variables) {
    const FitOptions options = measured_options(of_model, variables);
    Json json;
    for (const FitOption& row : fit_option_table()) {
        const OptionValue value = row.get(options);
        if (const auto* triples = std::get_if<TripleList>(&value)) {
            json[row.key] = Json::array();
            for (const auto& triple : *triples) json[row.key].push_back(effect_variables(variables, triple));
        } else if (const auto* listed = std::get_if<VariableList>(&value)) {
            json[row.key] = effect_variables(variables, *listed);
        } else {
            std::visit([&](const auto& plain) { json[row.key] = plain; }, value);
        }
    }
    return json;
}

}  // namespace mnm
