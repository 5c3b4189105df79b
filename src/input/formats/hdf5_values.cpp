#include "input/formats/hdf5_values.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "base/error.hpp"
#include "input/table/limits.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

using hdf5::Handle;
using hdf5::Id;

hdf5::Shape space_shape(Id space) {
    std::vector<hsize_t> sizes(checked_call(H5Sget_simple_extent_ndims(space)));
    checked_call(H5Sget_simple_extent_dims(space, sizes.data(), nullptr));
    return {sizes.begin(), sizes.end()};
}

std::string member_name(Id type, int member) {
    char* name = H5Tget_member_name(type, member);
    std::string copy = name == nullptr ? "" : name;
    H5free_memory(name);
    return copy;
}

/// How values of one type in the file are held in memory: as doubles or as texts.
class ValueType {
public:
    explicit ValueType(Id stored) {
        const H5T_class_t kind = H5Tget_class(stored);
        text_ = kind == H5T_STRING;
        truth_ = kind == H5T_BITFIELD && H5Tget_size(stored) == 1;
        if (!text_ && !truth_ && kind != H5T_INTEGER && kind != H5T_FLOAT && kind != H5T_ENUM) {
            throw InputError("it holds values that are neither numbers nor texts. Name another --dataset.");
        }
        memory_ = Handle(checked_call(H5Tcopy(text_ || truth_ ? stored : H5T_NATIVE_DOUBLE)));
        variable_ = text_ && H5Tis_variable_str(stored) > 0;
        size_ = H5Tget_size(memory_);
        check_cell_size(size_);
        if (kind == H5T_INTEGER) r_missing_ = H5Tget_size(stored) == sizeof(std::int64_t) ? -0x1p63 : -0x1p31;
        if (kind == H5T_ENUM) read_labels(stored);
        if (truth_) labels_ = {{0, "FALSE"}, {1, "TRUE"}};
    }

    [[nodiscard]] Id memory() const { return memory_; }
    [[nodiscard]] std::size_t size() const { return size_; }

    [[nodiscard]] std::string_view text_at(const char* place) const {
        if (!variable_) return {place, strnlen(place, size_)};
        const char* text = nullptr;
        std::memcpy(&text, place, sizeof text);
        return text == nullptr ? "" : text;
    }

    void describe(RawColumn& column) const {
        column.labels = labels_;
        if (!labels_.empty()) column.declared = Declared::factor;
    }

    void add(const char* place, ColumnBuilder& builder) const {
        if (text_) return builder.add_text(text_at(place));
        if (truth_) return builder.add_number(*place == 0 ? 0 : 1);
        double value = 0;
        std::memcpy(&value, place, sizeof value);
        // In an enumeration, a value without a member is missing, and so is the member NA of R's logical values.
        const bool missing = labels_.empty() ? value == r_missing_ : !labels_.contains(value);
        builder.add_number(missing ? missing_cell : value);
    }

private:
    void read_labels(Id stored) {
        const Handle base(checked_call(H5Tget_super(stored)));
        if (H5Tget_size(base) > sizeof(double)) checked_call(-1);
        for (int member = 0; member < H5Tget_nmembers(stored); ++member) {
            double value = 0;
            checked_call(H5Tget_member_value(stored, member, &value));
            checked_call(H5Tconvert(base, H5T_NATIVE_DOUBLE, 1, &value, nullptr, H5P_DEFAULT));
            if (std::string name = member_name(stored, member); !spells_missing(name)) labels_[value] = std::move(name);
        }
    }

    Handle memory_;
    std::size_t size_ = 0;
    bool text_ = false;
    bool truth_ = false;  ///< PyTables, and with it pandas, stores a truth value as a byte of bits.
    bool variable_ = false;
    double r_missing_ = missing_cell;  ///< R's NA of integers is the lowest one.
    std::map<double, std::string> labels_;
};

/// Memory for values, which frees the texts of variable length that the library puts there.
class ValueBuffer {
public:
    ValueBuffer(Id type, Id space)
        : type_(type), space_(space), bytes_(H5Sget_simple_extent_npoints(space) * H5Tget_size(type)) {}
    ValueBuffer(const ValueBuffer&) = delete;
    ValueBuffer& operator=(const ValueBuffer&) = delete;
    ~ValueBuffer() {
        if (H5Tget_class(type_) != H5T_FLOAT) H5Dvlen_reclaim(type_, space_, H5P_DEFAULT, data());
    }

