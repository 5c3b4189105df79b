#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace mnm::input {

/// Bytes that are read once, from front to back, so that pipes work and a large text is never held whole.
class Source {
public:
    virtual ~Source() = default;

    /// Up to `size` bytes; 0 at the end.
    [[nodiscard]] std::size_t read(char* into, std::size_t size);
    /// The next bytes, which stay unread; fewer only at the end.
    [[nodiscard]] std::string_view peek(std::size_t size);
    [[nodiscard]] std::string read_all();
    /// The total number of bytes if it is known, else 0.
    [[nodiscard]] virtual std::size_t expected_size() const { return 0; }

private:
    virtual std::size_t produce(char* into, std::size_t size) = 0;

    std::string peeked_;
    std::size_t taken_ = 0;
};

/// The viewed bytes must outlive it.
class MemorySource final : public Source {
public:
    explicit MemorySource(std::string_view bytes) : rest_(bytes) {}

private:
    std::size_t produce(char* into, std::size_t size) override;

    std::string_view rest_;
};

/// "-" is standard input.
[[nodiscard]] std::unique_ptr<Source> open_source(const std::filesystem::path& path);

}  // namespace mnm::input
