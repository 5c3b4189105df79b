#include "results/study/file.hpp"

#include <algorithm>

#include "methods/study/words.hpp"
#include "results/model/file.hpp"
#include "results/model/stored_options.hpp"
#include "store/columns.hpp"

namespace mnm {
namespace {

void write_estimates(const hdf5::Group& table, const std::vector<MeanShare>& estimates) {
    table.write_each<double>("value", estimates, &MeanShare::value);
    table.write_each<double>("se", estimates, &MeanShare::se);
    table.write_each<std::int64_t>("replications", estimates, &MeanShare::replications);
}

std::vector<MeanShare> read_estimates(const hdf5::Group& table, std::size_t count) {
    std::vector<MeanShare> estimates(count);
    table.read_each<double>("value", estimates, &MeanShare::value);
    table.read_each<double>("se", estimates, &MeanShare::se);
    table.read_each<std::int64_t>("replications", estimates, &MeanShare::replications);
    return estimates;
}

/// What the options of a study and of a power analysis share.
void write_trials(const hdf5::Group& group, const auto& options) {
    group.write_each<std::int64_t>("sizes", options.sizes, std::identity{});
    group.set<std::int64_t>("replications", options.replications);
    write_fit_options(group.create_group("fit"), options.fit);
}

void read_trials(const hdf5::Group& group, auto& options, std::size_t variables) {
    const auto sizes = group.read<std::int64_t>("sizes");
    group.require(!sizes.empty() && sizes.front() > 0 && std::is_sorted(sizes.begin(), sizes.end()), "sizes",
                  "are not ascending sample sizes");
    options.sizes.assign(sizes.begin(), sizes.end());
    options.replications = group.get<std::int64_t>("replications");
    options.fit = read_fit_options(group.group("fit"), variables);
}

void write_cells(const hdf5::Group& table, const std::vector<StudyCell>& cells) {
    table.write_each<std::string>("effect_type", cells, &StudyCell::effect_type);
    table.write_each<std::string>("method", cells, &StudyCell::method);
    table.write_each<std::int64_t>("n", cells, &StudyCell::n);
    table.write_each<std::string>("measure", cells, &StudyCell::measure);
    std::vector<MeanShare> estimates;
    estimates.reserve(cells.size());
    for (const StudyCell& cell : cells) estimates.push_back(cell.estimate);
    write_estimates(table, estimates);
}

std::vector<StudyCell> read_cells(const hdf5::Group& table, const std::vector<std::size_t>& sizes) {
    std::vector<StudyCell> cells(table.read<std::int64_t>("n").size());
    table.read_each<std::string>("effect_type", cells, &StudyCell::effect_type);
    table.read_each<std::string>("method", cells, &StudyCell::method);
    table.read_each<std::int64_t>("n", cells, &StudyCell::n);
    table.read_each<std::string>("measure", cells, &StudyCell::measure);
    const std::vector<MeanShare> estimates = read_estimates(table, cells.size());
    table.require(cells.size() % sizes.size() == 0, "n", "has the wrong size");
    for (std::size_t i = 0; i < cells.size(); ++i) {
        table.require(cells[i].n == sizes[i % sizes.size()], "n", "does not follow the study's sizes");
        cells[i].estimate = estimates[i];
    }
    return cells;
}

void write_study_options(const hdf5::Group& group, const StudyOptions& options) {
    write_trials(group, options);
    group.set("design", design_words(options.design));
    group.write_each<std::string>("methods", options.methods, study_method_words);
    group.set("as_published", options.as_published);
    group.set("effect_size", options.effect_size);
    group.set("variables", options.variables);
    group.set("edges_per_type", options.edges_per_type);
    group.set<std::int64_t>("permutations", options.permutations);
}

StudyOptions read_study_options(const hdf5::Group& group) {
    StudyOptions options;
    read_trials(group, options, 0);
    options.design = stored_word(group, "design", group.get<std::string>("design"), design_words);
    for (const std::string& method : group.read<std::string>("methods")) {
        options.methods.push_back(stored_word(group, "methods", method, study_method_words));
    }
    options.as_published = group.get<bool>("as_published");
    options.effect_size = group.get<double>("effect_size");
    options.variables = group.get<int>("variables");
    options.edges_per_type = group.get<int>("edges_per_type");
    options.permutations = group.get<std::int64_t>("permutations");
    return options;
}

std::string variable_column(std::size_t place) {
    return std::string("variable_").append(std::to_string(place + 1));
}

/// A table of curves over the sizes, one after another. The column `key` names the curve of each row.
template <class Key>
void write_by_size(const hdf5::Group& table, const char* key, const std::vector<std::size_t>& sizes,
                   const std::vector<std::pair<Key, std::vector<MeanShare>>>& curves) {
    std::vector<Key> keys;
    std::vector<std::int64_t> n;
    std::vector<MeanShare> estimates;
    for (const auto& [name, curve] : curves) {
        keys.insert(keys.end(), sizes.size(), name);
        n.insert(n.end(), sizes.begin(), sizes.end());
        estimates.insert(estimates.end(), curve.begin(), curve.end());
    }
    table.write(key, keys);
    table.write("n", n);
    write_estimates(table, estimates);
}

void write_curves(const hdf5::Group& root, const std::vector<PowerCurve>& curves,
                  const std::vector<std::size_t>& sizes) {
    const hdf5::Group table = root.create_group("effects");
    for (std::size_t place = 0; place < 3; ++place) {
        table.write_each<int>(variable_column(place), curves, [place](const PowerCurve& curve) {
            return place < curve.variables.size() ? curve.variables[place] : -1;
        });
    }
    table.write_each<double>("weight", curves, &PowerCurve::weight);
    table.write_each<std::int64_t>("rows_needed", curves, [](const PowerCurve& curve) {
        return curve.rows_needed ? static_cast<std::int64_t>(*curve.rows_needed) : -1;
    });
    std::vector<std::pair<int, std::vector<MeanShare>>> power;
    power.reserve(curves.size());
    for (int e = 0; e < std::ssize(curves); ++e) power.emplace_back(e, curves[e].power);
    write_by_size(root.create_group("power"), "effect", sizes, power);
}

std::vector<PowerCurve> read_curves(const hdf5::Group& root, std::size_t variables, std::size_t sizes) {
    const hdf5::Group table = root.group("effects");
    const auto needed = table.read<std::int64_t>("rows_needed");
    std::vector<PowerCurve> curves(needed.size());
    table.read_each<double>("weight", curves, &PowerCurve::weight);
    for (std::size_t place = 0; place < 3; ++place) {
        const std::vector<int> column = table.read_indices(variable_column(place), place < 2 ? 0 : -1, variables);
        table.require(column.size() == curves.size(), variable_column(place), "has the wrong size");
        for (std::size_t e = 0; e < curves.size(); ++e) {
            if (column[e] >= 0) curves[e].variables.push_back(column[e]);
        }
    }
    const std::vector<MeanShare> power = read_estimates(root.group("power"), curves.size() * sizes);
    for (std::size_t e = 0; e < curves.size(); ++e) {
        if (needed[e] > 0) curves[e].rows_needed = needed[e];
        curves[e].power.assign(power.data() + e * sizes, power.data() + (e + 1) * sizes);
    }
    return curves;
}

}  // namespace

void write_study(const OutputFile& output, const Provenance& provenance, const StudyResult& study) {
    write_result(output, provenance, [&](const hdf5::Group& root) {
        write_study_options(root.create_group("options"), study.options);
        write_cells(root.create_group("recovery"), study.recovery);
        write_cells(root.create_group("errors"), study.errors);
        root.write("rejected", study.rejected);
        root.set<std::int64_t>("unfitted", study.unfitted);
    });
}

StudyResult read_study(const ResultFile& file) {
    file.require_kind({"study"});
    const hdf5::Group& root = file.root();
    StudyResult study;
    study.options = read_study_options(root.group("options"));
    study.recovery = read_cells(root.group("recovery"), study.options.sizes);
    study.errors = read_cells(root.group("errors"), study.options.sizes);
    study.rejected = root.read<double>("rejected");
    root.require(!study.rejected.empty(), "rejected", "is empty");
    study.unfitted = root.get<std::int64_t>("unfitted");
    return study;
}

void write_power(const OutputFile& output, const Provenance& provenance, const PowerResult& power) {
    write_result(output, provenance, [&](const hdf5::Group& root) {
        write_trials(root.create_group("options"), power.options);
        root.create_group("variables").write("name", power.variables);
        write_curves(root, power.effects, power.options.sizes);
        write_by_size<std::string>(
            root.create_group("precision"), "effect_type", power.options.sizes,
            {{"pairwise", power.pairwise_precision}, {"moderation", power.moderation_precision}});
        root.write_each<std::int64_t>("unfitted", power.unfitted, std::identity{});
        root.set("rejected", power.rejected);
    });
}

PowerResult read_power(const ResultFile& file) {
    file.require_kind({"power"});
    const hdf5::Group& root = file.root();
    PowerResult power;
    power.variables = root.group("variables").read<std::string>("name");
    read_trials(root.group("options"), power.options, power.variables.size());
    const std::size_t sizes = power.options.sizes.size();
    power.effects = read_curves(root, power.variables.size(), sizes);
    const std::vector<MeanShare> precision = read_estimates(root.group("precision"), 2 * sizes);
    power.pairwise_precision.assign(precision.data(), precision.data() + sizes);
    power.moderation_precision.assign(precision.data() + sizes, precision.data() + 2 * sizes);
    const auto unfitted = root.read<std::int64_t>("unfitted", sizes);
    power.unfitted.assign(unfitted.begin(), unfitted.end());
    power.rejected = root.get<double>("rejected");
    return power;
}

}  // namespace mnm
