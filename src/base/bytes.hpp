#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

namespace mnm {

/// Settings and results as they travel between ranks and into the journal. Equal values give equal bytes (no padding
/// is copied), so they can be hashed. Numbers, enums, strings, vectors, arrays and optionals are known; a struct lists
/// its members in `void fields(auto& visit) { visit(a, b); }`.
using Bytes = std::vector<std::byte>;
using ByteView = std::span<const std::byte>;

template <class T>
concept PlainNumber = std::is_arithmetic_v<T> || std::is_enum_v<T>;

class Packer {
public:
    Bytes bytes;

    void operator()(const auto&... values) { (put(values), ...); }

private:
    void append(const void* data, std::size_t size);

    template <class T>
    void put(const T& value) {
        if constexpr (PlainNumber<T>) {
            append(&value, sizeof value);
        } else if constexpr (requires { value.has_value(); }) {
            put(value.has_value());
            if (value) put(*value);
        } else if constexpr (requires { value.data(); }) {
            put(std::uint64_t{value.size()});
            if constexpr (PlainNumber<typename T::value_type>) {
                append(value.data(), value.size() * sizeof(typename T::value_type));
            } else {
                for (const auto& item : value) put(item);
            }
        } else {
            const_cast<T&>(value).fields(*this);  // One list of members serves both directions; this one only reads.
        }
    }
};

class Unpacker {
public:
    explicit Unpacker(ByteView bytes) : rest_(bytes) {}

    void operator()(auto&... values) { (get(values), ...); }

private:
    void take(void* data, std::size_t size);
    [[nodiscard]] std::size_t take_length();

    template <class T>
    void get(T& value) {
        if constexpr (PlainNumber<T>) {
            take(&value, sizeof value);
        } else if constexpr (requires { value.has_value(); }) {
            bool present = false;
            get(present);
            if (present) get(value.emplace());
        } else if constexpr (requires { value.data(); }) {
            [[maybe_unused]] const std::size_t length = take_length();
            if constexpr (requires { value.resize(length); }) value.resize(length);
            if constexpr (PlainNumber<typename T::value_type>) {
                take(value.data(), value.size() * sizeof(typename T::value_type));
            } else {
                for (auto& item : value) get(item);
            }
        } else {
            value.fields(*this);
        }
    }

    ByteView rest_;
};

[[nodiscard]] Bytes pack(const auto& value) {
    Packer packer;
    packer(value);
    return std::move(packer.bytes);
}

template <class T>
[[nodiscard]] T unpack(ByteView bytes) {
    T value{};
    Unpacker{bytes}(value);
    return value;
}

/// The numbers in an aligned block of bytes, without a copy.
template <class T>
[[nodiscard]] std::span<const T> numbers_in(ByteView block) {
    return {reinterpret_cast<const T*>(block.data()), block.size() / sizeof(T)};
}

}  // namespace mnm