    [[nodiscard]] char* data() { return bytes_.data(); }

private:
    Id type_;
    Id space_;
    std::vector<char> bytes_;
};

/// A dataset may name any other file as its storage, and need not store the values that it claims.
void check_storage(Id dataset, std::size_t bytes) {
    const Handle creation(checked_call(H5Dget_create_plist(dataset)));
    if (H5Pget_external_count(creation) > 0 || H5Pget_layout(creation) == H5D_VIRTUAL) {
        throw InputError("its values lie in other files, which mnm does not follow. Save them in one file.");
    }
    check_unpacked_size(bytes, H5Dget_storage_size(dataset));
}

/// Rows of the dataset to read at a time: some megabytes, in whole chunks so that each is unpacked once.
hsize_t block_rows(Id dataset, std::size_t row_bytes) {
    const Handle creation(checked_call(H5Dget_create_plist(dataset)));
    std::array<hsize_t, 2> chunk{1, 1};
    if (H5Pget_layout(creation) == H5D_CHUNKED) H5Pget_chunk(creation, chunk.size(), chunk.data());
    const hsize_t unit = std::max<hsize_t>(chunk[0], 1);
    return ((1 << 21) / row_bytes / unit + 1) * unit;
}

/// None unless the object has such an attribute, with a few numbers.
std::vector<double> number_attribute(Id object, const char* name) {
    if (!has_attribute(object, name)) return {};
    const Handle attribute(checked_call(H5Aopen(object, name, H5P_DEFAULT)));
    const H5T_class_t kind = H5Tget_class(Handle(checked_call(H5Aget_type(attribute))));
    const hssize_t count = H5Sget_simple_extent_npoints(Handle(checked_call(H5Aget_space(attribute))));
    if ((kind != H5T_INTEGER && kind != H5T_FLOAT) || count < 1 || count > 100) return {};
    std::vector<double> numbers(count);
    checked_call(H5Aread(attribute, H5T_NATIVE_DOUBLE, numbers.data()));
    return numbers;
}

void follow_netcdf_attributes(Id dataset, std::vector<ColumnBuilder>& columns) {
    std::vector<double> gaps = number_attribute(dataset, "_FillValue");
    std::ranges::copy(number_attribute(dataset, "missing_value"), std::back_inserter(gaps));
    const std::vector<double> scale = number_attribute(dataset, "scale_factor");
    const std::vector<double> offset = number_attribute(dataset, "add_offset");
    if (gaps.empty() && scale.empty() && offset.empty()) return;
    for (ColumnBuilder& builder : columns) {
        for (double& cell : builder.column.cells) {
            if (!is_number(cell)) continue;
            const double value = cell * (scale.empty() ? 1 : scale[0]) + (offset.empty() ? 0 : offset[0]);
            cell = std::ranges::count(gaps, cell) > 0 || !std::isfinite(value) ? missing_cell : value;
        }
    }
}

}  // namespace

Handle open_object(Id root, const std::string& path) {
    return Handle(checked_call(H5Oopen(root, path.empty() ? "." : path.c_str(), H5P_DEFAULT)));
}

bool has_attribute(Id object, const char* name) {
    return H5Aexists(object, name) > 0;
}

std::string text_attribute(Id object, const char* name) {
    if (!has_attribute(object, name)) return "";
    const Handle attribute(checked_call(H5Aopen(object, name, H5P_DEFAULT)));
    const Handle stored(checked_call(H5Aget_type(attribute)));
    const Handle space(checked_call(H5Aget_space(attribute)));
    if (H5Tget_class(stored) != H5T_STRING || H5Sget_simple_extent_npoints(space) != 1) return "";
    const ValueType type(stored);
    ValueBuffer buffer(type.memory(), space);
    checked_call(H5Aread(attribute, type.memory(), buffer.data()));
    return std::string(type.text_at(buffer.data()));
}

Id checked_call(Id result) {
    if (result >= 0) return result;
    throw InputError(
        fmt::format("HDF5 cannot read it ({}). If it is damaged, copy it again; if it uses a special "
                    "compression, save it with gzip or none.",
                    hdf5::last_error()));
}

