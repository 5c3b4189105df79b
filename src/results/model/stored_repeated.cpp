#include "results/model/stored_repeated.hpp"

#include <algorithm>
#include <cmath>

#include "model/directed.hpp"
#include "model/words.hpp"
#include "results/model/file.hpp"

namespace mnm {
namespace {

/// The copies stand last, lag by lag, and are of their source's kind.
void check_copies(const hdf5::Group& group, const Model& model) {
    const std::vector<Variable>& variables = model.variables;
    group.require(
        std::ranges::is_sorted(variables, {}, &Variable::lag) && (variables.empty() || variables.front().lag == 0),
        "variables", "has lags out of order");
    const int measured = measured_count(variables);
    for (const Variable& copy : std::span(variables).subspan(measured)) {
        group.require(copy.source >= 0 && copy.source < measured &&
                          variables[copy.source].categories == copy.categories &&
                          std::ranges::count(model.options.lags, copy.lag) > 0,
                      "variables", "has a lagged copy without its source");
    }
}

}  // namespace

void store_repeated(const Archive& file, Model& model) {
    RowUse& use = model.row_use;
    if (!file.holds("row_use", use.total_weight > 0 || use.people > 0)) return;
    const Archive counts = file["row_use"];
    counts("first_in_series", use.first_in_series);
    counts("after_gap", use.after_gap);
    counts("shared_place", use.shared_place);
    counts("people", use.people);
    counts("people_with_one_row", use.people_with_one_row);
    counts("total_weight", use.total_weight);
    if (file.reading()) check_copies(*file, model);
}

void store_other_models(const Archive& file, ModelFile& content) {
    for (const Network network : {Network::contemporaneous, Network::between}) {
        auto model = std::ranges::find(content.beside, network, [](const Model& one) { return one.options.network; });
        if (!file.holds(network_words(network), model != content.beside.end())) continue;
        store_model(file[network_words(network)], file.reading() ? content.beside.emplace_back() : *model);
    }
    if (!file.holds("series", !content.series.empty())) return;
    const Archive series = file["series"];
    std::size_t count = content.series.size();
    series("models", count);
    for (std::size_t k = 0; k < count; ++k) {
        Model& model = file.reading() ? content.series.emplace_back() : content.series[k];
        store_model(series[std::to_string(k)], model);
        series->require(
            model.options.time_span.size() == 2 && model.variables.size() == content.series[0].variables.size(),
            std::to_string(k), "is no model of this series");
    }
    series->require(count >= 2, "models", "is too small");
    if (file.reading()) content.model = content.series.front();
    if (!file.holds("bandwidths", !content.bandwidths.empty())) return;
    const auto column = file["bandwidths"].rows(content.bandwidths, "bandwidth");
    column("bandwidth", &BandwidthError::bandwidth);
    column("error", &BandwidthError::error);
}

bool select_network(ResultFile& file, const std::string& name) {
    if (file.kind() != "model") return false;
    const hdf5::Group options = file.root().group("options");
    const bool lagged = options.has("lags") && !options.read<std::int64_t>("lags").empty();
    if (name == (lagged ? "temporal" : "within")) return true;
    if (!file.root().has(name)) return false;
    file.select_model(name);
    return true;
}

double select_time(ResultFile& file, double time) {
    const auto steps = static_cast<double>(file.root().group("series").get<std::int64_t>("models") - 1);
    const auto nearest = std::lround(time * steps);
    file.select_model("series/" + std::to_string(nearest));
    return static_cast<double>(nearest) / steps;
}

}  // namespace mnm
