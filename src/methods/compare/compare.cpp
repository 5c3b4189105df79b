#include "methods/compare/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "methods/compare/fgl/fgl.hpp"
#include "methods/compare/nct/nct.hpp"

namespace mnm {
namespace {

/// The settings of both jobs; their one block is the packed rows.
struct ComparePlan {
    CompareOptions options;
    std::size_t variables = 0;
    std::vector<Groups> splits;
    std::vector<Distances> observed;                ///< Per split, once the networks are known.
    std::vector<std::vector<std::size_t>> sharing;  ///< Sets of splits that have the same permutations.

    /// About a millisecond's worth, or one.
    [[nodiscard]] std::size_t block_size() const {
        return std::clamp<std::size_t>(5000 / (variables * variables), 1, 100);
    }
    [[nodiscard]] std::size_t blocks() const { return (options.nct.permutations + block_size() - 1) / block_size(); }
    void fields(auto& visit) { visit(options, variables, splits, observed, sharing); }
};

/// What some permutations gave for a set of splits.
struct PermutationBlock {
    std::vector<Exceedances> counts;  ///< Per split of the set.
    std::vector<double> structure;    ///< Per permutation.
    std::vector<double> strength;
    std::size_t with_constant_column = 0;
    std::size_t unconverged = 0;

    void append(const PermutationBlock& other) {
        counts.resize(other.counts.size());
        for (std::size_t i = 0; i < counts.size(); ++i) counts[i].add(other.counts[i]);
        structure.insert(structure.end(), other.structure.begin(), other.structure.end());
        strength.insert(strength.end(), other.strength.begin(), other.strength.end());
        with_constant_column += other.with_constant_column;
        unconverged += other.unconverged;
    }
    void fields(auto& visit) { visit(counts, structure, strength, with_constant_column, unconverged); }
};

Bytes estimate_split(const ComparePlan& plan, const RowTable& table, std::size_t task) {
    // The dense end of the grid costs O(p^4), which is worth the certainty only while it takes about a second.
    const GridSearch search = plan.variables <= 64 ? GridSearch::exhaustive : GridSearch::bounded;
    const Groups& groups = plan.splits[task];
    return pack(plan.options.method == CompareMethod::nct ? estimate_separately(table, groups, plan.options.nct, search)
                                                          : estimate_jointly(table, groups, plan.options.fgl, search));
}

Bytes permute_block(const ComparePlan& plan, const RowTable& table, std::size_t task) {
    const std::vector<std::size_t>& splits = plan.sharing[task / plan.blocks()];
    const std::size_t begin = task % plan.blocks() * plan.block_size();
    const std::size_t end = std::min(begin + plan.block_size(), plan.options.nct.permutations);
    Permuter permuter(table, plan.splits[splits.front()], plan.options.nct);
    PermutationBlock block{.counts = std::vector<Exceedances>(splits.size())};
    for (std::size_t permutation = begin; permutation < end; ++permutation) {
        const Distances permuted = permuter.distances(permutation);
        for (std::size_t i = 0; i < splits.size(); ++i) block.counts[i].count(permuted, plan.observed[splits[i]]);
        block.structure.push_back(permuted.structure);
        block.strength.push_back(permuted.strength);
    }
    block.with_constant_column = permuter.with_constant_column;
    block.unconverged = permuter.unconverged;
    return pack(block);
}

template <auto compute>
TaskFunction compare_tasks(const JobInput& input) {
    auto plan = unpack<ComparePlan>(input.settings);
    RowTable table(numbers_in<double>(input.blocks.front()), plan.variables);
    return [plan = std::move(plan), table = std::move(table)](std::size_t task) { return compute(plan, table, task); };
}

const JobKind split_job("compare.splits", compare_tasks<estimate_split>);
const JobKind permutation_job("compare.permutations", compare_tasks<permute_block>);

std::vector<std::vector<std::size_t>> splits_sharing_permutations(const ComparePlan& plan) {
    std::map<std::size_t, std::vector<std::size_t>> sets;
    for (std::size_t split = 0; split < plan.splits.size(); ++split) {
        sets[plan.options.nct.paired ? split : plan.splits[split].division.rows[0]].push_back(split);
    }
    std::vector<std::vector<std::size_t>> sharing;
    sharing.reserve(sets.size());
    for (auto& [key, set] : sets) sharing.push_back(std::move(set));
    return sharing;
}

void record_permutations(const PermutationBlock& all, NetworkPair& pair) {
    pair.global->null_structure = all.structure;
    pair.global->null_strength = all.strength;
    if (all.with_constant_column > 0) {
        pair.warnings.push_back(
            fmt::format("in {} of {} permutations a variable was constant within a group; it had no edges there",
                        all.with_constant_column, all.structure.size()));
    }
    if (all.unconverged > 0) {
        pair.warnings.push_back(fmt::format("{} of the permutations' networks did not converge", all.unconverged));
    }
}

void test_by_permutation(ComparePlan& plan, ByteView rows, Comparison& comparison, Executor& executor) {
    for (const ComparedSplit& split : comparison.splits) {
        plan.observed.push_back(distances_between(split.pair.networks, plan.options.nct.weights));
    }
    plan.sharing = splits_sharing_permutations(plan);
    std::vector<PermutationBlock> totals(plan.sharing.size());
    executor.run({permutation_job, "blocks of permutations", plan.sharing.size() * plan.blocks(), {pack(plan), {rows}}},
                 [&](std::size_t task, ByteView result) {
                     totals[task / plan.blocks()].append(unpack<PermutationBlock>(result));
                 });
    for (std::size_t set = 0; set < totals.size(); ++set) {
        for (std::size_t i = 0; i < plan.sharing[set].size(); ++i) {
            const std::size_t split = plan.sharing[set][i];
            NetworkPair& pair = comparison.splits[split].pair;
            conclude_tests(pair, plan.observed[split], totals[set].counts[i], plan.options.nct);
            record_permutations(totals[set], pair);
        }
    }
}

}  // namespace

Comparison compare_groups(std::span<const Column> columns, const std::vector<Groups>& splits,
                          const CompareOptions& options, Executor& executor) {
    Comparison comparison{.options = options};
    for (const Column& column : columns) {
        comparison.variables.push_back(column.variable.name);
        comparison.texts.push_back(column.variable.text);
        comparison.groups.push_back(column.variable.group);
    }

    const std::vector<double> packed = pack_rows(columns);
    const ByteView rows = std::as_bytes(std::span(packed));
    ComparePlan plan{.options = options, .variables = columns.size(), .splits = splits};
    executor.run({split_job, "splits", splits.size(), {pack(plan), {rows}}}, [&](std::size_t task, ByteView result) {
        comparison.splits.push_back({splits[task].division, unpack<NetworkPair>(result)});
    });
    if (options.method == CompareMethod::nct) test_by_permutation(plan, rows, comparison, executor);
    return comparison;
}

}  // namespace mnm
