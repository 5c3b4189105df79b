#include "results/model/file.hpp"

#include <gtest/gtest.h>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/random.hpp"
#include "base/scratch.hpp"
#include "store/sample_model.hpp"

namespace mnm {
namespace {

ModelFile sample_model_file(std::size_t rows = 4) {
    ModelFile content{.model = sample_model(), .source = "study.csv", .rows_dropped = 3};
    Dataset& data = content.data.emplace();
    Random random(1, Purpose::test);
    const auto column = [&](const Variable& variable) {
        Column filled{variable};
        for (std::size_t i = 0; i < rows; ++i) filled.values.push_back(static_cast<double>(random.below(3)));
        return filled;
    };
    for (const Variable& variable : content.model.variables) data.columns.push_back(column(variable));
    data.covariates = {column(content.model.covariates[0])};
    data.weights = column({}).values;
    data.groupings = {{"school", std::vector<int>(rows, 2)}};
    return content;
}

std::filesystem::path saved(const ScratchFolder& folder, const ModelFile& content) {
    const OutputFile output(folder.path / "model.h5");
    write_model_file(output, {.kind = "model", .command = "mnm fit", .seed = 7, .warnings = {"one", "zwëi"}}, content);
    return output.path();
}

Bytes everything_in(const std::filesystem::path& path) {
    const ResultFile file(path);
    const ModelFile content = read_model_file(file);
    Packer packer;
    packer(content.model, content.data, content.source, content.rows_dropped, file.provenance().warnings,
           file.provenance().command, file.provenance().seed);
    return packer.bytes;
}

TEST(ModelFile, ReadsBackEveryField) {
    const ScratchFolder folder;
    for (const std::size_t rows : {4, 70'001}) {  // In the header, and in several chunks.
        ModelFile content = sample_model_file(rows);
        content.model.options = {.moderation = Moderation::triples,
                                 .triples = {{0, 1, 3}, {1, 2, 3}},
                                 .sequential = true,
                                 .select = Selection::fdr,
                                 .gamma = 0.1,
                                 .folds = 4,
                                 .alpha = 0.3,
                                 .fdr = 0.2,
                                 .rule = Rule::any_nonzero,
                                 .threshold = Threshold::hw,
                                 .combine = Combine::mean,
                                 .path = PathExtent::full,
                                 .overparameterize = true,
                                 .hierarchy = Hierarchy::strong,
                                 .moderation_penalty = {0.5, 2},
                                 .seed = (std::uint64_t{1} << 53) - 1};
        content.model.effects[0].inference = {0.1, 0.5, 0.003};
        content.model.fixed = {{2, 1}};
        const ResultFile file(saved(folder, content));
        const ModelFile back = read_model_file(file);
        EXPECT_TRUE(pack(back.model) == pack(content.model));
        EXPECT_TRUE(pack(back.data) == pack(content.data));
        EXPECT_EQ(back.rows_dropped, 3);
        EXPECT_EQ(file.provenance().warnings, (std::vector<std::string>{"one", "zwëi"}));
    }
}

TEST(ModelFile, HoldsAnEmptyNetworkWithoutData) {
    const ScratchFolder folder;
    ModelFile content{.model = sample_model()};
    content.model.effects.clear();
    for (NodeFit& node : content.model.nodes) node.coefficients.clear();
    const ModelFile back = read_model_file(ResultFile(saved(folder, content)));
    EXPECT_TRUE(pack(back.model) == pack(content.model));
    EXPECT_FALSE(back.data.has_value());
}

TEST(ModelFile, AChangedByteIsNoticedOrHarmless) {
    const ScratchFolder folder;
    const Bytes expected = everything_in(saved(folder, sample_model_file(1100)));
    const std::string whole = folder.content("model.h5");
    Random random(2, Purpose::test);
    int noticed = 0;
    for (int trial = 0; trial < 300; ++trial) {
        std::string changed = whole;
        const std::size_t place = random.below(whole.size());
        changed[place] = static_cast<char>(changed[place] ^ (1 << random.below(8)));
        try {
            EXPECT_TRUE(everything_in(folder.put(std::to_string(trial) + ".h5", changed)) == expected) << place;
        } catch (const InputError&) {
            ++noticed;
        }
    }
    EXPECT_GT(noticed, 200);
}

TEST(ModelFile, RefusesIndicesOutOfRange) {
    const ScratchFolder folder;
    const std::vector<void (*)(Model&)> faults{[](Model& m) { m.effects[0].variables[1] = 4; },
                                               [](Model& m) {
                                                   m.effects[0].variables = {1, 1};
                                               },
                                               [](Model& m) { m.nodes[0].node = -1; },
                                               [](Model& m) { m.nodes[0].coefficients[0].first.variable = 5; },
                                               [](Model& m) { m.nodes[1].coefficients[2].first.level = 3; },
                                               [](Model& m) { m.nodes[2].coefficients[0].category = 3; },
                                               [](Model& m) { m.nodes[2].intercepts.pop_back(); },
                                               [](Model& m) { m.options.moderators = {9}; },
                                               [](Model& m) {
                                                   m.fixed = {{2, 3}};
                                               }};
    for (std::size_t i = 0; i < faults.size(); ++i) {
        ModelFile content = sample_model_file();
        faults[i](content.model);
        EXPECT_THROW(everything_in(saved(folder, content)), InputError) << i;
    }
}

}  // namespace
}  // namespace mnm
