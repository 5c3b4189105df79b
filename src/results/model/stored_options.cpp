#include "results/model/stored_options.hpp"

#include <nlohmann/json.hpp>

#include "model/option_table.hpp"
#include "report/effects.hpp"

namespace mnm {
namespace {

/// A single value is an attribute, and a list is a dataset.
template <class T>
void write_option(const hdf5::Group& group, const std::string& key, const T& value) {
    if constexpr (std::is_same_v<T, TripleList>) {
        std::vector<int> flat;
        for (const auto& triple : value) flat.insert(flat.end(), triple.begin(), triple.end());
        group.write(key, flat, {value.size(), 3});
    } else if constexpr (std::is_same_v<T, VariableList> || std::is_same_v<T, std::vector<double>>) {
        group.write(key, value);
    } else {
        group.set(key, value);
    }
}

/// `value` comes in as the default.
template <class T>
void read_option(const hdf5::Group& group, const FitOption& row, std::size_t variables, T& value) {
    if constexpr (std::is_same_v<T, TripleList>) {
        const std::vector<int> flat = group.read_indices(row.key, 0, variables);
        group.require(flat.size() % 3 == 0, row.key, "has the wrong size");
        for (std::size_t i = 0; i < flat.size(); i += 3) value.push_back({flat[i], flat[i + 1], flat[i + 2]});
    } else if constexpr (std::is_same_v<T, VariableList>) {
        value = group.read_indices(row.key, 0, variables);
    } else if constexpr (std::is_same_v<T, std::vector<double>>) {
        const bool may_be_empty = value.empty();
        value = group.read<double>(row.key);
        group.require(may_be_empty || !value.empty(), row.key, "is empty");
    } else {
        value = group.get<T>(row.key);
    }
    if constexpr (std::is_same_v<T, std::string>) {
        const std::vector<std::string>& words = row.option.choices;
        group.require(words.empty() || std::ranges::count(words, value) > 0, row.key,
                      "has the unknown value '" + value + "'");
    }
}

}  // namespace

void write_fit_options(const hdf5::Group& group, const FitOptions& options) {
    for (const FitOption& row : fit_option_table()) {
        std::visit([&](const auto& value) { write_option(group, row.key, value); }, row.get(options));
    }
}

FitOptions read_fit_options(const hdf5::Group& group, std::size_t variables) {
    FitOptions options;
    for (const FitOption& row : fit_option_table()) {
        if (row.since > 1 && !group.has_attribute(row.key) && !group.has(row.key)) continue;
        OptionValue value = row.get(options);
        std::visit([&](auto& held) { read_option(group, row, variables, held); }, value);
        row.set(options, value);
    }
    return options;
}

Json options_json(const FitOptions& options, const std::vector<Variable>& variables) {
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