hdf5::Shape dataset_shape(Id dataset) {
    return space_shape(Handle(checked_call(H5Dget_space(dataset))));
}

std::vector<std::string> texts_of(Id object) {
    const bool attribute = H5Iget_type(object) == H5I_ATTR;
    const Handle stored(checked_call(attribute ? H5Aget_type(object) : H5Dget_type(object)));
    const Handle space(checked_call(attribute ? H5Aget_space(object) : H5Dget_space(object)));
    const hdf5::Shape shape = space_shape(space);
    if (H5Tget_class(stored) != H5T_STRING || shape.size() != 1 || shape[0] == 0 || shape[0] > most_columns) return {};
    const ValueType type(stored);
    if (!attribute) check_storage(object, shape[0] * type.size());
    ValueBuffer buffer(type.memory(), space);
    checked_call(attribute ? H5Aread(object, type.memory(), buffer.data())
                           : H5Dread(object, type.memory(), H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer.data()));
    std::vector<std::string> texts;
    texts.reserve(shape[0]);
    for (std::size_t i = 0; i < shape[0]; ++i) texts.emplace_back(type.text_at(buffer.data() + i * type.size()));
    return texts;
}

std::vector<ColumnBuilder> dataset_columns(Id dataset, bool transposed) {
    const Handle stored(checked_call(H5Dget_type(dataset)));
    const Handle space(checked_call(H5Dget_space(dataset)));
    const hdf5::Shape shape = space_shape(space);
    const bool compound = H5Tget_class(stored) == H5T_COMPOUND;
    if (shape.empty() || shape.size() > (compound ? 1 : 2)) {
        throw InputError(
            fmt::format("the dataset has {} dimensions, but a table is needed. Name another --dataset.", shape.size()));
    }
    const std::size_t width = compound ? checked_call(H5Tget_nmembers(stored)) : shape.size() == 2 ? shape[1] : 1;
    const std::size_t rows = transposed ? width : shape[0];
    check_table_size(rows, transposed ? shape[0] : width);
    std::vector<ColumnBuilder> columns(transposed ? shape[0] : width);
    if (rows == 0 || columns.empty()) return columns;

    std::vector<ValueType> types;  // One for each member of a compound, or one for all.
    std::vector<std::size_t> offsets{0};
    for (std::size_t k = 0; k < width; ++k) {
        if (compound) types.emplace_back(Handle(checked_call(H5Tget_member_type(stored, k))));
        if (types.empty()) types.emplace_back(stored);
        offsets.push_back(offsets.back() + types.back().size());
    }
    const std::size_t row_bytes = offsets.back();
    check_storage(dataset, shape[0] * row_bytes);
    const Handle memory(checked_call(compound ? H5Tcreate(H5T_COMPOUND, row_bytes) : H5Tcopy(types[0].memory())));
    for (std::size_t j = 0; j < columns.size(); ++j) {
        types[compound ? j : 0].describe(columns[j].column);
        columns[j].column.cells.reserve(rows);
        if (!compound) continue;
        columns[j].column.name = member_name(stored, static_cast<int>(j));
        checked_call(H5Tinsert(memory, columns[j].column.name.c_str(), offsets[j], types[j].memory()));
    }

    const hsize_t step = block_rows(dataset, row_bytes);
    for (hsize_t first = 0; first < shape[0]; first += step) {
        const std::array<hsize_t, 2> start{first, 0};
        const std::array<hsize_t, 2> count{std::min<hsize_t>(step, shape[0] - first), width};
        checked_call(H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr));
        const Handle block(checked_call(H5Screate_simple(static_cast<int>(shape.size()), count.data(), nullptr)));
        ValueBuffer buffer(memory, block);
        checked_call(H5Dread(dataset, memory, block, space, H5P_DEFAULT, buffer.data()));
        for (std::size_t i = 0; i < count[0]; ++i) {
            for (std::size_t k = 0; k < width; ++k) {
                types[compound ? k : 0].add(buffer.data() + i * row_bytes + offsets[k],
                                            columns[transposed ? first + i : k]);
            }
        }
    }
    follow_netcdf_attributes(dataset, columns);
    return columns;
}

}  // namespace mnm::input
