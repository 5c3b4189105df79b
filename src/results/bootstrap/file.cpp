#include "results/bootstrap/file.hpp"

#include <algorithm>
#include <iterator>

namespace mnm {
namespace {

constexpr int most_written_whole = 1000;
constexpr int replicates_per_part = 250;

void store_replicate_effects(const Archive& table, const Model& model, std::vector<Replicate>& replicates) {
    const auto column = table.rows(replicates, &Replicate::effects, "replicate");
    std::array<std::vector<int>, 3> indices;
    for (std::size_t i = 0; !table.reading() && i < column.size(); ++i) {
        const std::vector<int> variables = variables_of(column[i].key);
        for (std::size_t place = 0; place < 3; ++place)
            indices[place].push_back(place < variables.size() ? variables[place] : -1);
    }
    for (std::size_t place = 0; place < 3; ++place) {
        const std::string name = "variable_" + std::to_string(place + 1);
        if (table.reading()) {
            indices[place] = table->read_indices(name, place < 2 ? 0 : -1, model.variables.size());
            table->require(indices[place].size() == column.size(), name, "has the wrong size");
        } else {
            table->write(name, indices[place]);
        }
    }
    for (std::size_t i = 0; table.reading() && i < column.size(); ++i)
        column[i].key = effect_key(indices[0][i], indices[1][i], indices[2][i]);
    column("weight", &ReplicateEffect::weight);
    column("slope", &ReplicateEffect::slope);
    if (table.holds("tied")) column("tied", &ReplicateEffect::tied);
    for (std::size_t place = 0; place < 3 && table.holds("slope_1"); ++place) {
        column("slope_" + std::to_string(place + 1),
               [place](ReplicateEffect& one) -> double& { return one.slopes[place]; });
    }
}

void store_nodewise_slopes(const Archive& table, const Model& model, std::vector<Replicate>& replicates) {
    const auto column = table.rows(replicates, &Replicate::slopes, "replicate");
    column("response", &NodewiseSlope::node);
    store_factors(column);
    column("slope", &NodewiseSlope::slope);
    const std::vector<Variable>& variables = model.variables;
    const auto exists = [&](const NodewiseSlope& term) {
        return term.node >= 0 && term.node < std::ssize(variables) && term.category >= 0 &&
               (term.category == 0 || term.category < std::ssize(variables[term.node].categories));
    };
    if (!table.reading()) return;
    for (const Replicate& one : replicates)
        table->require(std::ranges::all_of(one.slopes, exists), "category", "is out of range");
}

/// The measures that are stored; see `update_bridges` for the others.
std::vector<Measure> stored_measures(const Model& model) {
    std::vector<Measure> measures = measures_of(model);
    std::erase_if(measures, [](Measure measure) { return measure >= Measure::bridge_strength; });
    return measures;
}

void store_replicates(const Archive& file, const Bootstrap& bootstrap, std::vector<Replicate>& replicates) {
    const Archive table = file["replicates"];
    const auto column = table.rows(replicates, "number");
    column("number", &Replicate::number);
    column("converged", &Replicate::converged);
    if (file.reading()) std::ignore = table->read_indices("number", 0, bootstrap.options.replicates);
    for (const Measure measure : stored_measures(bootstrap.model)) {
        std::vector<std::vector<double>*> parts;
        parts.reserve(replicates.size());
        for (Replicate& replicate : replicates) parts.push_back(&replicate.centrality[measure]);
        table.array(std::string(measure_name(measure)), {parts.size(), bootstrap.model.variables.size()}, parts);
    }
    store_replicate_effects(file["estimates"], bootstrap.model, replicates);
    store_nodewise_slopes(file["nodewise"], bootstrap.model, replicates);
}

/// All but the replicates.
void store_outline(const Archive& file, Bootstrap& bootstrap) {
    const Archive options = file["options"];
    options("replicates", bootstrap.options.replicates);
    options("drop_cases", bootstrap.options.drop_cases);
    options("cluster", bootstrap.options.cluster);
    options->require(bootstrap.options.replicates > 0, "replicates", "is out of range");
    file("units", bootstrap.units);
    file("candidate_pairs", bootstrap.candidate_pairs);
    file("candidate_triples", bootstrap.candidate_triples);
    store_model(file["model"], bootstrap.model);
    for (const Measure measure : stored_measures(bootstrap.model)) {
        file["centrality"].array(std::string(measure_name(measure)), {bootstrap.model.variables.size()},
                                 {&bootstrap.centrality[measure]});
    }
    const auto redraws = file["redraws"].rows(bootstrap.redraws, "cause");
    redraws("cause", &Redraws::cause);
    redraws("count", &Redraws::count);
}

void store_bootstrap(const Archive& file, Bootstrap& bootstrap) {
    store_outline(file, bootstrap);
    store_replicates(file, bootstrap, bootstrap.replicates);
}

Bootstrap write_in_parts(const Archive& file, const BootstrapWork& work) {
    std::ptrdiff_t written = 0;
    const auto write_rest = [&](Bootstrap& so_far) {
        const auto first = so_far.replicates.begin() + written;
        std::vector<Replicate> part(std::make_move_iterator(first), std::make_move_iterator(so_far.replicates.end()));
        store_replicates(file.continued(written), so_far, part);
        for (Replicate& replicate : part) replicate.slopes = std::vector<NodewiseSlope>();
        std::ranges::move(part, first);
        written += std::ssize(part);
    };
    Bootstrap result = work.resample([&](Bootstrap& so_far) {
        if (std::ssize(so_far.replicates) == written + replicates_per_part) write_rest(so_far);
    });
    write_rest(result);
    store_outline(file, result);
    return result;
}

}  // namespace

Bootstrap write_bootstrap_file(const OutputFile& output, BootstrapWork work) {
    const bool in_parts = work.replicates > most_written_whole;
    Bootstrap result = in_parts ? Bootstrap{} : work.resample({});
    write_result(output, [&](const hdf5::Group& root) {
        const Archive file(root, false);
        if (in_parts) {
            result = write_in_parts(file, work);
        } else {
            store_bootstrap(file, result);
        }
        store_ties(file, work.ties, result.model.variables.size());
        if (work.data != nullptr) store_dataset(file["data"], const_cast<Dataset&>(*work.data));
        return work.provenance(result);
    });
    return result;
}

Bootstrap read_bootstrap(const ResultFile& file) {
    Bootstrap bootstrap = read_result(file, "bootstrap", store_bootstrap);
    bootstrap.options.seed = file.provenance().seed;
    update_bridges(bootstrap);
    return bootstrap;
}

}  // namespace mnm
