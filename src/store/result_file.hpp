#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "base/output_file.hpp"
#include "hdf5/hdf5.hpp"

namespace mnm {

/// The layout that this program writes, and the newest that it reads. See docs/reference/file-format.md.
inline constexpr int format_version = 2;

/// A command that made a result, and the name under which the next command read that.
struct Origin {
    std::string command;
    std::string file;
    std::string program_version;

    bool operator==(const Origin&) const = default;
};

/// What every result file says about itself, at its root.
struct Provenance {
    std::string kind;     ///< "model", "bootstrap", "compare", "study" or "power".
    std::string command;  ///< The command line that made it.
    std::uint64_t seed = 1;
    std::vector<std::string> warnings;
    std::string program_version;  ///< Of a file that was read; writing records the running program's.
    std::vector<Origin> history;  ///< The results that it builds on, oldest first.
};

/// Writes a result file whole or not at all. `fill` adds what belongs to its kind.
void write_result(const OutputFile& output, const Provenance& provenance,
                  const std::function<void(const hdf5::Group& root)>& fill);
/// The same for a result that is computed while it is written, so that only `fill` can tell its provenance.
void write_result(const OutputFile& output, const std::function<Provenance(const hdf5::Group& root)>& fill);

/// A result file of any kind, open for reading.
class ResultFile {
public:
    /// Throws an InputError if the file is absent, no result of this program, damaged, or of a newer format.
    explicit ResultFile(const std::filesystem::path& path);

    [[nodiscard]] const std::string& name() const { return root_.file(); }
    [[nodiscard]] const hdf5::Group& root() const { return root_; }
    [[nodiscard]] const Provenance& provenance() const { return provenance_; }
    [[nodiscard]] const std::string& kind() const { return provenance_.kind; }

    /// From here on, the file stands for the model in this group, and is of the kind "model".
    void select_model(std::string group) {
        model_group_ = std::move(group);
        provenance_.kind = "model";
    }
    /// Empty unless a model was selected.
    [[nodiscard]] const std::string& model_group() const { return model_group_; }

    /// Unless it is of one of these kinds, throws an InputError that says what it holds and what is needed.
    void require_kind(const std::vector<std::string>& kinds) const;

private:
    hdf5::Group root_;
    Provenance provenance_;
    std::string model_group_;
};

/// Whether a path holds a result of this program, and not data. A damaged HDF5 file is an InputError.
[[nodiscard]] bool is_result_file(const std::filesystem::path& path);

/// The history of a result that builds on `source`: all steps that led to that, and its own.
[[nodiscard]] std::vector<Origin> history_through(const ResultFile& source);

/// The provenance of a result that holds the model of `source`: it has that history, and the warnings still apply.
[[nodiscard]] Provenance derived_from(const ResultFile& source, Provenance own);

}  // namespace mnm
