#include "parallel/lent_memory.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

namespace mnm {
namespace {

/// Each takes a file descriptor, and leave-one-out cross-validation has blocks for every row.
constexpr std::size_t most_lent_files = 128;

}  // namespace

Loan LentMemory::find(ByteView bytes) const {
    const auto after = files_.upper_bound(bytes.data());
    if (after == files_.begin()) return {};
    const auto& [start, file] = *std::prev(after);
    Loan loan = file.loan;
    loan.offset = reinterpret_cast<std::uintptr_t>(bytes.data()) - reinterpret_cast<std::uintptr_t>(start);
    return loan.offset + bytes.size() <= file.size ? loan : Loan{};
}

void* LentMemory::do_allocate(std::size_t size, std::size_t alignment) {
    const bool lend = worth_sharing(size) && files_.size() < most_lent_files;
    if (const int descriptor = lend ? memfd_create("mnm", MFD_CLOEXEC) : -1; descriptor >= 0) {
        struct stat status {};
        if (ftruncate(descriptor, static_cast<off_t>(size)) == 0 && fstat(descriptor, &status) == 0) {
            void* data = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
            if (data != MAP_FAILED) {
                files_[static_cast<std::byte*>(data)] = {size, {getpid(), descriptor, status.st_dev, status.st_ino}};
                return data;
            }
        }
        close(descriptor);
    }
    return heap_memory()->allocate(size, alignment);
}

void LentMemory::do_deallocate(void* data, std::size_t size, std::size_t alignment) {
    const auto file = files_.find(static_cast<std::byte*>(data));
    if (file == files_.end()) return heap_memory()->deallocate(data, size, alignment);
    munmap(data, size);
    close(file->second.loan.descriptor);
    files_.erase(file);
}

std::shared_ptr<const std::byte> borrow(const Loan& loan, std::size_t size) {
    // In another namespace the lender's number is another process's, whose files must not even be opened.
    const std::string path = fmt::format("/proc/{}/fd/{}", loan.process, loan.descriptor);
    struct stat status {};
    if (stat(path.c_str(), &status) != 0 || status.st_dev != loan.device || status.st_ino != loan.inode) return nullptr;
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return nullptr;
    const std::size_t length = loan.offset + size;
    void* data = mmap(nullptr, length, PROT_READ, MAP_SHARED, descriptor, 0);
    close(descriptor);
    if (data == MAP_FAILED) return nullptr;
    return {static_cast<const std::byte*>(data) + loan.offset, [=](const std::byte*) { munmap(data, length); }};
}

}  // namespace mnm
