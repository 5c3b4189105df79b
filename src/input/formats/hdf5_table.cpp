#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "input/formats/converted.hpp"
#include "input/formats/formats.hpp"
#include "input/formats/hdf5_frames.hpp"
#include "input/formats/hdf5_values.hpp"
#include "input/stream/optional_library.hpp"
#include "input/table/limits.hpp"
#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

struct StoredObject {
    std::string path;  ///< From the root, without a leading slash.
    hdf5::Shape shape;
    H5T_class_t kind = H5T_NO_CLASS;  ///< That for a group.
    bool python = false;              ///< Whether it is the group of a table that Python wrote.

    [[nodiscard]] std::string parent() const {
        return path.substr(0, std::max<long>(0, static_cast<long>(path.rfind('/'))));
    }
    [[nodiscard]] std::string name() const { return path.substr(path.rfind('/') + 1); }
    [[nodiscard]] bool holds(const StoredObject& other) const {
        return path.empty() || other.path.starts_with(path + "/");
    }
};

hdf5::Group open_image(std::string_view content, const std::string& name) {
    hdf5::initialise();
    const hdf5::Handle access(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_fapl_core(access, 1 << 20, false);
    checked_call(H5Pset_file_image(access, const_cast<char*>(content.data()), content.size()));
    // No file of this name may exist.
    const hdf5::Handle file(checked_call(H5Fopen("/dev/null/image", H5F_ACC_RDONLY, access)));
    return {hdf5::Handle(checked_call(H5Gopen2(file, "/", H5P_DEFAULT))), name, ""};
}

/// In the order of creation where the file records it, else by name. Links to other files are not followed.
std::vector<StoredObject> list_objects(hdf5::Id root) {
    struct Listing {
        std::vector<StoredObject> objects{{}};
        CallbackGuard guard;
    } listing;
    const auto visit = [](hid_t group, const char* path, const H5L_info_t* link, void* self) -> herr_t {
        auto& found = *static_cast<Listing*>(self);
        const auto add = [&] {
            const hdf5::Handle object = open_object(group, path);
            StoredObject& entry = found.objects.emplace_back(StoredObject{path});
            entry.python = is_python_table(object);
            if (H5Iget_type(object) != H5I_DATASET) return;
            entry.shape = dataset_shape(object);
            entry.kind = H5Tget_class(hdf5::Handle(checked_call(H5Dget_type(object))));
        };
        return link->type != H5L_TYPE_HARD || found.guard.run(add) ? 0 : -1;
    };
    const herr_t status = H5Lvisit(root, H5_INDEX_CRT_ORDER, H5_ITER_INC, visit, &listing);
    listing.guard.rethrow();
    checked_call(status);
    listing.objects.front().python = is_python_table(root);
    return std::move(listing.objects);
}

/// Python's tables, and the matrices and compounds outside them; failing those, the groups of vectors.
std::vector<StoredObject> table_candidates(const std::vector<StoredObject>& objects) {
    std::vector<StoredObject> tables;
    std::map<std::string, int> vectors;
    std::ranges::copy_if(objects, std::back_inserter(tables), &StoredObject::python);
    const std::vector<StoredObject> frames = tables;
    for (const StoredObject& object : objects) {
        if (std::ranges::any_of(frames, [&](const StoredObject& frame) { return frame.holds(object); })) continue;
        const bool matrix = object.shape.size() == 2 && object.kind != H5T_STRING;
        if (matrix || (object.shape.size() == 1 && object.kind == H5T_COMPOUND)) tables.push_back(object);
        if (object.shape.size() == 1) ++vectors[object.parent()];
    }
    if (!tables.empty()) return tables;
    for (const auto& [group, count] : vectors) {
        if (count >= 2) tables.push_back({group});
    }
    return tables;
}

StoredObject choose_table(const std::vector<StoredObject>& objects, const std::string& wanted) {
    const std::vector<StoredObject> tables = table_candidates(objects);
    if (wanted.empty() && tables.size() == 1) return tables.front();
    const std::string path = wanted.substr(std::min(wanted.find_first_not_of('/'), wanted.size()));
    for (const StoredObject& object : objects) {
        if (wanted.empty() || object.path != path) continue;
        // The values of such a table make sense only together with its other parts.
        const auto frame = std::ranges::find_if(tables, [&](const StoredObject& table) {
            return table.python && object.parent() == table.path && !object.shape.empty();
        });
        return frame == tables.end() ? object : *frame;
    }
    if (tables.empty())
        throw InputError("it holds no matrix, compound dataset or group of vectors. Save the data as one.");
    std::vector<std::string> paths;
    paths.reserve(tables.size());
    for (const StoredObject& table : tables) paths.push_back(excerpt("/" + table.path));
    throw InputError(fmt::format("{}it holds {}. Choose with --dataset NAME.",
                                 wanted.empty() ? "" : fmt::format("there is no dataset '{}'; ", wanted),
                                 first_few(paths, 20)));
}

struct NameList {
    std::string origin;
    std::vector<std::string> names;
    bool certain = false;  ///< Whether its own name says that it names columns.
};

/// The lists of texts among the matrix's attributes, its neighbours and its group's attributes; certain ones first.
std::vector<NameList> name_lists(hdf5::Id root, const std::vector<StoredObject>& objects, const StoredObject& matrix) {
    constexpr std::array usual{"names",    "columns",        "colnames",  "col_names",     "column_names", "variables",
                               "varnames", "variable_names", "var_names", "feature_names", "header"};
    std::vector<NameList> lists;
    const auto add = [&](const std::string& name, const char* what, hdf5::Id object) {
        const std::string key = lower_case(name);
        const bool certain = std::any_of(usual.begin(), usual.end(), [&](const char* word) {
            return key == word || key == fmt::format("{}_{}", lower_case(matrix.name()), word);
        });
        if (std::vector<std::string> texts = texts_of(object); !texts.empty() && !key.starts_with("row")) {
            lists.push_back({fmt::format("{} {}", what, excerpt(name)), std::move(texts), certain});
        }
    };
    const auto add_attributes = [&](const std::string& path) {
        const hdf5::Handle owner = open_object(root, path);
        for (hsize_t k = 0;; ++k) {
            const hdf5::Handle attribute(
                H5Aopen_by_idx(owner, ".", H5_INDEX_NAME, H5_ITER_INC, k, H5P_DEFAULT, H5P_DEFAULT));
            if (!attribute.valid()) break;
            std::array<char, 256> name{};
            H5Aget_name(attribute, name.size(), name.data());
            add(name.data(), "attribute", attribute);
        }
    };
    add_attributes(matrix.path);
    const std::size_t own = lists.size();
    bool alone = true;
    for (const StoredObject& object : objects) {
        if (object.parent() != matrix.parent() || object.path == matrix.path) continue;
        if (object.kind == H5T_STRING) add(object.name(), "dataset", open_object(root, object.path));
        if (object.kind != H5T_STRING && object.shape.size() == 2) alone = alone && object.shape[1] != matrix.shape[1];
    }
    add_attributes(matrix.parent());
    // Beside another matrix as wide, a list may be that one's.
    const auto unsure = [&](const NameList& list) { return !alone && !list.certain; };
    lists.erase(std::remove_if(lists.begin() + static_cast<std::ptrdiff_t>(own), lists.end(), unsure), lists.end());
    std::stable_partition(lists.begin(), lists.end(), [](const NameList& list) { return list.certain; });
    return lists;
}

/// R writes a matrix with a row for each variable, which the number of names gives away unless it is square.
std::vector<ColumnBuilder> read_matrix(hdf5::Id root, const std::vector<StoredObject>& objects,
                                       const StoredObject& matrix, bool transposed, RawTable& table) {
    // MATLAB stores a matrix column by column, and says that it wrote it.
    const bool matlab = has_attribute(open_object(root, matrix.path), "MATLAB_class");
    transposed = transposed || matlab;
    const std::size_t across = matrix.shape[transposed ? 0 : 1];
    const std::size_t down = matrix.shape[transposed ? 1 : 0];
    const std::vector<NameList> lists = name_lists(root, objects, matrix);
    const bool certain = !lists.empty() && lists.front().certain;
    const auto fitting = [&](std::size_t count) {
        return std::find_if(lists.begin(), lists.end(), [&](const NameList& list) {
            return list.names.size() == count && list.certain == certain;
        });
    };
    auto names = fitting(across);
    if (names == lists.end() && certain) {
        names = fitting(down);
        if (transposed || names == lists.end()) {
            throw InputError(fmt::format("{} has {}, but the matrix has {} and {}. {}", lists.front().origin,
                                         counted(lists.front().names.size(), "name"), counted(down, "row"),
                                         counted(across, "column"),
                                         names == lists.end() ? "Give each column a name." : "Leave out --transpose."));
        }
        transposed = true;
    } else if (!transposed && (across == down || (!certain && across > down))) {
        table.warnings.push_back(
            fmt::format("the matrix was read as {} of {}. If it has a row for each variable, as "
                        "when R writes it, give --transpose.",
                        counted(down, "row"), counted(across, "variable")));
    }
    const auto rival = std::ranges::find_if(lists, [&](const NameList& list) {
        return names != lists.end() && list.certain == certain && list.names.size() == names->names.size() &&
               list.names != names->names;
    });
    if (rival != lists.end()) {
        table.warnings.push_back(
            fmt::format("both {} and {} could name the columns, so neither was used. Delete one, or give --rename.",
                        names->origin, rival->origin));
        names = lists.end();
    }
    table.reading.emplace_back("variables", transposed ? "in the rows of the matrix, as R and MATLAB write it"
                                                       : "in the columns of the matrix");
    table.reading.emplace_back("names", names == lists.end() ? "none" : names->origin);
    if (names == lists.end())
        table.notes.emplace_back("The matrix has no names, so its variables are V1, V2 and so on.");
    std::vector<ColumnBuilder> columns = dataset_columns(open_object(root, matrix.path), transposed);
    for (std::size_t j = 0; j < columns.size(); ++j) {
        columns[j].column.name = names == lists.end() ? fmt::format("V{}", j + 1) : names->names[j];
    }
    return columns;
}

std::vector<ColumnBuilder> read_vectors(hdf5::Id root, const std::vector<StoredObject>& objects,
                                        const std::string& group) {
    std::vector<ColumnBuilder> columns;
    for (const StoredObject& object : objects) {
        if (object.shape.size() != 1 || object.kind == H5T_COMPOUND || object.parent() != group) continue;
        if (!columns.empty() && object.shape[0] != columns.front().column.cells.size()) {
            throw InputError(
                fmt::format("the vectors {} and {} differ in length. Put the columns in a group of their own.",
                            excerpt(columns.front().column.name), excerpt(object.name())));
        }
        check_table_size(object.shape[0], columns.size() + 1);
        columns.push_back(std::move(dataset_columns(open_object(root, object.path), false).front()));
        columns.back().column.name = object.name();
    }
    return columns;
}

}  // namespace

