#include "base/executor.hpp"

#include <utility>
#include "base/assert.hpp"

namespace mnm {
namespace {

constinit const JobKind* newest_kind = nullptr;

}  // namespace

JobKind::JobKind(std::string_view kind_name, Setup kind_setup) noexcept
    : name(kind_name), setup(kind_setup), next_(std::exchange(newest_kind, this)) {}

const JobKind& JobKind::named(std::string_view wanted) {
    for (const JobKind* kind = newest_kind; kind != nullptr; kind = kind->next_) {
        if (kind->name == wanted) return *kind;
    }
    throw std::runtime_error("the job '" + std::string(wanted) + "' is unknown here. Run the same mnm on every rank.");
}

ByteView BlockReader::take() {
    MNM_ASSERT(!rest_.empty());
    return std::exchange(rest_, rest_.subspan(1)).front();
}

void SerialExecutor::run(const Job& job, const Collect& collect) {
    const TaskFunction compute = job.kind.setup(job.input);
    for (std::size_t task = 0; task < job.tasks; ++task) collect(task, compute(task));
}

}  // namespace mnm
