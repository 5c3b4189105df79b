#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "options/command.hpp"
#include "options/usage.hpp"

namespace mnm {
namespace {

std::string bounds_in_words(const Option& option) {
    if (std::isfinite(option.min) && std::isfinite(option.max)) {
        return fmt::format(" from {} to {}", option.min, option.max);
    }
    if (std::isfinite(option.min)) return fmt::format(" of at least {}", option.min);
    return std::isfinite(option.max) ? fmt::format(" of at most {}", option.max) : "";
}

template <class Number>
Number parse_number(const Option& option, std::string_view text) {
    Number number{};
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, number);
    const auto real = static_cast<double>(number);
    if (error != std::errc{} || stop != end || !std::isfinite(real) || real < option.min || real > option.max) {
        throw InputError(fmt::format("{} takes a {}number{}, not '{}'.", option_label(option),
                                     std::is_integral_v<Number> ? "whole " : "", bounds_in_words(option), text));
    }
    return number;
}

template <class Number>
std::vector<Number> parse_numbers(const Option& option, const std::vector<std::string>& items) {
    std::vector<Number> numbers;
    numbers.reserve(items.size());
    for (const std::string& item : items) numbers.push_back(parse_number<Number>(option, item));
    return numbers;
}

std::vector<std::string> items_of(const Option& option, std::string_view value) {
    if (option.kind != OptionKind::list) return {std::string(value)};
    std::vector<std::string> items = split(value, ',');
    for (std::string& item : items) {
        item.erase(0, item.find_first_not_of(' '));
        item.erase(item.find_last_not_of(' ') + 1);
    }
    return items;
}

void check_value(const Option& option, std::string_view value) {
    if (option.kind == OptionKind::flag) return;
    if (value.empty()) throw InputError(fmt::format("{} has an empty value.", option_label(option)));
    if (option.kind == OptionKind::integer) (void)parse_number<std::int64_t>(option, value);
    if (option.kind == OptionKind::number) (void)parse_number<double>(option, value);
    if (option.choices.empty()) return;
    try {
        for (const std::string& item : items_of(option, value)) (void)word_index(item, option.choices);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", option_label(option), error.what()));
    }
}

}  // namespace

void Arguments::add(std::string_view name, std::string_view value) {
    const Option* option = command_->find(name);
    if (option == nullptr) throw unknown_option(*command_, name);
    check_value(*option, value);
    std::vector<std::string>& given = values_[option->name];
    if (!given.empty() && !option->repeated && option->kind != OptionKind::list) {
        if (given.front() == value) return;
        throw InputError(fmt::format("{} is given twice, as '{}' and as '{}'. Keep one.", option_label(*option),
                                     given.front(), value));
    }
    given.emplace_back(value);
}

bool Arguments::lacks(const Option& option) const {
    return option.required && !has(option.name) && !has(option.unless);
}

void Arguments::check_complete() const {
    for (const Option& option : command_->options) {
        if (!lacks(option)) continue;
        throw InputError(fmt::format("{} needs {} ({}). For example:\n  {}", command_->name, option_label(option),
                                     option.help, command_->examples.at(0)));
    }
}

const Option& Arguments::option(std::string_view name) const {
    if (const Option* found = command_->find(name)) return *found;
    throw std::logic_error(fmt::format("{} reads the undeclared option --{}", command_->name, name));
}

std::vector<std::string> Arguments::values(std::string_view name) const {
    if (const auto given = values_.find(name); given != values_.end()) return given->second;
    const std::string& fallback = option(name).fallback;
    return fallback.empty() ? std::vector<std::string>{} : std::vector{fallback};
}

std::string Arguments::text(std::string_view name) const {
    return join(values(name), ",");
}

std::int64_t Arguments::integer(std::string_view name) const {
    return parse_number<std::int64_t>(option(name), text(name));
}

double Arguments::number(std::string_view name) const {
    return parse_number<double>(option(name), text(name));
}

std::vector<std::string> Arguments::list(std::string_view name) const {
    std::vector<std::string> items;
    for (const std::string& value : values(name)) {
        for (std::string& item : items_of(option(name), value)) items.push_back(std::move(item));
    }
    return items;
}

std::vector<std::int64_t> Arguments::integers(std::string_view name) const {
    return parse_numbers<std::int64_t>(option(name), list(name));
}

std::vector<double> Arguments::numbers(std::string_view name) const {
    return parse_numbers<double>(option(name), list(name));
}

bool Arguments::decides_result(const Option& option) {
    static const Command running{.options = run_options()};
    return option.kind != OptionKind::output && running.find(option.name) == nullptr;
}

std::vector<std::filesystem::path> Arguments::inputs() const {
    std::vector<std::filesystem::path> paths;
    for (const Option& option : command_->options) {
        if (option.kind != OptionKind::input) continue;
        for (const std::string& value : values(option.name)) {
            // A placeholder such as FILE|circle offers a word, which is no file unless one has that name.
            std::error_code ignored;
            if (!option.placeholder.ends_with("|" + value) || std::filesystem::exists(value, ignored))
                paths.emplace_back(value);
        }
    }
    return paths;
}

std::string Arguments::command_line() const {
    std::string positionals;
    std::string named;
    for (const Option& option : command_->options) {
        if (!has(option.name) || !decides_result(option)) continue;
        for (const std::string& value : values(option.name)) {
            if (!option.positional) named += " --" + option.name;
            if (option.kind != OptionKind::flag) (option.positional ? positionals : named) += " " + shell_word(value);
        }
    }
    return "mnm " + command_->name + positionals + named;
}

void Arguments::refuse(std::string_view name, std::string_view reason) const {
    if (has(name)) throw InputError(fmt::format("{} {}.", option_label(option(name)), reason));
}

void Arguments::refuse_both(std::string_view first, std::string_view second) const {
    if (has(second)) refuse(first, fmt::format("and {} contradict each other. Keep one", option_label(option(second))));
}

}  // namespace mnm
