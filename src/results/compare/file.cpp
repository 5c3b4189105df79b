#include "results/compare/file.hpp"

#include <algorithm>
#include "methods/compare/words.hpp"
#include "store/archive.hpp"

namespace mnm {
namespace {

void store_splits(const Archive& file, Comparison& comparison) {
    const bool tested = comparison.options.method == CompareMethod::nct;
    const std::size_t p = comparison.variables.size();
    const auto column = file["splits"].rows(comparison.splits, "split");
    file["splits"]->require(!comparison.splits.empty(), "split", "is empty");
    std::vector<std::vector<double>*> networks;
    for (ComparedSplit& split : comparison.splits) {
        if (file.reading()) split.pair.networks[0].size = split.pair.networks[1].size = p;
        if (file.reading() && tested) split.pair.global.emplace();
        for (Square& network : split.pair.networks) networks.push_back(&network.values);
    }
    file.array("networks", {comparison.splits.size(), 2, p, p}, networks);

    const auto division = &ComparedSplit::division;
    const auto global = [](ComparedSplit & split) -> auto& {
        return *split.pair.global;
    };
    column("split", division, &Division::by);
    column("median", division, &Division::median);
    for (std::size_t k = 0; k < 2; ++k) {
        const std::string number = std::to_string(k + 1);
        const auto own = [k](auto& both) -> auto& {
            return both[k];
        };
        column("group_" + number, division, &Division::labels, own);
        column("rows_" + number, division, &Division::rows, own);
        column((tested ? "group_lambda_" : "lambda") + number, &ComparedSplit::pair, &NetworkPair::lambdas, own);
        if (tested) column("strength_" + number, global, &GlobalTests::strengths, own);
    }
    if (!tested) return column("criterion", &ComparedSplit::pair, &NetworkPair::criterion);
    const auto store_test = [&](const std::string& name, auto test, auto permuted) {
        column(name + "_statistic", global, test, &PermutationTest::statistic);
        column(name + "_exceedances", global, test, &PermutationTest::exceedances);
        column(name + "_p_value", global, test, &PermutationTest::p_value);
        std::vector<std::vector<double>*> parts;
        for (ComparedSplit& split : comparison.splits) parts.push_back(&(global(split).*permuted));
        file.array("permuted_" + name, {parts.size(), comparison.options.nct.permutations}, parts);
    };
    store_test("structure", &GlobalTests::structure, &GlobalTests::null_structure);
    store_test("strength", &GlobalTests::strength, &GlobalTests::null_strength);
}

/// The pairs and their differences follow from the networks. A pair that was not tested has NaN and -1.
void store_compared_edges(const Archive& table, Comparison& comparison) {
    struct Row {
        int split;
        EdgeComparison* edge;
        double statistic = NAN;
        std::optional<std::size_t> exceedances;
        double p_value = NAN;
        double p_adjusted = NAN;
    };
    std::vector<Row> rows;
    for (int split = 0; split < std::ssize(comparison.splits); ++split) {
        NetworkPair& pair = comparison.splits[split].pair;
        if (table.reading()) pair.edges = pair_up_edges(pair.networks);
        for (EdgeComparison& edge : pair.edges) {
            const auto& test = edge.test;
            rows.push_back(test ? Row{split, &edge, test->statistic, test->exceedances, test->p_value, edge.p_adjusted}
                                : Row{split, &edge});
        }
    }
    const auto column = table.rows(rows);
    column("split", &Row::split);
    column.derived("variable_1", [](const Row& row) { return static_cast<int>(row.edge->a); });
    column.derived("variable_2", [](const Row& row) { return static_cast<int>(row.edge->b); });
    column.derived("difference", [](const Row& row) { return row.edge->difference; });
    column("differs", &Row::edge, &EdgeComparison::differs);
    column("statistic", &Row::statistic);
    column("exceedances", &Row::exceedances);
    column("p_value", &Row::p_value);
    column("p_adjusted", &Row::p_adjusted);
    for (const Row& row : rows) {
        if (!table.reading() || !row.exceedances) continue;
        row.edge->test = {row.statistic, *row.exceedances, row.p_value};
        row.edge->p_adjusted = row.p_adjusted;
    }
}

void store_comparison(const Archive& file, Comparison& comparison) {
    file("source", comparison.source);
    file("rows_dropped", comparison.rows_dropped);
    file["variables"].list("name", comparison.variables);
    file->require(comparison.variables.size() >= 2, "variables", "has fewer than two");
    for (const auto& [name, words] : {std::pair{"text", &comparison.texts}, {"group", &comparison.groups}}) {
        const bool any = std::ranges::any_of(*words, [](const std::string& one) { return !one.empty(); });
        if (file["variables"].holds(name, any)) file["variables"].list(name, *words);
        if (file.reading()) words->resize(comparison.variables.size());
    }
    const Archive options = file["options"];
    visit_method_options(comparison.options, options, options);
    options.tuples("edges", comparison.options.nct.edges, comparison.variables.size());
    store_splits(file, comparison);
    store_compared_edges(file["effects"], comparison);
    const auto skipped = file["skipped"].rows(comparison.skipped, "split");
    skipped("split", &SkippedSplit::by);
    skipped("reason", &SkippedSplit::reason);
}

}  // namespace

void write_comparison_file(const OutputFile& output, const Provenance& provenance, const Comparison& comparison) {
    write_result(output, provenance, comparison, store_comparison);
}

Comparison read_comparison_file(const ResultFile& file) {
    Comparison comparison = read_result(file, "compare", store_comparison);
    comparison.options.nct.seed = file.provenance().seed;
    return comparison;
}

}  // namespace mnm
