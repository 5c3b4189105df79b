#include "methods/impute/impute.hpp"

#include <memory>

#include "methods/impute/terms.hpp"

namespace mnm {
namespace {

struct ChainInput {
    Dataset data;
    ImputationModel model;
    std::uint64_t seed = 1;

    void fields(auto& visit) { visit(data, model, seed); }
};

Fills one_imputation(const ChainInput& input, const WorkingRows& rows, std::size_t number) {
    Chain chain(rows, input.model.effects, input.model.start, Random(input.seed, Purpose::imputation, number + 1));
    chain.run(input.model.sweeps);
    const std::vector<const Column*> columns = all_columns(input.data);
    Fills fills;
    fills.reserve(chain.donors().size());
    for (int variable = 0; variable < rows.variables(); ++variable) {
        for (std::size_t gap = 0; gap < rows.gaps[variable].size(); ++gap) {
            fills.push_back(columns[variable]->values[chain.donors()[fills.size()]]);
        }
    }
    return fills;
}

TaskFunction set_up_chains(const JobInput& job) {
    const auto input = std::make_shared<const ChainInput>(unpack<ChainInput>(job.blocks.front()));
    const auto rows = std::make_shared<const WorkingRows>(input->data);
    return [input, rows](std::size_t number) { return pack(one_imputation(*input, *rows, number)); };
}

const JobKind chain_job("imputations", set_up_chains);

}  // namespace

std::vector<Fills> impute(const Dataset& data, const FitOptions& options, Executor& executor) {
    const Bytes input = pack(ChainInput{data, choose_imputation_model(data, options, executor), options.seed});
    std::vector<Fills> imputations;
    executor.run({chain_job, "imputations", static_cast<std::size_t>(options.imputations), {{}, {input}}},
                 [&](std::size_t, ByteView fills) { imputations.push_back(unpack<Fills>(fills)); });
    return imputations;
}

}  // namespace mnm
