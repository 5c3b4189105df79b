#include "methods/fit/nodewise/workspace.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "data/folds.hpp"
#include "solver/moments.hpp"

namespace mnm {
namespace {

constexpr Index panel_height = 132;

struct CommonBlocks {
    std::span<const double> values;
    std::span<const std::int16_t> rounded;
    std::span<const float> rounded_units;
    ThirdMomentsView third;

    void fields(auto& visit) { visit(values, rounded, rounded_units, third.bounds, third.starts, third.moments); }
};

struct DesignBlocks {
    std::span<const double> weights;
    std::span<const float> inverse_sds;
    std::span<const TermScale> scales;
    std::span<const double> correlations;
    std::span<const double> base_moments;

    void fields(auto& visit) { visit(weights, inverse_sds, scales, correlations, base_moments); }
};

Index panel_count(Index size) {
    return (size + panel_height - 1) / panel_height;
}

/// Task (design, panel) gives some rows of the upper triangle of the Gram matrix's raw moments.
Bytes gram_panel(const WorkspaceView& view, std::size_t task) {
    const std::span<const Term> terms = view.settings.gram_terms;
    const Index panels = panel_count(std::ssize(terms));
    const auto right = terms.subspan(task % panels * panel_height);
    const auto left = right.first(std::min(panel_height, std::ssize(right)));
    Bytes moments(left.size() * right.size() * sizeof(double));
    add_moments(view.designs[task / panels], left, right, true, reinterpret_cast<double*>(moments.data()),
                std::ssize(right));
    return moments;
}

/// Task (design, panel) gives a part of `Design::inverse_sds`.
Bytes sd_panel(const WorkspaceView& view, std::size_t task) {
    const int columns = view.settings.coding.layout.node_columns();
    const Index panels = panel_count(columns);
    const auto begin = static_cast<int>(task % panels * panel_height);
    return pack(product_inverse_sds(view.designs[task / panels], begin, std::min<int>(begin + panel_height, columns)));
}

Bytes moment_slice(const WorkspaceView& view, int column) {
    return pack(third_moment_slice(view.designs[0], column));
}

const JobKind gram_panels{"gram", tasks_on<WorkspaceView, gram_panel>};
const JobKind sd_panels{"product sds", tasks_on<WorkspaceView, sd_panel>};
const JobKind moment_slices{"third moments", tasks_on<WorkspaceView, moment_slice>};

/// Runs a job in this thread if sharing it out would take longer. The bits are the same either way.
void run_panels(const Job& job, double multiplications, Executor& executor, const Collect& collect) {
    SerialExecutor here;
    (multiplications > 1e8 ? executor : here).run(job, collect);
}

}  // namespace

FitSettings plan_settings(const Dataset& data, const FitOptions& options) {
    FitSettings settings{
        .options = options,
        .coding = code_variables(data, options.overparameterize),
        .reference_layout = code_variables(data, false).layout,
        .rows = static_cast<Index>(data.rows()),
        .measured_rows = static_cast<Index>(data.measured_rows > 0 ? data.measured_rows : data.rows())};
    settings.plan = plan_fit(settings.coding, settings.rows, options);
    return settings;
}

Workspace::Workspace(const Dataset& data, const std::vector<Scaling>& scalings, FitSettings planned, Executor& executor)
    : settings(std::move(planned)), values_(base_columns(data, scalings, settings.coding, executor.memory())) {
    const FitOptions& options = settings.options;
    add_designs(data, executor.memory());
    if (settings.plan.screens) add_screening(executor);
    // Uneven weights would leave the columns off centre.
    if (settings.plan.third_moments && data.weights.empty()) add_third_moments(executor);
    if (const auto products = shared_gram_products(settings.plan, options)) add_grams(*products, executor);
    if (options.sequential && settings.plan.gram != GramUse::none) {
        const WorkspaceView view(input());
        for (std::size_t d = 0; d < designs_.size(); ++d) designs_[d].base_moments = base_moments(view.designs[d]);
    }
}

void Workspace::add_designs(const Dataset& data, BlockMemory memory) {
    const FitOptions& options = settings.options;
    const std::vector<double> given = data.weights.empty() ? std::vector<double>(data.rows(), 1) : data.weights;
    const double largest = data.measured_rows > 0 ? 1 : *std::max_element(given.begin(), given.end());
    designs_.resize(design_count(options));
    for (PerDesign& design : designs_) design.weights = Block<double>(given.begin(), given.end(), memory);
    if (designs_.size() > 1) {
        const std::vector<int> folds = assign_folds(data, options.folds, Random(options.seed, Purpose::folds));
        for (std::size_t row = 0; row < folds.size(); ++row) designs_[1 + folds[row]].weights[row] = 0;
    }
    for (PerDesign& design : designs_) {
        const double sum = std::accumulate(design.weights.begin(), design.weights.end(), 0.0);
        for (double& weight : design.weights) weight /= sum;
        settings.total_weights.push_back(sum / largest);
    }
}

void Workspace::add_grams(const TermSet& products, Executor& executor) {
    settings.gram_terms = gram_terms(settings.coding.layout, products);
    const Index size = std::ssize(settings.gram_terms);
    const Index panels = panel_count(size);
    std::vector<Block<double>> moments(designs_.size());
    for (Block<double>& matrix : moments) matrix = Block<double>(size * size, executor.memory());
    run_panels({gram_panels, "moments", designs_.size() * panels, input(), true},
               static_cast<double>(designs_.size() * size * size * settings.rows) / 2, executor,
               [&](std::size_t task, ByteView panel) {
                   const Index first = static_cast<Index>(task) % panels * panel_height;
                   const std::size_t row_bytes = (size - first) * sizeof(double);
                   for (std::size_t i = 0; i * row_bytes < panel.size(); ++i) {
                       std::memcpy(&moments[task / panels][(first + i) * size + first], &panel[i * row_bytes],
                                   row_bytes);
                   }
               });
    for (std::size_t d = 0; d < designs_.size(); ++d) {
        designs_[d].gram = gram_from_moments(settings.gram_terms, std::move(moments[d]));
    }
}

void Workspace::add_screening(Executor& executor) {
    const JobInput plain = input();
    const WorkspaceView view(plain);
    const Index columns = settings.coding.layout.node_columns();
    const bool products = settings.options.moderation != Moderation::none;
    for (std::size_t d = 0; d < designs_.size(); ++d) {
        const std::vector<float> of_columns = column_inverse_sds(view.designs[d]);
        Block<float>& table = designs_[d].inverse_sds = Block<float>(executor.memory());
        table.reserve(products ? first_product_of(columns, columns) : columns);
        table.assign(of_columns.begin(), of_columns.end());
    }
    if (products) {
        const Index panels = panel_count(columns);
        run_panels({sd_panels, "moments", designs_.size() * panels, plain, true},
                   static_cast<double>(designs_.size() * columns * columns * settings.rows), executor,
                   [&](std::size_t task, ByteView panel) {
                       const auto part = unpack<std::vector<float>>(panel);
                       Block<float>& table = designs_[task / panels].inverse_sds;
                       table.insert(table.end(), part.begin(), part.end());
                   });
    }
    rounded_ = round_columns(view.designs[0], executor.memory());
}

void Workspace::add_third_moments(Executor& executor) {
    std::vector<Slice> slices(settings.coding.layout.nodes());
    executor.run({moment_slices, "first scans", slices.size(), input()},
                 [&](std::size_t task, ByteView slice) { slices[task] = unpack<Slice>(slice); });
    third_moments_ = ThirdMoments(slices);
}

JobInput Workspace::input() const {
    JobInput input{pack(settings)};
    input.add(CommonBlocks{values_,
                           rounded_.values,
                           rounded_.units,
                           {third_moments_.bounds, third_moments_.starts, third_moments_.moments}});
    for (const PerDesign& own : designs_) {
        input.add(DesignBlocks{own.weights, own.inverse_sds, own.gram.scales, own.gram.correlations, own.base_moments});
    }
    return input;
}

WorkspaceView::WorkspaceView(const JobInput& input) : settings(unpack<FitSettings>(input.settings)), blocks(input) {
    const auto common = blocks.next<CommonBlocks>();
    for (const double total_weight : settings.total_weights) {
        const auto own = blocks.next<DesignBlocks>();
        designs.push_back({&settings.coding.layout, settings.rows, common.values, own.weights, total_weight,
                           common.rounded, common.rounded_units, own.inverse_sds});
        if (!own.correlations.empty()) grams.push_back({settings.gram_terms, own.scales, own.correlations});
        base_moments.push_back(own.base_moments);
    }
    third_moments = common.third;
    if (!third_moments.bounds.empty()) designs[0].third_moments = &third_moments;
}

}  // namespace mnm