void read_hdf5(const std::filesystem::path& path, std::string_view content, const ReadOptions& options,
               RawTable& table) {
    const hdf5::Group root = content.empty() ? hdf5::open(path) : open_image(content, table.file);
    const bool own = root.has_attribute("format_version") && root.has_attribute("program_version");
    if (own) check_converted(root);
    const std::vector<StoredObject> objects = list_objects(root.id());
    const StoredObject chosen = choose_table(objects, options.dataset);
    table.reading.emplace_back("format", "HDF5");
    table.reading.emplace_back("dataset", excerpt("/" + chosen.path));
    if (options.transpose && chosen.shape.size() != 2)
        throw InputError("--transpose applies only to a matrix. Leave it out.");

    std::vector<ColumnBuilder> columns =
        chosen.python                 ? read_python_table(open_object(root.id(), chosen.path), table)
        : chosen.shape.size() == 2    ? read_matrix(root.id(), objects, chosen, options.transpose, table)
        : chosen.kind == H5T_NO_CLASS ? read_vectors(root.id(), objects, chosen.path)
                                      : dataset_columns(open_object(root.id(), chosen.path), false);
    if (own) {
        table.warnings.clear();  // Its layout is known, even if the matrix is square.
        restore_labels(root, columns);
    }
    ColumnBuilder::finish(columns, {.given = options.decimal}, table);
}

}  // namespace mnm::input
