#include "results/compare/file.hpp"

#include <cmath>

#include "methods/compare/words.hpp"
#include "store/columns.hpp"

namespace mnm {
namespace {

/// How a field is stored: a count as a signed integer, and a number that is absent as NaN.
template <class T>
auto to_stored(const T& field) {
    if constexpr (std::is_same_v<T, std::size_t>) {
        return static_cast<std::int64_t>(field);
    } else if constexpr (std::is_same_v<T, std::optional<double>>) {
        return field.value_or(NAN);
    } else {
        return field;
    }
}

template <class T>
using StoredAs = decltype(to_stored(std::declval<T>()));

template <class T>
void from_stored(T& field, const StoredAs<T>& stored) {
    field = stored;
    if constexpr (std::is_same_v<T, std::optional<double>>) {
        if (std::isnan(stored)) field.reset();
    }
}

/// Each column of "/splits", as `column(name, function from a split to its field)`.
void visit_split_columns(CompareMethod method, const auto& column) {
    column(
        "split", [](auto& split) -> auto& { return split.division.by; });
    column(
        "median", [](auto& split) -> auto& { return split.division.median; });
    for (std::size_t k = 0; k < 2; ++k) {
        const std::string number = std::to_string(k + 1);
        column(
            "group_" + number, [k](auto& split) -> auto& { return split.division.labels[k]; });
        column(
            "rows_" + number, [k](auto& split) -> auto& { return split.division.rows[k]; });
        column((method == CompareMethod::nct ? "group_lambda_" : "lambda") + number, [k](auto& split) -> auto& {
            return split.pair.lambdas[k];
        });
        if (method == CompareMethod::fgl) continue;
        column(
            "strength_" + number, [k](auto& split) -> auto& { return split.pair.global->strengths[k]; });
    }
    if (method == CompareMethod::fgl) {
        column(
            "criterion", [](auto& split) -> auto& { return split.pair.criterion; });
        return;
    }
    for (const auto member : {&GlobalTests::structure, &GlobalTests::strength}) {
        const std::string name = member == &GlobalTests::structure ? "structure" : "strength";
        const auto test = [member](auto& split) -> auto& {
            return *split.pair.global.*member;
        };
        column(
            name + "_statistic", [&](auto& split) -> auto& { return test(split).statistic; });
        column(
            name + "_exceedances", [&](auto& split) -> auto& { return test(split).exceedances; });
        column(
            name + "_p_value", [&](auto& split) -> auto& { return test(split).p_value; });
    }
}

/// A row of "/effects". A pair that was not tested has NaN and -1.
struct StoredEdge {
    int split = 0;
    int a = 0;
    int b = 0;
    double difference = 0;
    bool differs = false;
    double statistic = NAN;
    std::int64_t exceedances = -1;
    double p_value = NAN;
    double p_adjusted = NAN;
};

void write_compared_edges(const hdf5::Group& table, const Comparison& comparison) {
    std::vector<StoredEdge> rows;
    for (int split = 0; split < std::ssize(comparison.splits); ++split) {
        for (const EdgeComparison& edge : comparison.splits[split].pair.edges) {
            StoredEdge& row = rows.emplace_back(
                StoredEdge{split, static_cast<int>(edge.a), static_cast<int>(edge.b), edge.difference, edge.differs});
            if (!edge.test) continue;
            row.statistic = edge.test->statistic;
            row.exceedances = to_stored(edge.test->exceedances);
            row.p_value = edge.test->p_value;
            row.p_adjusted = edge.p_adjusted;
        }
    }
    table.write_each<int>("split", rows, &StoredEdge::split);
    table.write_each<int>("variable_1", rows, &StoredEdge::a);
    table.write_each<int>("variable_2", rows, &StoredEdge::b);
    table.write_each<double>("difference", rows, &StoredEdge::difference);
    table.write_each<bool>("differs", rows, &StoredEdge::differs);
    table.write_each<double>("statistic", rows, &StoredEdge::statistic);
    table.write_each<std::int64_t>("exceedances", rows, &StoredEdge::exceedances);
    table.write_each<double>("p_value", rows, &StoredEdge::p_value);
    table.write_each<double>("p_adjusted", rows, &StoredEdge::p_adjusted);
}

/// The pairs and their differences follow from the networks, which have been read.
void read_compared_edges(const hdf5::Group& table, Comparison& comparison) {
    const std::size_t p = comparison.variables.size();
    std::vector<StoredEdge> rows(comparison.splits.size() * p * (p - 1) / 2);
    table.read_each<bool>("differs", rows, &StoredEdge::differs);
    table.read_each<double>("statistic", rows, &StoredEdge::statistic);
    table.read_each<std::int64_t>("exceedances", rows, &StoredEdge::exceedances);
    table.read_each<double>("p_value", rows, &StoredEdge::p_value);
    table.read_each<double>("p_adjusted", rows, &StoredEdge::p_adjusted);
    auto row = rows.begin();
    for (ComparedSplit& split : comparison.splits) {
        split.pair.edges = pair_up_edges(split.pair.networks);
        for (EdgeComparison& edge : split.pair.edges) {
            edge.differs = row->differs;
            if (row->exceedances >= 0) {
                edge.test = {row->statistic, static_cast<std::size_t>(row->exceedances), row->p_value};
                edge.p_adjusted = row->p_adjusted;
            }
            ++row;
        }
    }
}

/// The datasets that hold some vectors of each split, as `array(name, shape of one split's part, function from a
/// split to those vectors)`.
void visit_split_arrays(const Comparison& comparison, const auto& array) {
    const std::size_t p = comparison.variables.size();
    array("networks", {2, p, p}, [](auto& pair) {
        return std::array{&pair.networks[0].values, &pair.networks[1].values};
    });
    if (comparison.options.method == CompareMethod::fgl) return;
    const std::size_t permutations = comparison.options.nct.permutations;
    array("permuted_structure", {permutations}, [](auto& pair) { return std::array{&pair.global->null_structure}; });
    array("permuted_strength", {permutations}, [](auto& pair) { return std::array{&pair.global->null_strength}; });
}

void write_compare_options(const hdf5::Group& group, const CompareOptions& options) {
    visit_method_options(
        options, [&](const char* name, const auto& field) { group.set(name, to_stored(field)); },
        [&](const char* name, auto field, const auto& words) { group.set(name, words(field)); });
    std::vector<int> edges;
    for (const auto& edge : options.nct.edges) edges.insert(edges.end(), edge.begin(), edge.end());
    group.write("edges", edges, {options.nct.edges.size(), 2});
}

CompareOptions read_compare_options(const hdf5::Group& group, std::size_t variables) {
    CompareOptions options;
    visit_method_options(
        options, [&]<class T>(const char* name, T& field) { from_stored(field, group.get<StoredAs<T>>(name)); },
        [&](const char* name, auto& field, const auto& words) {
            field = stored_word(group, name, group.get<std::string>(name), words);
        });
    const std::vector<int> ends = group.read_indices("edges", 0, variables);
    for (std::size_t i = 0; i + 1 < ends.size(); i += 2) {
        options.nct.edges.push_back({static_cast<std::size_t>(ends[i]), static_cast<std::size_t>(ends[i + 1])});
    }
    return options;
}

void read_splits(const hdf5::Group& root, Comparison& comparison) {
    const hdf5::Group table = root.group("splits");
    std::vector<ComparedSplit>& splits = comparison.splits;
    splits.resize(table.read<std::string>("split").size());
    table.require(!splits.empty(), "split", "is empty");
    for (ComparedSplit& split : splits) {
        for (Square& network : split.pair.networks) network.size = comparison.variables.size();
        if (comparison.options.method == CompareMethod::nct) split.pair.global.emplace();
    }
    visit_split_columns(comparison.options.method, [&](const std::string& name, const auto& field) {
        using Field = std::remove_reference_t<decltype(field(splits[0]))>;
        const auto values = table.read<StoredAs<Field>>(name, splits.size());
        for (std::size_t i = 0; i < splits.size(); ++i) from_stored(field(splits[i]), values[i]);
    });
    visit_split_arrays(comparison, [&](const char* name, hdf5::Shape shape, const auto& vectors) {
        shape.insert(shape.begin(), splits.size());
        root.require(root.shape(name) == shape, name, "has the wrong size");
        const std::vector<double> values = root.read<double>(name);
        auto next = values.begin();
        for (ComparedSplit& split : splits) {
            const auto targets = vectors(split.pair);
            const auto length = static_cast<std::ptrdiff_t>(values.size() / splits.size() / targets.size());
            for (std::vector<double>* target : targets) {
                target->assign(next, next + length);
                next += length;
            }
        }
    });
}

void write_splits(const hdf5::Group& root, const Comparison& comparison) {
    const hdf5::Group table = root.create_group("splits");
    const std::vector<ComparedSplit>& splits = comparison.splits;
    visit_split_columns(comparison.options.method, [&](const std::string& name, const auto& field) {
        const auto stored = [&](const ComparedSplit& split) { return to_stored(field(split)); };
        table.write_each<decltype(stored(splits[0]))>(name, splits, stored);
    });
    visit_split_arrays(comparison, [&](const char* name, hdf5::Shape shape, const auto& vectors) {
        std::vector<double> values;
        for (const ComparedSplit& split : splits) {
            for (const auto* part : vectors(split.pair)) values.insert(values.end(), part->begin(), part->end());
        }
        shape.insert(shape.begin(), splits.size());
        root.write(name, values, shape);
    });
}

}  // namespace

void write_comparison_file(const OutputFile& output, const Provenance& provenance, const Comparison& comparison) {
    write_result(output, provenance, [&](const hdf5::Group& root) {
        root.set("source", comparison.source);
        root.set("rows_dropped", to_stored(comparison.rows_dropped));
        root.create_group("variables").write("name", comparison.variables);
        write_compare_options(root.create_group("options"), comparison.options);
        write_splits(root, comparison);
        write_compared_edges(root.create_group("effects"), comparison);
        const hdf5::Group skipped = root.create_group("skipped");
        skipped.write_each<std::string>("split", comparison.skipped, &SkippedSplit::by);
        skipped.write_each<std::string>("reason", comparison.skipped, &SkippedSplit::reason);
    });
}

Comparison read_comparison_file(const ResultFile& file) {
    file.require_kind({"compare"});
    const hdf5::Group& root = file.root();
    Comparison comparison{.variables = root.group("variables").read<std::string>("name"),
                          .source = root.get<std::string>("source")};
    root.require(comparison.variables.size() >= 2, "variables", "has fewer than two");
    from_stored(comparison.rows_dropped, root.get<std::int64_t>("rows_dropped"));
    comparison.options = read_compare_options(root.group("options"), comparison.variables.size());
    comparison.options.nct.seed = file.provenance().seed;
    read_splits(root, comparison);
    read_compared_edges(root.group("effects"), comparison);
    const hdf5::Group skipped = root.group("skipped");
    comparison.skipped.resize(skipped.read<std::string>("split").size());
    skipped.read_each<std::string>("split", comparison.skipped, &SkippedSplit::by);
    skipped.read_each<std::string>("reason", comparison.skipped, &SkippedSplit::reason);
    return comparison;
}

}  // namespace mnm
