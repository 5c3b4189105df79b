#include "results/bootstrap/file.hpp"

namespace mnm {
namespace {

void store_replicate_effects(const Archive& table, Bootstrap& bootstrap) {
    const auto column = table.rows(bootstrap.replicates, &Replicate::effects, "replicate");
    std::array<std::vector<int>, 3> read;
    for (std::size_t place = 0; place < 3; ++place) {
        const std::string name = "variable_" + std::to_string(place + 1);
        column.derived(name, [place](const ReplicateEffect& effect) {
            const std::vector<int> variables = variables_of(effect.key);
            return place < variables.size() ? variables[place] : -1;
        });
        if (table.reading())
            read[place] = table->read_indices(name, place < 2 ? 0 : -1, bootstrap.model.variables.size());
        table->require(!table.reading() || read[place].size() == column.size(), name, "has the wrong size");
    }
    for (std::size_t i = 0; i < read[0].size(); ++i) column[i].key = effect_key(read[0][i], read[1][i], read[2][i]);
    column("weight", &ReplicateEffect::weight);
    column("slope", &ReplicateEffect::slope);
    if (table.holds("tied")) column("tied", &ReplicateEffect::tied);
    for (std::size_t place = 0; place < 3 && table.holds("slope_1"); ++place) {
        column("slope_" + std::to_string(place + 1),
               [place](ReplicateEffect& one) -> double& { return one.slopes[place]; });
    }
}

void store_nodewise_slopes(const Archive& table, Bootstrap& bootstrap) {
    const auto column = table.rows(bootstrap.replicates, &Replicate::slopes, "replicate");
    column("response", &NodewiseSlope::node);
    store_factors(column);
    column("slope", &NodewiseSlope::slope);
    const std::vector<Variable>& variables = bootstrap.model.variables;
    const auto exists = [&](const NodewiseSlope& term) {
        return term.node >= 0 && term.node < std::ssize(variables) && term.category >= 0 &&
               (term.category == 0 || term.category < std::ssize(variables[term.node].categories));
    };
    for (const Replicate& one : bootstrap.replicates)
        table->require(std::ranges::all_of(one.slopes, exists), "category", "is out of range");
}

void store_bootstrap(const Archive& file, Bootstrap& bootstrap) {
    const Archive options = file["options"];
    options("replicates", bootstrap.options.replicates);
    options("drop_cases", bootstrap.options.drop_cases);
    options("cluster", bootstrap.options.cluster);
    options->require(bootstrap.options.replicates > 0, "replicates", "is out of range");
    file("units", bootstrap.units);
    file("candidate_pairs", bootstrap.candidate_pairs);
    file("candidate_triples", bootstrap.candidate_triples);
    store_model(file["model"], bootstrap.model);

    const Archive replicates = file["replicates"];
    const auto column = replicates.rows(bootstrap.replicates, "number");
    column("number", &Replicate::number);
    column("converged", &Replicate::converged);
    if (file.reading()) std::ignore = replicates->read_indices("number", 0, bootstrap.options.replicates);
    for (const Measure measure : measures_of(bootstrap.model)) {
        if (measure >= Measure::bridge_strength) continue;  // See `update_bridges`.
        const std::string name(measure_name(measure));
        const std::size_t variables = bootstrap.model.variables.size();
        file["centrality"].array(name, {variables}, {&bootstrap.centrality[measure]});
        std::vector<std::vector<double>*> parts;
        for (Replicate& replicate : bootstrap.replicates) parts.push_back(&replicate.centrality[measure]);
        replicates.array(name, {parts.size(), variables}, parts);
    }
    store_replicate_effects(file["estimates"], bootstrap);
    store_nodewise_slopes(file["nodewise"], bootstrap);
    const auto redraws = file["redraws"].rows(bootstrap.redraws, "cause");
    redraws("cause", &Redraws::cause);
    redraws("count", &Redraws::count);
}

}  // namespace

void write_bootstrap_file(const OutputFile& output, const Provenance& provenance, const Bootstrap& bootstrap,
                          const Dataset* data, std::vector<Effect> ties) {
    write_result(output, provenance, [&](const hdf5::Group& root) {
        store_bootstrap({root, false}, const_cast<Bootstrap&>(bootstrap));
        store_ties({root, false}, ties, bootstrap.model.variables.size());
        if (data != nullptr) store_dataset(Archive(root, false)["data"], const_cast<Dataset&>(*data));
    });
}

Bootstrap read_bootstrap(const ResultFile& file) {
    Bootstrap bootstrap = read_result(file, "bootstrap", store_bootstrap);
    bootstrap.options.seed = file.provenance().seed;
    update_bridges(bootstrap);
    return bootstrap;
}

}  // namespace mnm
