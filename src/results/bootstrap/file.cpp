#include "results/bootstrap/file.hpp"

#include <algorithm>
#include <utility>

#include "store/columns.hpp"

namespace mnm {
namespace {

/// Writes the columns of a table that holds one list of every replicate. Only one column is in memory at a time.
template <class Item>
class ReplicateTable {
public:
    ReplicateTable(hdf5::Group table, const Bootstrap& bootstrap, std::vector<Item> Replicate::*list)
        : table_(std::move(table)), replicates_(bootstrap.replicates), list_(list) {
        std::vector<int> owners;
        for (int row = 0; row < std::ssize(replicates_); ++row) {
            owners.insert(owners.end(), (replicates_[row].*list_).size(), row);
        }
        rows_ = owners.size();
        table_.write("replicate", owners);
    }

    template <class T>
    void operator()(const std::string& name, T /*type*/, const auto& member) const {
        std::vector<T> values;
        values.reserve(rows_);
        for (const Replicate& replicate : replicates_) {
            for (const Item& item : replicate.*list_) values.push_back(std::invoke(member, item));
        }
        table_.write(name, values);
    }

private:
    hdf5::Group table_;
    const std::vector<Replicate>& replicates_;
    std::vector<Item> Replicate::*list_;
    std::size_t rows_ = 0;
};

void visit_nodewise_slope(const auto& column) {
    column("response", 0, &NodewiseSlope::node);
    column("category", 0, &NodewiseSlope::category);
    column(
        "variable_1", 0, [](auto& term) -> auto& { return term.first.variable; });
    column(
        "category_1", 0, [](auto& term) -> auto& { return term.first.level; });
    column(
        "variable_2", 0, [](auto& term) -> auto& { return term.second.variable; });
    column(
        "category_2", 0, [](auto& term) -> auto& { return term.second.level; });
    column("slope", 0.0, &NodewiseSlope::slope);
}

void write_estimates(const hdf5::Group& root, const Bootstrap& bootstrap) {
    const ReplicateTable column(root.create_group("estimates"), bootstrap, &Replicate::effects);
    for (std::size_t place = 0; place < 3; ++place) {
        column("variable_" + std::to_string(place + 1), 0, [place](const ReplicateEffect& estimate) {
            const std::vector<int> variables = variables_of(estimate.key);
            return place < variables.size() ? variables[place] : -1;
        });
    }
    column("weight", 0.0, &ReplicateEffect::weight);
    column("slope", 0.0, &ReplicateEffect::slope);
}

void read_estimates(const hdf5::Group& table, Bootstrap& bootstrap) {
    const std::size_t variables = bootstrap.model.variables.size();
    const auto first = table.read_indices("variable_1", 0, variables);
    const auto second = table.read_indices("variable_2", 0, variables);
    const auto third = table.read_indices("variable_3", -1, variables);
    table.require(first.size() == second.size() && first.size() == third.size(), "variable_1", "has the wrong size");
    std::vector<ReplicateEffect> estimates(first.size());
    for (std::size_t i = 0; i < first.size(); ++i) estimates[i].key = effect_key(first[i], second[i], third[i]);
    table.read_each<double>("weight", estimates, &ReplicateEffect::weight);
    table.read_each<double>("slope", estimates, &ReplicateEffect::slope);
    distribute(table, "replicate", estimates, bootstrap.replicates, &Replicate::effects);
}

void read_nodewise_slopes(const hdf5::Group& table, Bootstrap& bootstrap) {
    const std::vector<Variable>& variables = bootstrap.model.variables;
    std::vector<NodewiseSlope> slopes(table.read_indices("response", 0, variables.size()).size());
    visit_nodewise_slope(
        [&]<class T>(const char* name, T, const auto& member) { table.read_each<T>(name, slopes, member); });
    const auto has_category = [&](const NodewiseSlope& term) {
        return term.category == 0 || (term.category > 0 && term.category < std::ssize(variables[term.node].categories));
    };
    table.require(std::all_of(slopes.begin(), slopes.end(), has_category), "category", "is out of range");
    distribute(table, "replicate", slopes, bootstrap.replicates, &Replicate::slopes);
}

void write_centralities(const hdf5::Group& root, const Bootstrap& bootstrap) {
    const hdf5::Group of_model = root.create_group("centrality");
    const hdf5::Group of_replicates = root.group("replicates");
    const hdf5::Shape shape{bootstrap.replicates.size(), bootstrap.model.variables.size()};
    for (const Measure measure : all_measures) {
        const std::string name(measure_name(measure));
        of_model.write(name, bootstrap.centrality[measure]);
        std::vector<double> values;
        values.reserve(shape[0] * shape[1]);
        for (const Replicate& replicate : bootstrap.replicates) {
            values.insert(values.end(), replicate.centrality[measure].begin(), replicate.centrality[measure].end());
        }
        of_replicates.write(name, values, shape);
    }
}

void read_centralities(const hdf5::Group& root, Bootstrap& bootstrap) {
    const std::size_t variables = bootstrap.model.variables.size();
    for (const Measure measure : all_measures) {
        const std::string name(measure_name(measure));
        bootstrap.centrality[measure] = root.group("centrality").read<double>(name, variables);
        const auto values = root.group("replicates").read<double>(name, bootstrap.replicates.size() * variables);
        auto next = values.begin();
        for (Replicate& replicate : bootstrap.replicates) {
            replicate.centrality[measure].assign(next, next + variables);
            next += variables;
        }
    }
}

}  // namespace

void write_bootstrap_file(const OutputFile& output, const Provenance& provenance, const Bootstrap& bootstrap,
                          const Dataset* data) {
    write_result(output, provenance, [&](const hdf5::Group& root) {
        const hdf5::Group options = root.create_group("options");
        options.set("replicates", bootstrap.options.replicates);
        options.set("drop_cases", bootstrap.options.drop_cases);
        options.set("cluster", bootstrap.options.cluster);
        root.set("units", static_cast<std::int64_t>(bootstrap.units));
        root.set("candidate_pairs", bootstrap.candidate_pairs);
        root.set("candidate_triples", bootstrap.candidate_triples);
        write_model(root.create_group("model"), bootstrap.model);
        if (data != nullptr) write_dataset(root.create_group("data"), *data);

        const hdf5::Group replicates = root.create_group("replicates");
        replicates.write_each<int>("number", bootstrap.replicates, &Replicate::number);
        replicates.write_each<bool>("converged", bootstrap.replicates, &Replicate::converged);
        write_centralities(root, bootstrap);
        write_estimates(root, bootstrap);
        visit_nodewise_slope(ReplicateTable(root.create_group("nodewise"), bootstrap, &Replicate::slopes));

        const hdf5::Group redraws = root.create_group("redraws");
        redraws.write_each<std::string>("cause", bootstrap.redraws, &Redraws::cause);
        redraws.write_each<std::int64_t>("count", bootstrap.redraws, &Redraws::count);
    });
}

Bootstrap read_bootstrap(const ResultFile& file) {
    file.require_kind({"bootstrap"});
    const hdf5::Group& root = file.root();
    const hdf5::Group options = root.group("options");
    Bootstrap bootstrap{.model = read_model(root.group("model")),
                        .options = {.replicates = options.get<int>("replicates"),
                                    .drop_cases = options.get<bool>("drop_cases"),
                                    .cluster = options.get<std::string>("cluster"),
                                    .seed = file.provenance().seed},
                        .candidate_pairs = root.get<double>("candidate_pairs"),
                        .candidate_triples = root.get<double>("candidate_triples"),
                        .units = static_cast<std::size_t>(root.get<std::int64_t>("units"))};
    options.require(bootstrap.options.replicates > 0, "replicates", "is out of range");
    for (const int number : root.group("replicates").read_indices("number", 0, bootstrap.options.replicates)) {
        bootstrap.replicates.push_back({.number = number});
    }
    root.group("replicates").read_each<bool>("converged", bootstrap.replicates, &Replicate::converged);
    read_centralities(root, bootstrap);
    read_estimates(root.group("estimates"), bootstrap);
    read_nodewise_slopes(root.group("nodewise"), bootstrap);

    const hdf5::Group redraws = root.group("redraws");
    for (std::string& cause : redraws.read<std::string>("cause")) bootstrap.redraws.push_back({std::move(cause)});
    redraws.read_each<std::int64_t>("count", bootstrap.redraws, &Redraws::count);
    return bootstrap;
}

}  // namespace mnm
