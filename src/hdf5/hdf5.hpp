#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/output_file.hpp"

/// A small wrapper of HDF5's C interface, for one thread at a time. Everything written is covered by a checksum: small
/// datasets and attributes by that of their header, large datasets by Fletcher's. That is why strings are UTF-8 of
/// fixed length, since the heap that holds the others has none. Equal content gives equal bytes.
namespace mnm::hdf5 {

using Id = std::int64_t;                 ///< `hid_t`.
using Shape = std::vector<std::size_t>;  ///< Row-major, as h5py shows it.

/// Owns an identifier of any kind.
class Handle {
public:
    explicit Handle(Id id = -1) : id_(id) {}
    Handle(Handle&& other) noexcept : id_(other.release()) {}
    Handle& operator=(Handle&& other) noexcept {
        std::swap(id_, other.id_);
        return *this;
    }
    ~Handle();

    operator Id() const { return id_; }
    [[nodiscard]] bool valid() const { return id_ >= 0; }
    Id release() { return std::exchange(id_, -1); }

private:
    Id id_;
};

/// Prepares the library, and stops it from printing errors. `open` and `create` do so themselves.
void initialise();
/// HDF5's own reason for the call that has just failed.
[[nodiscard]] std::string last_error();

/// A group of an open file, which stays open as long as any of its groups. A failure to read is an InputError that
/// names the file and the object. The element type T is double, int, std::int64_t, bool or std::string.
class Group {
public:
    Group(Handle handle, std::string file, std::string path, bool growing = false)
        : handle_(std::move(handle)), file_(std::move(file)), path_(std::move(path)), growing_(growing) {}

    [[nodiscard]] Id id() const { return handle_; }
    [[nodiscard]] const std::string& file() const { return file_; }

    [[nodiscard]] Group create_group(const std::string& name) const;
    [[nodiscard]] Group group(const std::string& name) const;
    /// The same group, but in it and beneath it `write` appends rows to a dataset of numbers that it has written
    /// before.
    [[nodiscard]] Group growing() const;
    /// Whether it has a group or dataset of that name.
    [[nodiscard]] bool has(const std::string& name) const;

    /// Writes a dataset, of one dimension unless a shape is given.
    template <class T>
    void write(const std::string& name, const std::vector<T>& values, const Shape& shape = {}) const;
    /// Writes one member of each item, or what a function makes of it: `write_each<double>("weight", effects,
    /// &Effect::weight)`.
    template <class T>
    void write_each(const std::string& name, const auto& items, const auto& member) const {
        std::vector<T> values;
        values.reserve(items.size());
        for (const auto& item : items) values.push_back(static_cast<T>(std::invoke(member, item)));
        write(name, values);
    }

    /// All values of a dataset, row by row.
    template <class T>
    [[nodiscard]] std::vector<T> read(const std::string& name) const;
    /// Likewise, where any other number of values means damage.
    template <class T>
    [[nodiscard]] std::vector<T> read(const std::string& name, std::size_t count) const {
        std::vector<T> values = read<T>(name);
        require(values.size() == count, name, "has the wrong size");
        return values;
    }
    /// Integers, each of which must lie in `low` .. `end` - 1.
    [[nodiscard]] std::vector<int> read_indices(const std::string& name, int low, std::size_t end) const;
    [[nodiscard]] Shape shape(const std::string& name) const;

    /// Attributes hold single values: `set<std::int64_t>("rows", rows)`.
    template <class T>
    void set(const std::string& name, const T& value) const;
    template <class T>
    [[nodiscard]] T get(const std::string& name) const;
    [[nodiscard]] bool has_attribute(const std::string& name) const;

    /// Unless the condition holds, throws "FILE is damaged: /group/NAME PROBLEM".
    void require(bool condition, std::string_view name, std::string_view problem) const;

private:
    [[nodiscard]] std::string path_of(std::string_view name) const;
    /// These pass on the result of a call on the named object, unless it reports a failure.
    Id reading(Id result, std::string_view name) const;
    Id writing(Id result, std::string_view name) const;
    void append(const std::string& name, Id type, Id space, const void* values) const;

    Handle handle_;
    std::string file_;
    std::string path_;
    bool growing_;
};

/// The root of an existing file, read-only. Throws an InputError that says whether the file is absent, unreadable, of
/// another format or damaged.
[[nodiscard]] Group open(const std::filesystem::path& path);

/// Whether `path` is a regular file with HDF5's signature.
[[nodiscard]] bool is_hdf5(const std::filesystem::path& path);

/// Writes a whole file: `fill` receives its root, and keeps no group open.
void create(const OutputFile& output, const std::function<void(const Group&)>& fill);

}  // namespace mnm::hdf5
