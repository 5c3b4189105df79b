#include "results/bootstrap/view.hpp"

#include <nlohmann/json.hpp>

#include "data/names.hpp"
#include "model/regression_rows.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/bootstrap/file.hpp"
#include "results/model/stored_options.hpp"
#include "results/model/view.hpp"

namespace mnm {
namespace {

Json resampled_effects_json(const Bootstrap& bootstrap) {
    const Model& model = bootstrap.model;
    Json effects = Json::array();
    for (const auto& [variables, weight] : summarise_effects(bootstrap)) {
        const Effect* effect = find_effect(model.effects, effect_key(variables));
        effects.emplace_back(effect_identity(model.variables, variables))
            .update({{"weight", weight.estimate},
                     {"mean", weight.mean},
                     {"sd", weight.sd},
                     {"interval", {weight.lower, weight.upper}},
                     {"share", weight.share},
                     {"conflict", effect != nullptr && effect->conflict}});
        if (effect != nullptr && is_judged(model, *effect)) effects.back()["doubtful"] = effect->doubtful;
    }
    return effects;
}

/// The table's rows, with `lower` and `upper` joined to an `interval`.
Json rows_with_intervals(const Table& table) {
    Json rows = table_json(table);
    for (Json& row : rows) {
        const Json interval = Json::array({row.at("lower"), row.at("upper")});
        row.erase("lower");
        row.erase("upper");
        row["interval"] = interval;
    }
    return rows;
}

class BootstrapView final : public View {
public:
    explicit BootstrapView(const ResultFile& file) : bootstrap_(read_bootstrap(file)), file_(file) {}

    [[nodiscard]] std::string summary(std::size_t top) const override { return bootstrap_summary(bootstrap_, top); }
    [[nodiscard]] std::vector<NamedTable> tables() const override { return bootstrap_tables(bootstrap_); }

    [[nodiscard]] Manuscript manuscript(const std::string& name, Table table) const override {
        return bootstrap_manuscript(bootstrap_, name, std::move(table));
    }

    void regroup(const std::function<void(Model&)>& change) override {
        change(bootstrap_.model);
        update_bridges(bootstrap_);
    }

    void add_json(Json& json) const override {
        const BootstrapOptions& options = bootstrap_.options;
        json["rows"] = bootstrap_.model.rows;
        json["variables"] = names_of(measured_variables(bootstrap_.model.variables));
        json["options"] = {{"replicates", options.replicates},
                           {"drop_cases", options.drop_cases},
                           {"cluster", options.cluster.empty() ? Json() : Json(options.cluster)},
                           {"fit", options_json(bootstrap_.model.options, bootstrap_.model.variables)}};
        json["replicates_fitted"] = bootstrap_.replicates.size();
        json["redraws"] = table_json(redraws_table(bootstrap_));
        json["effects"] = resampled_effects_json(bootstrap_);
        if (options.drop_cases) {
            const std::vector<Stability> statistics = stability(bootstrap_);
            json["cs"] = table_json(cs_table(statistics));
            json["stability"] = rows_with_intervals(stability_table(statistics));
        } else {
            json["centrality"] = rows_with_intervals(resampled_centrality_table(bootstrap_));
        }
        add_model_json(bootstrap_.model, json["model"]);
    }

    [[nodiscard]] std::string explain(const std::vector<std::string>& names) const override {
        return explain_resampled(bootstrap_, named_effect(bootstrap_.model.variables, names),
                                 read_analysed_rows(file_.root(), bootstrap_.model));
    }

private:
    Bootstrap bootstrap_;
    const ResultFile& file_;
};

}  // namespace

std::unique_ptr<View> bootstrap_view(const ResultFile& file) {
    return std::make_unique<BootstrapView>(file);
}

}  // namespace mnm
