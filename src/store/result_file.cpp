#include "store/result_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <system_error>

#include "base/error.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "store/archive.hpp"

namespace mnm {
namespace {

[[noreturn]] void refuse_foreign(const std::filesystem::path& path) {
    throw InputError(fmt::format("{} is not a result file of mnm. If it holds data, fit a model first with 'mnm fit'.",
                                 path.string()));
}

bool marks_a_result(const hdf5::Group& root) {
    return root.has_attribute("format_version") && root.has_attribute("command");
}

hdf5::Group open_result(const std::filesystem::path& path) {
    std::error_code ignored;
    const bool foreign = std::filesystem::is_regular_file(path, ignored) && path.extension() != ".h5";
    if (foreign && !hdf5::is_hdf5(path)) refuse_foreign(path);
    return hdf5::open(path);
}

void store_provenance(const Archive& file, Provenance& provenance) {
    file("kind", provenance.kind);
    file("command", provenance.command);
    file("seed", provenance.seed);
    file.list("warnings", provenance.warnings);
    if (!file.holds("history", !provenance.history.empty())) return;
    const auto column = file["history"].rows(provenance.history, "command");
    column("command", &Origin::command);
    column("file", &Origin::file);
    column("program_version", &Origin::program_version);
}

}  // namespace

void write_result(const OutputFile& output, const Provenance& provenance,
                  const std::function<void(const hdf5::Group& root)>& fill) {
    write_result(output, [&](const hdf5::Group& root) {
        fill(root);
        return provenance;
    });
}

void write_result(const OutputFile& output, const std::function<Provenance(const hdf5::Group& root)>& fill) {
    hdf5::create(output, [&](const hdf5::Group& root) {
        Provenance provenance = fill(root);
        root.set("format_version", format_version);
        root.set<std::string>("program_version", version());
        store_provenance({root, false}, provenance);
    });
}

ResultFile::ResultFile(const std::filesystem::path& path) : root_(open_result(path)) {
    if (!marks_a_result(root_)) refuse_foreign(path);
    provenance_.program_version = root_.get<std::string>("program_version");
    const int format = root_.get<int>("format_version");
    root_.require(format >= 1, "format_version", "is no version");
    if (format > format_version) {
        throw InputError(fmt::format(
            "{} has format {}, from mnm {}, and this program (mnm {}) reads formats up to {}. Install a newer mnm.",
            name(), format, provenance_.program_version, version(), format_version));
    }
    store_provenance({root_, true}, provenance_);
}

void ResultFile::require_kind(const std::vector<std::string>& kinds) const {
    if (std::find(kinds.begin(), kinds.end(), kind()) != kinds.end()) return;
    if (kind() == "series" && kinds.front() == "model") {
        throw InputError(
            fmt::format("{} holds a model for each of several times, but this needs one. Choose it with --at-time, or "
                        "save it with 'mnm condition --at-time'.",
                        name()));
    }
    throw InputError(
        fmt::format("{} holds a {} result, but this needs a {} file.", name(), kind(), join(kinds, " or ")));
}

bool is_result_file(const std::filesystem::path& path) {
    return hdf5::is_hdf5(path) && marks_a_result(hdf5::open(path));
}

std::vector<Origin> history_through(const ResultFile& source) {
    const Provenance& provenance = source.provenance();
    std::vector<Origin> steps = provenance.history;
    steps.push_back({provenance.command, source.name(), provenance.program_version});
    return steps;
}

Provenance derived_from(const ResultFile& source, Provenance own) {
    own.history = history_through(source);
    const std::vector<std::string>& earlier = source.provenance().warnings;
    own.warnings.insert(own.warnings.begin(), earlier.begin(), earlier.end());
    return own;
}

}  // namespace mnm
