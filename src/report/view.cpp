#include "report/view.hpp"

#include <nlohmann/json.hpp>

#include "base/error.hpp"

namespace mnm {

std::string View::explain(const std::vector<std::string>& /*names*/) const {
    throw InputError(
        "this kind of result has no view of a single effect. Leave out the variables, or use 'mnm export'.");
}

void View::regroup(const std::function<void(Model&)>& /*change*/) {
    throw InputError("--node-group serves bridge centrality, which only a model or a bootstrap has. Leave it out.");
}

std::string json_text(const ResultFile& file, const View& view) {
    const Provenance& provenance = file.provenance();
    Json json;
    json["kind"] = provenance.kind;
    json["format_version"] = format_version;
    json["program_version"] = provenance.program_version;
    json["command"] = provenance.command;
    json["seed"] = provenance.seed;
    json["warnings"] = provenance.warnings;
    view.add_json(json);
    return json_text(json);
}

}  // namespace mnm
