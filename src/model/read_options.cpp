#include <fmt/format.h>

#include <algorithm>

#include <charconv>
#include <cmath>
#include "base/error.hpp"
#include "data/names.hpp"
#include "model/option_table.hpp"
#include "model/words.hpp"

namespace mnm {
namespace {

template <class T>
void sort_and_merge(std::vector<T>& items) {
    std::sort(items.begin(), items.end());
    items.erase(std::unique(items.begin(), items.end()), items.end());
}

void read_moderation(const Arguments& arguments, const std::vector<std::string>& names, FitOptions& options) {
    arguments.refuse_both("triple", "moderators");
    arguments.refuse_both("triple", "sequential");
    if (!arguments.has("triple") && !arguments.has("moderators")) return;
    options.moderators.clear();
    options.triples.clear();
    if (arguments.has("triple")) {
        options.moderation = Moderation::triples;
        for (const std::string& triple : arguments.list("triple")) {
            std::vector<int> variables = find_variables(names, triple, "--triple");
            sort_and_merge(variables);
            if (variables.size() != 3) {
                throw InputError(fmt::format("--triple takes three different variables, as A,B,C, not '{}'.", triple));
            }
            options.triples.push_back({variables[0], variables[1], variables[2]});
        }
        sort_and_merge(options.triples);
    } else if (const std::string list = arguments.text("moderators"); list == "all" || list == "none") {
        options.moderation = moderation_words.value(list);
    } else {
        options.moderation = Moderation::listed;
        options.moderators = find_variables(names, list, "--moderators");
        sort_and_merge(options.moderators);
    }
}

void read_bandwidth(const std::string& text, FitOptions& options) {
    options.choose_bandwidth = text == "cv";
    options.bandwidth = options.choose_bandwidth ? widest_bandwidth : 0;
    const char* end = std::from_chars(text.data(), text.data() + text.size(), options.bandwidth).ptr;
    if (options.choose_bandwidth ||
        (end == text.data() + text.size() && options.bandwidth > 0 && std::isfinite(options.bandwidth)))
        return;
    throw InputError(fmt::format(
        "--bandwidth takes a number above 0, as a share of the whole time such as 0.2, or cv; not '{}'.", text));
}

}  // namespace

Options fit_options() {
    Options options;
    for (const FitOption& row : fit_option_table()) {
        if (!row.option.name.empty()) options.push_back(row.option);
    }
    return options;
}

FitOptions read_fit_options(const Arguments& arguments, const std::vector<std::string>& names, FitOptions base) {
    read_moderation(arguments, names, base);
    if (arguments.has("exogenous")) {
        base.exogenous = find_variables(names, arguments.text("exogenous"), "--exogenous");
        sort_and_merge(base.exogenous);
    }
    for (const FitOption& row : fit_option_table()) {
        const std::string& name = row.option.name;
        if (!arguments.has(name)) continue;
        if (name == "bandwidth") {
            read_bandwidth(arguments.text(name), base);
            continue;
        }
        OptionValue value = row.get(base);
        if (auto* flag = std::get_if<bool>(&value)) *flag = true;
        if (auto* integer = std::get_if<std::int64_t>(&value)) *integer = arguments.integer(name);
        if (auto* number = std::get_if<double>(&value)) *number = arguments.number(name);
        if (auto* word = std::get_if<std::string>(&value)) *word = arguments.text(name);
        if (auto* numbers = std::get_if<std::vector<double>>(&value)) *numbers = arguments.numbers(name);
        if (auto* integers = std::get_if<std::vector<std::int64_t>>(&value)) *integers = arguments.integers(name);
        row.set(base, value);
    }
    sort_and_merge(base.lags);
    // An option that would be ignored is more likely a misunderstanding than a wish.
    for (const FitOption& row : fit_option_table()) {
        if (const char* reason = row.idle != nullptr ? row.idle(base) : nullptr)
            arguments.refuse(row.option.name, reason);
    }
    return base;
}

}  // namespace mnm
