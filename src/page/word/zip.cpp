#include "page/word/zip.hpp"

#include <zlib.h>

#include <cstddef>

namespace mnm::page {
namespace {

std::string little_endian(std::size_t number, int bytes) {
    std::string text;
    for (int i = 0; i < bytes; ++i) text += static_cast<char>(number >> (8 * i) & 0xFF);
    return text;
}

/// What an entry's own header and the directory both say of it.
std::string zip_description(const ZipEntry& entry) {
    constexpr std::size_t version = 20;
    constexpr std::size_t first_of_1980 = 0x21;
    const std::string size = little_endian(entry.content.size(), 4);
    const std::size_t checksum =
        crc32(0, reinterpret_cast<const Bytef*>(entry.content.data()), static_cast<uInt>(entry.content.size()));
    // The zeros are the flags, the method and the time, and then the length of the extra field.
    return little_endian(version, 2) + std::string(6, '\0') + little_endian(first_of_1980, 2) +
           little_endian(checksum, 4) + size + size + little_endian(entry.name.size(), 2) + std::string(2, '\0');
}

}  // namespace

std::string zipped(const std::vector<ZipEntry>& entries) {
    std::string files;
    std::string directory;
    for (const ZipEntry& entry : entries) {
        const std::string description = zip_description(entry);
        // The zeros are the length of the comment, the disk and the attributes.
        directory += "PK\1\2" + little_endian(20, 2) + description + std::string(10, '\0') +
                     little_endian(files.size(), 4) + entry.name;
        files += "PK\3\4" + description + entry.name + entry.content;
    }
    const std::string count = little_endian(entries.size(), 2);
    return files + directory + "PK\5\6" + std::string(4, '\0') + count + count + little_endian(directory.size(), 4) +
           little_endian(files.size(), 4) + std::string(2, '\0');
}

}  // namespace mnm::page
