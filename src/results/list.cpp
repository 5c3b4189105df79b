#include "results/list.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "results/compare/view.hpp"
#include "results/model/page/report.hpp"
#include "results/series/view.hpp"
#include "results/shared/node_groups.hpp"
#include "results/study/view.hpp"
#include "results/test/view.hpp"

namespace mnm {

const std::vector<ResultKind>& result_kinds() {
    static const std::vector kinds = {model_kind(),   series_kind(), bootstrap_kind(), test_kind(),
                                      compare_kind(), study_kind(),  power_kind()};
    return kinds;
}

const ResultKind& kind_of(const ResultFile& file) {
    for (const ResultKind& kind : result_kinds()) {
        if (kind.name == file.kind()) return kind;
    }
    throw InputError(fmt::format("{} holds a result of the unknown kind '{}', from mnm {}. Install a newer mnm.",
                                 file.name(), file.kind(), file.provenance().program_version));
}

std::unique_ptr<View> open_view(const ResultFile& file, const Arguments& arguments) {
    std::unique_ptr<View> view = kind_of(file).view(file);
    if (!arguments.has("node-group")) return view;
    view->regroup([&](Model& model) {
        use_node_groups(arguments, model);
        require_bridges(arguments, model);
    });
    return view;
}

ResultFiles shown_together(ResultFiles files) {
    for (const ResultFile& file : files) {
        if (files.size() == 1 || kind_of(file).shown_with_others) continue;
        throw InputError(fmt::format("'{}' is a result of `mnm {}`, which goes with no other file. Give it alone.",
                                     file.name(), file.kind()));
    }
    // The first file decides the kind, and a test is shown as part of its model.
    std::stable_partition(files.begin(), files.end(), [](const ResultFile& file) { return file.kind() != "test"; });
    return files;
}

}  // namespace mnm
