#include "results/study/gap_design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "report/effects.hpp"
#include "report/table.hpp"

namespace mnm {
namespace {

std::vector<std::string> variables_with_gaps(const GapDesign& design, const std::vector<std::string>& names) {
    std::vector<std::string> listed(design.variables.size());
    std::ranges::transform(design.variables, listed.begin(), [&](int variable) { return names[variable]; });
    return listed;
}

}  // namespace

void store_gap_design(const Archive& options, GapDesign& design, std::size_t variables) {
    if (!options.holds("gaps", design.share > 0)) return;
    const Archive group = options["gaps"];
    group("share", design.share);
    group.list("variables", design.variables);
    group("by", design.cause);
    group("together", design.together);
    const auto exists = [&](int variable) { return variable >= 0 && std::cmp_less(variable, variables); };
    group->require(std::ranges::all_of(design.variables, exists) && (design.cause == -1 || exists(design.cause)),
                   "variables", "has an index out of range");
}

std::string gap_design_fact(const GapDesign& design, const FitOptions& fit, const std::vector<std::string>& names) {
    if (design.share == 0) return "";
    return fact(
        "Gaps",
        fmt::format("{:g}% of {}{}, {}; {}", 100 * design.share,
                    design.variables.empty() ? "the values" : some_of(variables_with_gaps(design, names)),
                    design.together ? " in the same rows" : "",
                    design.cause < 0 ? "at random" : "more where " + printable(names[design.cause]) + " is high",
                    fit.impute ? fmt::format("{} imputations", fit.imputations) : "their rows are dropped"));
}

void add_gap_design_json(const GapDesign& design, const std::vector<std::string>& names, Json& options) {
    if (design.share == 0) return;
    Json& json = options["gaps"];
    json["share"] = design.share;
    json["variables"] = variables_with_gaps(design, names);
    json["by"] = design.cause < 0 ? Json() : Json(names[design.cause]);
    json["together"] = design.together;
}

}  // namespace mnm
