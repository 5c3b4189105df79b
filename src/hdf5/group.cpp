#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <cstring>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <type_traits>

#include "base/error.hpp"
#include "hdf5/hdf5.hpp"

namespace mnm::hdf5 {
namespace {

constexpr std::size_t compact_bytes = 32 << 10;  // A header holds up to 64 KiB.
constexpr std::size_t chunk_bytes = 1 << 20;
constexpr std::size_t growing_chunk_bytes = 32 << 10;  // Each addition reads the last chunk again.
constexpr std::size_t most_compression = 1100;         // Of deflate, should someone have repacked a file.

template <class T>
Handle memory_type() {
    if constexpr (std::is_same_v<T, bool>) {  // The enumeration that h5py and hdf5r read as Booleans.
        Handle type(H5Tenum_create(H5T_NATIVE_INT8));
        for (const std::int8_t value : {std::int8_t{0}, std::int8_t{1}}) {
            H5Tenum_insert(type, value != 0 ? "TRUE" : "FALSE", &value);
        }
        return type;
    } else if constexpr (std::is_same_v<T, double>) {
        return Handle(H5Tcopy(H5T_NATIVE_DOUBLE));
    } else {
        return Handle(H5Tcopy(std::is_same_v<T, int> ? H5T_NATIVE_INT : H5T_NATIVE_INT64));
    }
}

/// Calls `put(type, buffer)` with the values as HDF5 takes them.
template <class T>
void encode(const std::vector<T>& values, const auto& put) {
    if constexpr (std::is_same_v<T, std::string>) {
        std::size_t width = 1;
        for (const std::string& text : values) width = std::max(width, text.size());
        std::string buffer(width * values.size(), '\0');
        for (std::size_t i = 0; i < values.size(); ++i) values[i].copy(&buffer[i * width], width);
        const Handle type(H5Tcopy(H5T_C_S1));
        H5Tset_size(type, width);
        H5Tset_strpad(type, H5T_STR_NULLPAD);
        H5Tset_cset(type, H5T_CSET_UTF8);
        put(type, buffer.data());
    } else if constexpr (std::is_same_v<T, bool>) {
        put(memory_type<T>(), std::vector<std::int8_t>(values.begin(), values.end()).data());
    } else {
        put(memory_type<T>(), values.data());
    }
}

/// The values that `fetch(type, buffer)` reads from an object of the stored type.
template <class T>
std::vector<T> decode(Id stored, std::size_t count, const auto& fetch) {
    if (count == 0) return {};
    if constexpr (std::is_same_v<T, std::string>) {
        std::vector<std::string> texts;
        if (H5Tis_variable_str(stored) > 0) {
            std::vector<char*> pointers(count);
            fetch(stored, static_cast<void*>(pointers.data()));
            for (char* pointer : pointers) {
                texts.emplace_back(pointer != nullptr ? pointer : "");
                H5free_memory(pointer);
            }
            return texts;
        }
        const std::size_t width = H5Tget_size(stored);
        std::string buffer(width * count, '\0');
        fetch(stored, buffer.data());
        for (std::size_t at = 0; at < buffer.size(); at += width) {
            texts.emplace_back(&buffer[at], strnlen(&buffer[at], width));
        }
        return texts;
    } else if constexpr (std::is_same_v<T, bool>) {
        const std::vector<int> numbers = decode<int>(stored, count, fetch);
        return {numbers.begin(), numbers.end()};
    } else {
        std::vector<T> values(count);
        fetch(memory_type<T>(), values.data());
        return values;
    }
}

template <class T>
bool holds(Id type) {
    return (H5Tget_class(type) == H5T_STRING) == std::is_same_v<T, std::string>;
}

Handle untimed(Id property_class) {
    Handle properties(H5Pcreate(property_class));
    H5Pset_obj_track_times(properties, false);
    return properties;
}

Handle chunked(const std::vector<hsize_t>& chunk) {
    Handle properties = untimed(H5P_DATASET_CREATE);
    H5Pset_chunk(properties, static_cast<int>(chunk.size()), chunk.data());
    H5Pset_fletcher32(properties);
    return properties;
}

Handle checksummed_layout(std::vector<hsize_t> extent, std::size_t count, std::size_t element_bytes) {
    Handle properties = untimed(H5P_DATASET_CREATE);
    if (count == 0) return properties;
    const std::size_t bytes = count * element_bytes;
    if (bytes <= compact_bytes) {
        H5Pset_layout(properties, H5D_COMPACT);
        return properties;
    }
    // Chunks of equal size, since the last one takes its full room however little it holds.
    const std::size_t chunks = (bytes + chunk_bytes - 1) / chunk_bytes;
    extent[0] = (extent[0] + chunks - 1) / chunks;
    return chunked(extent);
}

}  // namespace

std::string Group::path_of(std::string_view name) const {
    return fmt::format("{}/{}", path_, name);
}

void Group::require(bool condition, std::string_view name, std::string_view problem) const {
    if (condition) return;
    throw InputError(fmt::format("{} is damaged: {} {}. Copy it or make it again.", file_, path_of(name), problem));
}

Id Group::reading(Id result, std::string_view name) const {
    if (result < 0) require(false, name, fmt::format("cannot be read ({})", last_error()));
    return result;
}

Id Group::writing(Id result, std::string_view name) const {
    if (result >= 0) return result;
    throw std::runtime_error(fmt::format("cannot write {} (at {}): {}", file_, path_of(name), last_error()));
}

Group Group::create_group(const std::string& name) const {
    const Handle properties = untimed(H5P_GROUP_CREATE);
    return {Handle(writing(H5Gcreate2(handle_, name.c_str(), H5P_DEFAULT, properties, H5P_DEFAULT), name)), file_,
            path_of(name), growing_};
}

Group Group::group(const std::string& name) const {
    return {Handle(reading(H5Gopen2(handle_, name.c_str(), H5P_DEFAULT), name)), file_, path_of(name), growing_};
}

Group Group::growing() const {
    return {Handle(writing(H5Gopen2(handle_, ".", H5P_DEFAULT), "")), file_, path_, true};
}

bool Group::has(const std::string& name) const {
    return reading(H5Lexists(handle_, name.c_str(), H5P_DEFAULT), name) > 0;
}

bool Group::has_attribute(const std::string& name) const {
    return reading(H5Aexists(handle_, name.c_str()), name) > 0;
}

Shape Group::shape(const std::string& name) const {
    const Handle dataset(reading(H5Dopen2(handle_, name.c_str(), H5P_DEFAULT), name));
    const Handle space(reading(H5Dget_space(dataset), name));
    std::vector<hsize_t> extent(reading(H5Sget_simple_extent_ndims(space), name));
    H5Sget_simple_extent_dims(space, extent.data(), nullptr);
    return {extent.begin(), extent.end()};
}

void Group::append(const std::string& name, Id type, Id space, const void* values) const {
    const int rank = H5Sget_simple_extent_ndims(space);
    std::vector<hsize_t> added(rank);
    H5Sget_simple_extent_dims(space, added.data(), nullptr);
    if (!has(name)) {
        std::vector<hsize_t> empty = added, limit = added, chunk = added;
        empty[0] = 0;
        limit[0] = H5S_UNLIMITED;
        const hsize_t row_bytes =
            std::accumulate(added.begin() + 1, added.end(), hsize_t{H5Tget_size(type)}, std::multiplies{});
        chunk[0] = 1 + growing_chunk_bytes / row_bytes;
        const Handle unlimited(H5Screate_simple(rank, empty.data(), limit.data()));
        const Handle layout = chunked(chunk);
        const Handle created(
            writing(H5Dcreate2(handle_, name.c_str(), type, unlimited, H5P_DEFAULT, layout, H5P_DEFAULT), name));
    }
    if (added[0] == 0) return;
    Handle dataset(writing(H5Dopen2(handle_, name.c_str(), H5P_DEFAULT), name));
    std::vector<hsize_t> extent(rank), start(rank);
    H5Sget_simple_extent_dims(Handle(H5Dget_space(dataset)), extent.data(), nullptr);
    start[0] = extent[0];
    extent[0] += added[0];
    writing(H5Dset_extent(dataset, extent.data()), name);
    const Handle place(H5Dget_space(dataset));
    H5Sselect_hyperslab(place, H5S_SELECT_SET, start.data(), nullptr, added.data(), nullptr);
    writing(H5Dwrite(dataset, type, space, place, H5P_DEFAULT, values), name);
    writing(H5Dclose(dataset.release()), name);
}

template <class T>
void Group::write(const std::string& name, const std::vector<T>& values, const Shape& shape) const {
    std::vector<hsize_t> extent(shape.begin(), shape.end());
    if (extent.empty()) extent = {values.size()};
    const Handle space(writing(H5Screate_simple(static_cast<int>(extent.size()), extent.data(), nullptr), name));
    if (H5Sget_simple_extent_npoints(space) != std::ssize(values)) {
        throw std::logic_error(fmt::format("the values of {} do not fill its shape", path_of(name)));
    }
    encode(values, [&](Id type, const void* buffer) {
        if (growing_) return append(name, type, space, buffer);
        const Handle layout = checksummed_layout(extent, values.size(), H5Tget_size(type));
        Handle dataset(writing(H5Dcreate2(handle_, name.c_str(), type, space, H5P_DEFAULT, layout, H5P_DEFAULT), name));
        if (!values.empty()) writing(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer), name);
        writing(H5Dclose(dataset.release()), name);  // Cached chunks are written only now.
    });
}

