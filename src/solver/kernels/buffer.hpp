#pragma once

#include <cstddef>
#include <memory>

#include "base/assert.hpp"
#include "base/block.hpp"

namespace mnm {

/// Scratch memory that starts on a cache line and is not initialised.
template <class T>
class Buffer {
public:
    Buffer() = default;
    explicit Buffer(std::ptrdiff_t size)
        : data_(BlockAllocator<T>().allocate(size), Free{static_cast<std::size_t>(size)}) {}

    [[nodiscard]] T* data() const { return data_.get(); }
    T& operator[](std::ptrdiff_t index) const {
        MNM_SLOW_ASSERT(static_cast<std::size_t>(index) < data_.get_deleter().size);
        return data_.get()[index];
    }

private:
    struct Free {
        std::size_t size;

        void operator()(T* data) const { BlockAllocator<T>().deallocate(data, size); }
    };
    std::unique_ptr<T, Free> data_;
};

[[nodiscard]] constexpr std::ptrdiff_t round_up(std::ptrdiff_t value, std::ptrdiff_t step) {
    return (value + step - 1) / step * step;
}

}  // namespace mnm
