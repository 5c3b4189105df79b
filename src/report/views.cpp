#include <fmt/core.h>

#include "base/error.hpp"
#include "report/view.hpp"
#include "results/bootstrap/view.hpp"
#include "results/compare/view.hpp"
#include "results/model/view.hpp"
#include "results/study/view.hpp"

namespace mnm {

std::string View::explain(const std::vector<std::string>& /*names*/) const {
    throw InputError(
        "this kind of result has no view of a single effect. Leave out the variables, or use 'mnm export'.");
}

std::unique_ptr<View> open_view(const ResultFile& file) {
    if (file.kind() == "model") return model_view(file);
    if (file.kind() == "study") return study_view(file);
    if (file.kind() == "power") return power_view(file);
    if (file.kind() == "bootstrap") return bootstrap_view(file);
    if (file.kind() == "compare") return comparison_view(file);
    throw InputError(fmt::format("{} holds a result of the unknown kind '{}', from mnm {}. Install a newer mnm.",
                                 file.name(), file.kind(), file.provenance().program_version));
}

}  // namespace mnm
