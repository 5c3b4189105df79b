#include "model/fixed_value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mnm {
namespace {

/// What a z-score can lose on its way to the data's units and back.
constexpr double round_trip_error = 1e-9;

std::optional<double> finite_number(std::string_view text) {
    while (text.ends_with(' ')) text.remove_suffix(1);
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
    return value;
}

/// A label is matched as text, and failing that as a number, so that "2.0" finds "2".
double category_named(const Variable& variable, std::string_view text) {
    const std::vector<std::string>& labels = variable.categories;
    auto found = std::find(labels.begin(), labels.end(), text);
    if (const auto number = finite_number(text); number && found == labels.end()) {
        found = std::find_if(labels.begin(), labels.end(),
                             [&](const std::string& label) { return finite_number(label) == number; });
    }
    if (found == labels.end()) {
        throw InputError(fmt::format("'{}' has no category '{}'.{} Its categories are: {}.", variable.name, text,
                                     suggestion(text, labels), join(labels, ", ")));
    }
    return static_cast<double>(found - labels.begin());
}

double sds_from_mean(const Model& model, FixedValue fixed) {
    const Scaling& scaling = model.scalings[fixed.variable];
    const bool is_count = model.variables[fixed.variable].type == VariableType::count;
    return is_count ? (fixed.value - scaling.mean) / scaling.sd : on_model_scale(model, fixed);
}

/// The value so many sds from the mean, or the nearest one that the variable can take.
FixedValue nearest_at_sds(const Model& model, int variable, double sds) {
    const Scaling& scaling = model.scalings[variable];
    if (model.variables[variable].type == VariableType::count) {
        return {variable, std::max(0.0, scaling.mean + sds * scaling.sd)};
    }
    return {variable, to_data_units(model.variables[variable], scaling, sds)};
}

void check_domain(const Variable& variable, double value) {
    const auto refuse = [&](std::string_view reason, std::string_view remedy) {
        throw InputError(
            fmt::format("'{}' cannot be {:g}, as {}. Give a value {}.", variable.name, value, reason, remedy));
    };
    if (variable.type == VariableType::count && value < 0) refuse("it is a count", "of 0 or more");
    if (variable.transform == Transform::sqrt && value < 0) refuse("the model has its square root", "of 0 or more");
    if (variable.transform == Transform::log && value <= 0) refuse("the model has its logarithm", "above 0");
}

}  // namespace

const FixedValue* find_fixed(const Model& model, int variable) {
    const auto found = std::find_if(model.fixed.begin(), model.fixed.end(),
                                    [variable](const FixedValue& fixed) { return fixed.variable == variable; });
    return found == model.fixed.end() ? nullptr : &*found;
}

double on_model_scale(const Model& model, FixedValue fixed) {
    const double value = to_model_scale(model.variables[fixed.variable], model.scalings[fixed.variable], fixed.value);
    return std::abs(value) < round_trip_error ? 0 : value;
}

FixedValue parse_fixed_value(const Model& model, int variable, std::string_view text) {
    const Variable& about = model.variables[variable];
    if (about.type == VariableType::categorical) return {variable, category_named(about, text)};

    const bool in_sds = text.ends_with("sd") || text.ends_with("SD");
    const auto number = finite_number(text.substr(0, text.size() - (in_sds ? 2 : 0)));
    if (!number) {
        throw InputError(
            fmt::format("'{}' is no value of '{}'. Give a number in the data's units, such as 2.5, or sds "
                        "from the mean, such as -1sd.",
                        text, about.name));
    }
    if (!in_sds) {
        check_domain(about, *number);
        return {variable, *number};
    }
    const FixedValue fixed = nearest_at_sds(model, variable, *number);
    if (!(std::abs(sds_from_mean(model, fixed) - *number) < 1e-6 * std::max(1.0, std::abs(*number)))) {
        const Scaling& scaling = model.scalings[variable];
        throw InputError(fmt::format("'{}' has no value at {}. Choose one nearer to the observed range, {} to {}.",
                                     about.name, text, value_label(model, {variable, scaling.min}),
                                     value_label(model, {variable, scaling.max})));
    }
    return fixed;
}

std::vector<FixedValue> typical_values(const Model& model, int variable) {
    std::vector<FixedValue> values;
    for (std::size_t k = 0; k < model.variables[variable].categories.size(); ++k) {
        values.push_back({variable, static_cast<double>(k)});
    }
    if (!values.empty()) return values;
    return {nearest_at_sds(model, variable, -1), nearest_at_sds(model, variable, 0),
            nearest_at_sds(model, variable, 1)};
}

bool outside_observed_range(const Model& model, FixedValue fixed) {
    if (model.variables[fixed.variable].type == VariableType::categorical) return false;
    const Scaling& scaling = model.scalings[fixed.variable];
    return fixed.value < scaling.min || fixed.value > scaling.max;
}

std::string value_label(const Model& model, FixedValue fixed) {
    const Variable& variable = model.variables[fixed.variable];
    if (variable.type == VariableType::categorical) return variable.categories[static_cast<std::size_t>(fixed.value)];
    const double sds = sds_from_mean(model, fixed);
    const int digits = std::abs(fixed.value) < 1e4 ? 4 : 7;
    // The mean of z-scores is 0 but for rounding.
    const bool is_zero = variable.transform == Transform::none &&
                         std::abs(fixed.value) < round_trip_error * model.scalings[fixed.variable].sd;
    return fmt::format("{:.{}g} ({})", is_zero ? 0 : fixed.value, digits,
                       std::abs(sds) < round_trip_error ? "mean" : fmt::format("{:+.3g} sd", sds));
}

std::string describe(const Model& model, FixedValue fixed) {
    return model.variables[fixed.variable].name + " = " + value_label(model, fixed);
}

std::string describe_fixed(const Model& model) {
    std::vector<std::string> parts;
    parts.reserve(model.fixed.size());
    for (const FixedValue& fixed : model.fixed) parts.push_back(describe(model, fixed));
    return join(parts, ", ");
}

}  // namespace mnm
