#pragma once

#include <string>
#include <vector>

namespace mnm::page {

struct ZipEntry {
    std::string name;
    std::string content;
};

/// A ZIP archive without compression, of less than 4 GB. All files have one fixed date, so equal files give equal
/// bytes.
[[nodiscard]] std::string zipped(const std::vector<ZipEntry>& entries);

}  // namespace mnm::page