template <class T>
std::vector<T> Group::read(const std::string& name) const {
    const Handle dataset(reading(H5Dopen2(handle_, name.c_str(), H5P_DEFAULT), name));
    const Handle space(reading(H5Dget_space(dataset), name));
    const Handle stored(reading(H5Dget_type(dataset), name));
    const std::size_t count = reading(H5Sget_simple_extent_npoints(space), name);
    require(holds<T>(stored), name, "has the wrong type");
    require(count <= H5Dget_storage_size(dataset) * most_compression / H5Tget_size(stored), name, "lacks its values");
    return decode<T>(stored, count, [&](Id type, void* buffer) {
        reading(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer), name);
    });
}

std::vector<int> Group::read_indices(const std::string& name, int low, std::size_t end) const {
    std::vector<int> values = read<int>(name);
    const auto inside = [&](int value) { return value >= low && std::cmp_less(value, end); };
    require(std::all_of(values.begin(), values.end(), inside), name, "has an index out of range");
    return values;
}

template <class T>
void Group::set(const std::string& name, const T& value) const {
    encode(std::vector<T>{value}, [&](Id type, const void* buffer) {
        const Handle space(H5Screate(H5S_SCALAR));
        const Handle attribute(writing(H5Acreate2(handle_, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT), name));
        writing(H5Awrite(attribute, type, buffer), name);
    });
}

template <class T>
T Group::get(const std::string& name) const {
    const Handle attribute(reading(H5Aopen(handle_, name.c_str(), H5P_DEFAULT), name));
    const Handle space(reading(H5Aget_space(attribute), name));
    const Handle stored(reading(H5Aget_type(attribute), name));
    require(holds<T>(stored) && H5Sget_simple_extent_npoints(space) == 1, name, "has the wrong type");
    return decode<T>(stored, 1, [&](Id type, void* buffer) { reading(H5Aread(attribute, type, buffer), name); })[0];
}

#define MNM_HDF5_ELEMENT(T)                                                                    \
    template void Group::write(const std::string&, const std::vector<T>&, const Shape&) const; \
    template std::vector<T> Group::read(const std::string&) const;                             \
    template void Group::set(const std::string&, const T&) const;                              \
    template T Group::get(const std::string&) const;
MNM_HDF5_ELEMENT(double)
MNM_HDF5_ELEMENT(int)
MNM_HDF5_ELEMENT(std::int64_t)
MNM_HDF5_ELEMENT(bool)
MNM_HDF5_ELEMENT(std::string)
#undef MNM_HDF5_ELEMENT

}  // namespace mnm::hdf5
