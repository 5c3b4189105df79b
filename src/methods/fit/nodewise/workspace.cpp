#include "methods/fit/nodewise/workspace.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "data/folds.hpp"
#include "solver/moments.hpp"

namespace mnm {
namespace {

constexpr Index panel_height = 132;
constexpr std::size_t common_blocks = 6;
constexpr std::size_t blocks_per_design = 5;

Index panel_count(Index size) {
    return (size + panel_height - 1) / panel_height;
}

/// Task (design, panel) gives some rows of the upper triangle of the Gram matrix's raw moments.
const JobKind gram_panels{"gram", [](const JobInput& input) -> TaskFunction {
                              return [view = std::make_shared<const WorkspaceView>(input)](std::size_t task) {
                                  const std::span<const Term> terms = view->settings.gram_terms;
                                  const Index panels = panel_count(std::ssize(terms));
                                  const auto right = terms.subspan(task % panels * panel_height);
                                  const auto left = right.first(std::min(panel_height, std::ssize(right)));
                                  Bytes moments(left.size() * right.size() * sizeof(double));
                                  add_moments(view->designs[task / panels], left, right, true,
                                              reinterpret_cast<double*>(moments.data()), std::ssize(right));
                                  return moments;
                              };
                          }};

/// Task (design, panel) gives a stretch of `Design::inverse_sds`.
const JobKind sd_panels{"product sds", [](const JobInput& input) -> TaskFunction {
                            return [view = std::make_shared<const WorkspaceView>(input)](std::size_t task) {
                                const int columns = view->settings.coding.layout.node_columns();
                                const Index panels = panel_count(columns);
                                const auto begin = static_cast<int>(task % panels * panel_height);
                                return pack(product_inverse_sds(view->designs[task / panels], begin,
                                                                std::min<int>(begin + panel_height, columns)));
                            };
                        }};

const JobKind moment_slices{"third moments", [](const JobInput& input) -> TaskFunction {
                                return [view = std::make_shared<const WorkspaceView>(input)](std::size_t task) {
                                    return pack(third_moment_slice(view->designs[0], static_cast<int>(task)));
                                };
                            }};

/// Runs a job in this thread if sharing it out would take longer. The bits are the same either way.
void run_panels(const Job& job, double multiplications, Executor& executor, const Collect& collect) {
    SerialExecutor here;
    (multiplications > 1e8 ? executor : here).run(job, collect);
}

}  // namespace

FitSettings plan_settings(const Dataset& data, const FitOptions& options) {
    FitSettings settings{.options = options,
                         .coding = code_variables(data, options.overparameterize),
                         .reference_layout = code_variables(data, false).layout,
                         .rows = static_cast<Index>(data.rows())};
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
    const double largest = *std::max_element(given.begin(), given.end());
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
                       const auto stretch = unpack<std::vector<float>>(panel);
                       Block<float>& table = designs_[task / panels].inverse_sds;
                       table.insert(table.end(), stretch.begin(), stretch.end());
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
    const auto bytes = [](const auto& numbers) { return std::as_bytes(std::span(numbers)); };
    JobInput input{pack(settings),
                   {bytes(values_), bytes(rounded_.values), bytes(rounded_.units), bytes(third_moments_.bounds),
                    bytes(third_moments_.starts), bytes(third_moments_.moments)}};
    for (const PerDesign& design : designs_) {
        input.blocks.insert(input.blocks.end(),
                            {bytes(design.weights), bytes(design.inverse_sds), bytes(design.gram.scales),
                             bytes(design.gram.correlations), bytes(design.base_moments)});
    }
    return input;
}

WorkspaceView::WorkspaceView(const JobInput& input) : settings(unpack<FitSettings>(input.settings)) {
    for (std::size_t d = 0; d < settings.total_weights.size(); ++d) {
        const auto own = std::span(input.blocks).subspan(common_blocks + d * blocks_per_design, blocks_per_design);
        designs.push_back({.layout = &settings.coding.layout,
                           .rows = settings.rows,
                           .values = numbers_in<double>(input.blocks[0]),
                           .weights = numbers_in<double>(own[0]),
                           .total_weight = settings.total_weights[d],
                           .rounded = numbers_in<std::int16_t>(input.blocks[1]),
                           .rounded_units = numbers_in<float>(input.blocks[2]),
                           .inverse_sds = numbers_in<float>(own[1])});
        if (!own[3].empty())
            grams.push_back({settings.gram_terms, numbers_in<TermScale>(own[2]), numbers_in<double>(own[3])});
        base_moments.push_back(numbers_in<double>(own[4]));
    }
    third_moments = {numbers_in<SliceBounds>(input.blocks[3]), numbers_in<Index>(input.blocks[4]),
                     numbers_in<ThirdMoment>(input.blocks[5])};
    if (!third_moments.bounds.empty()) designs[0].third_moments = &third_moments;
}

}  // namespace mnm
